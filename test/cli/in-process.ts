import { Command } from "commander";
import { vi } from "vitest";
import { addCheckCommand } from "../../src/cli/commands/check.js";
import { addEvalCommand } from "../../src/cli/commands/eval.js";
import { addFitCommand } from "../../src/cli/commands/fit.js";
import { addModelsCommand } from "../../src/cli/commands/models.js";
import { addReportCommand } from "../../src/cli/commands/report.js";
import { addRunCommand } from "../../src/cli/commands/run.js";
import { ROOT } from "../support.js";

const COMMANDS = [
  addCheckCommand,
  addEvalCommand,
  addFitCommand,
  addModelsCommand,
  addReportCommand,
  addRunCommand,
];
const SIGNALS = ["SIGINT", "SIGTERM", "SIGBREAK", "SIGHUP"];

/**
 * Runs a command in this process, which saves a start of 0.2 s, or of 1 s with a report. It is for tests of what a
 * command prints and writes. Those of refusals, signals and streams start the built command, with `tribopt`.
 */
export async function triboptHere(args, cwd = ROOT) {
  const program = new Command("tribopt").exitOverride();
  for (const addCommand of COMMANDS) addCommand(program);
  const said = { stdout: "", stderr: "" };
  const spies = Object.keys(said).map((stream) =>
    vi.spyOn(process[stream], "write").mockImplementation((text, onWritten) => {
      said[stream] += text;
      onWritten?.();
      return true;
    }),
  );
  const ownListeners = SIGNALS.flatMap((signal) => process.listeners(signal));
  const ownFolder = process.cwd();
  try {
    process.chdir(cwd);
    await program.parseAsync(args, { from: "user" });
    return { status: process.exitCode ?? 0, ...said };
  } finally {
    process.chdir(ownFolder);
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
    for (const signal of SIGNALS) {
      for (const listener of process.listeners(signal))
        if (!ownListeners.includes(listener)) process.off(signal, listener);
    }
  }
}
