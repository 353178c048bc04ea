import type { Command } from "commander";
import { toJson } from "../../results/json.js";
import type { Status } from "../../results/run-record.js";
import { loadFileOrData } from "../../run/load-study.js";
import { defaultOutFolder } from "../../run/out-folder.js";
import { runLoaded } from "../../run/run-study.js";
import { answerLines } from "../answer/answer.js";
import { collect, parseAssignments, wholeArgument } from "../arguments.js";
import { ProgressDisplay } from "../progress.js";
import { EXIT, print, printError, printWarnings } from "../terminal.js";

interface Flags {
  out?: string;
  set?: string[];
  seed?: number;
  workers?: number;
  report: boolean;
  json?: boolean;
}

const EXIT_BY_STATUS: Record<Status, number> = {
  complete: EXIT.done,
  failed: EXIT.failed,
  infeasible: EXIT.infeasible,
  interrupted: EXIT.interrupted,
};

const MOST_WORKERS = 1024;

async function run(file: string, flags: Flags): Promise<void> {
  const study = await loadFileOrData(file, {
    set: parseAssignments(flags.set ?? [], "--set"),
    seed: flags.seed,
  });
  const interruption = new AbortController();
  // A second Ctrl-C finds no listener, and ends the process at once.
  process.once("SIGINT", () => interruption.abort());
  const display = new ProgressDisplay();
  const finished = await runLoaded(study, {
    out: flags.out ?? defaultOutFolder(study.name),
    workers: flags.workers,
    report: flags.report,
    signal: interruption.signal,
    onProgress: (progress) => display.update(progress),
  }).finally(() => display.stop());

  const { summary, written } = finished;
  if (flags.json) process.stdout.write(toJson(summary));
  else print([...answerLines(finished), ""]);
  printWarnings([...summary.warnings, ...(written?.warnings ?? [])]);
  if (summary.status === "failed") printError("The run failed.");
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
      "cores to use (default: all); the results do not depend on it",
      wholeArgument(1, MOST_WORKERS),
    )
    .option("--no-report", "write only summary.json and the CSV files")
    .option("--json", "print the summary, and nothing else, on standard output")
    .action(run);
}
