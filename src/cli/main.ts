#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { StudyError } from "../study/mistakes.js";
import { packageVersion } from "../study/package-files.js";
import { addCheckCommand } from "./commands/check.js";
import { addEvalCommand } from "./commands/eval.js";
import { addFitCommand } from "./commands/fit.js";
import { addInitCommand } from "./commands/init.js";
import { addMaterialsCommand } from "./commands/materials.js";
import { addModelsCommand } from "./commands/models.js";
import { addReportCommand } from "./commands/report.js";
import { addRunCommand } from "./commands/run.js";
import { addWorkerCommand } from "./commands/worker.js";
import { EXIT, printError } from "./terminal.js";

const COMMANDS = [
  addRunCommand,
  addCheckCommand,
  addEvalCommand,
  addModelsCommand,
  addMaterialsCommand,
  addInitCommand,
  addWorkerCommand,
  addReportCommand,
  addFitCommand,
];

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.wrongCall;
  if (error instanceof StudyError) {
    printError(error.message);
    return EXIT.wrongCall;
  }
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  printError(`tribopt: ${process.env.TRIBOPT_DEBUG ? stack : message}`);
  return EXIT.failed;
}

// A reader such as `head` may close the pipe early; that is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? process.exitCode : report(error)),
);

const program = new Command("tribopt")
  .description("Design optimization and sensitivity analysis for sliding and rolling machine parts")
  .version(packageVersion())
  .exitOverride();
for (const addCommand of COMMANDS) addCommand(program);

program.parseAsync().catch((error: unknown) => {
  process.exitCode = report(error);
});
