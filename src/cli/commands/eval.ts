import type { Command } from "commander";
import { formatCell } from "../../results/format.js";
import { toJson } from "../../results/json.js";
import { evaluateModel } from "../../run/evaluate-point.js";
import { parseAssignments } from "../arguments.js";
import { aligned, EXIT, print, printError, printWarnings } from "../terminal.js";

async function evaluate(model: string, words: string[], flags: { json?: boolean }): Promise<void> {
  const calculation = await evaluateModel(model, parseAssignments(words, `eval ${model}`));
  if (flags.json) process.stdout.write(toJson(calculation));
  if ("invalid" in calculation) {
    printError(`Invalid: ${calculation.invalid}.`);
    process.exitCode = EXIT.failed;
  } else if (!flags.json) {
    const { outputs, units, cautions } = calculation;
    print(aligned(Object.entries(outputs).map(([name, value]) => [name, formatCell(value, units[name], 6)])));
    printWarnings(cautions.map((text) => `Caution: ${text}.`));
  }
}

export function addEvalCommand(program: Command): void {
  program
    .command("eval")
    .description("make one calculation with a model")
    .argument("<model>", 'see "tribopt models"')
    .argument("[name=value...]", "its inputs, such as force=1kN diameter=40mm")
    .option("--json", "print the outputs, units and cautions as JSON")
    .action(evaluate);
}
