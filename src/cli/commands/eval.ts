import { type Command, Option } from "commander";
import { formatCount } from "../../drivers/wording.js";
import { invalidCount } from "../../engine/notes.js";
import { formatCell } from "../../results/format.js";
import { toJson } from "../../results/json.js";
import { evaluateModel } from "../../run/evaluate-point.js";
import { evaluateTable } from "../../run/evaluate-table.js";
import { parseAssignments } from "../arguments.js";
import { aligned, EXIT, print, printError, printWarnings } from "../terminal.js";

const MOST_REASONS = 10;

async function evaluateRows(model: string, inputs: Record<string, string>, file: string): Promise<void> {
  const write = (text: string): void => void process.stdout.write(text);
  const { rowCount, notes, warnings } = await evaluateTable(model, inputs, file, write);
  const share = (count: number): string => `${formatCount(count)} of ${formatCount(rowCount)} rows`;
  printWarnings([
    ...warnings,
    ...[...notes.cautions].map(([text, count]) => `Caution: ${text} (${share(count)}).`),
  ]);
  for (const [reason, count] of [...notes.invalid].slice(0, MOST_REASONS)) {
    printError(`Invalid: ${reason} (${share(count)}).`);
  }
  if (notes.invalid.size > MOST_REASONS) printError('The column "invalid" has the other reasons.');
  if (invalidCount(notes) === rowCount) process.exitCode = EXIT.failed;
}

async function evaluate(
  model: string,
  words: string[],
  flags: { json?: boolean; table?: string },
): Promise<void> {
  const inputs = parseAssignments(words, `eval ${model}`);
  if (flags.table !== undefined) return evaluateRows(model, inputs, flags.table);
  const calculation = await evaluateModel(model, inputs);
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
    .description("make one calculation with a model, or one for each row of a table")
    .argument("<model>", 'see "tribopt models"')
    .argument("[name=value...]", "its inputs, such as force=1kN diameter=40mm")
    .option("--json", "print the outputs, units and cautions as JSON")
    .addOption(
      new Option("--table <file>", "take the inputs from a CSV or xlsx file, and print CSV").conflicts(
        "json",
      ),
    )
    .action(evaluate);
}
