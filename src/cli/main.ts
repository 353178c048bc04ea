import { Console } from "node:console";
import { Command, CommanderError } from "commander";
import { VERSION } from "../results/version.js";
import { StudyError } from "../study/mistakes.js";
import { addAppCommand } from "./commands/app.js";
import { addCheckCommand } from "./commands/check.js";
import { addEvalCommand } from "./commands/eval.js";
import { addFitCommand } from "./commands/fit.js";
import { addInitCommand } from "./commands/init.js";
import { addMaterialsCommand } from "./commands/materials.js";
import { addModelsCommand } from "./commands/models.js";
import { addReportCommand } from "./commands/report.js";
import { addRunCommand } from "./commands/run.js";
import { addWorkerCommand } from "./commands/worker.js";
import { watchOutput } from "./output-faults.js";
import { EXIT, printError } from "./terminal.js";

const COMMANDS = [
  addRunCommand,
  addAppCommand,
  addCheckCommand,
  addEvalCommand,
  addModelsCommand,
  addMaterialsCommand,
  addInitCommand,
  addWorkerCommand,
  addReportCommand,
  addFitCommand,
];

/** A mistyped flag or a misplaced word is quoted in its error, and may be a Redis URL with its password. */
function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/+)[^\n]*@/gi, "$1…@");
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.wrongCall;
  if (error instanceof StudyError) {
    printError(withoutPasswords(error.message));
    return EXIT.wrongCall;
  }
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  printError(withoutPasswords(`tribopt: ${process.env.TRIBOPT_DEBUG ? stack : message}`));
  return EXIT.failed;
}

watchOutput(report);

// What a user's module logs must not mix with the results.
globalThis.console = new Console(process.stderr);

const program = new Command("tribopt")
  .description("Design optimization and sensitivity analysis for sliding and rolling machine parts")
  .version(VERSION)
  .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
  .exitOverride();
for (const addCommand of COMMANDS) addCommand(program);

program.parseAsync().catch((error: unknown) => {
  process.exitCode = report(error);
});
