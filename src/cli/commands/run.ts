import type { Command } from "commander";
import type { Status } from "../../findings/kind.js";
import { defaultOutFolder } from "../../node/files/out-folder.js";
import { loadToRun } from "../../node/run-identity.js";
import { runLoaded } from "../../node/run-study.js";
import { toJson } from "../../results/json.js";
import { runWarnings } from "../../results/warnings.js";
import { answerLines } from "../answer.js";
import { collect, MOST_WORKERS, parseAssignments, wholeArgument } from "../arguments.js";
import { listenForInterruption } from "../interruption.js";
import { ProgressDisplay } from "../progress.js";
import { EXIT, print, printError, printWarnings } from "../terminal.js";

interface Flags {
  out?: string;
  set?: string[];
  seed?: number;
  workers?: number;
  report: boolean;
  json?: boolean;
  resume?: boolean;
  queue?: string;
}

const EXIT_BY_STATUS: Record<Status, number> = {
  complete: EXIT.done,
  failed: EXIT.failed,
  infeasible: EXIT.infeasible,
  interrupted: EXIT.interrupted,
};

async function run(file: string, flags: Flags): Promise<void> {
  const study = await loadToRun(file, {
    set: parseAssignments(flags.set ?? [], "--set"),
    seed: flags.seed,
  });
  const display = new ProgressDisplay();
  const finished = await runLoaded(study, {
    out: flags.out ?? defaultOutFolder(study.name),
    workers: flags.workers,
    report: flags.report,
    resume: flags.resume,
    queue: flags.queue,
    signal: listenForInterruption(),
    onNotice: (text) => display.notify(text),
    onStep: (progress) => display.update(progress),
    onModelRun: () => display.countModelRun(),
    onProgress: (progress) => display.update(progress),
  }).finally(() => display.stop());

  const { summary, written } = finished;
  if (flags.json) process.stdout.write(toJson(summary));
  else print([...answerLines(finished.record), ""]);
  printWarnings([...runWarnings(finished.record), ...(written?.warnings ?? [])]);
  // Where a model refuses the design, the run has an answer.
  const isRefused = finished.record.steps.some(({ fault }) => fault !== undefined);
  if (summary.status === "failed" && !isRefused) printError("The run failed.");
  if (summary.status === "interrupted") printError("To continue, give the same command with --resume.");
  const files = written?.files.filter((name) => !name.includes("/"));
  if (!flags.json) print(`Results are in ${written?.folder}: ${files?.join(", ")}`);
  process.exitCode = EXIT_BY_STATUS[summary.status];
}

export function addRunCommand(program: Command): void {
  program
    .command("run")
    .description("run a study and write its results")
    .argument("<study>", "a YAML or JSON file")
    .option("--out <dir>", "folder for the results (default: results/NAME)")
    .option("--set <name=value>", "fix an input, whichever section holds it; may be repeated", collect)
    .option("--seed <n>", "in place of the study's seed", wholeArgument(0))
    .option(
      "--workers <n>",
      "cores to use, or programs to run at once (default: one a core); the results do not depend on it",
      wholeArgument(1, MOST_WORKERS),
    )
    .option("--no-report", "write only the data files: no report, charts or workbook")
    .option("--json", "print the summary, and nothing else, on standard output")
    .option("--resume", "continue an interrupted run from its checkpoint")
    .option("--queue <url>", "have the workers on this Redis server do the work")
    .action(run);
}
