import { type Command, Option } from "commander";
import { invalidCount } from "../../engine/notes.js";
import { formatCell } from "../../findings/show/format.js";
import { cautionWarning } from "../../findings/warning.js";
import { evaluateTable } from "../../node/evaluate-table.js";
import { evaluateModel } from "../../node/library.js";
import { adviceOn } from "../../results/advice.js";
import { toJson } from "../../results/json.js";
import { refuseFile } from "../../study/mistakes.js";
import { TABLE_KEYS, type TableKeys } from "../../study/tables/table-keys.js";
import { formatCount } from "../../wording/format.js";
import { passageLines } from "../answer.js";
import { collect, parseAssignments } from "../arguments.js";
import { aligned, EXIT, print, printError, printWarnings } from "../terminal.js";

const MOST_REASONS = 10;

interface Flags {
  json?: boolean;
  table?: string;
  sheet?: string;
  encoding?: string;
  header?: string;
  column?: string[];
}

/** `--column "wear=Z [um]"` gives a unit to the header "Z", if the file has none. */
function tableKeys({ sheet, encoding, header, column = [] }: Flags): TableKeys {
  const columns = Object.entries(parseAssignments(column, "--column")).map(([name, header]) => {
    const unit = /.\[(.+)\]$/.exec(header)?.[1];
    return [name, unit === undefined ? header : { header, unit }];
  });
  const line = TABLE_KEYS.header.safeParse(Number(header) || header);
  if (!line.success) refuseFile("--header", `it ${line.error.issues[0].message}`);
  return { sheet, encoding, header: line.data, columns: Object.fromEntries(columns) };
}

/** The callback of a write is called once all that is before it has gone, or has failed to. */
function drained(): Promise<void> {
  return new Promise((resolve) => process.stdout.write("", () => resolve()));
}

async function evaluateRows(
  model: string,
  inputs: Record<string, string>,
  file: string,
  keys: TableKeys,
): Promise<void> {
  const write = (text: string): void => void process.stdout.write(text);
  const { rowCount, notes, warnings } = await evaluateTable(model, inputs, file, write, { keys, drained });
  const share = (count: number): string => `${formatCount(count)} of ${formatCount(rowCount)} rows`;
  printWarnings([
    ...warnings,
    ...[...notes.cautions].map(([text, count]) => cautionWarning(text, share(count))),
  ]);
  for (const [reason, count] of [...notes.invalid].slice(0, MOST_REASONS)) {
    printError(`Invalid: ${reason} (${share(count)}).`);
  }
  if (notes.invalid.size > MOST_REASONS) printError('The column "invalid" has the other reasons.');
  if (invalidCount(notes) === rowCount) process.exitCode = EXIT.failed;
}

async function evaluate(model: string, words: string[], flags: Flags): Promise<void> {
  const inputs = parseAssignments(words, `eval ${model}`);
  if (flags.table !== undefined) return evaluateRows(model, inputs, flags.table, tableKeys(flags));
  const idle = (["sheet", "header", "column", "encoding"] as const).find((flag) => flags[flag] !== undefined);
  if (idle) {
    refuseFile(`--${idle}`, "there is no table to read", "Add --table FILE.");
  }
  const calculation = await evaluateModel(model, inputs);
  if (flags.json) process.stdout.write(toJson(calculation));
  if ("invalid" in calculation) {
    printError(`Invalid: ${calculation.invalid}.`);
    process.exitCode = EXIT.failed;
  } else if (!flags.json) {
    const { outputs, units, cautions } = calculation;
    print(aligned(Object.entries(outputs).map(([name, value]) => [name, formatCell(value, units[name], 6)])));
    for (const passage of adviceOn(model)) print(passageLines(passage));
    printWarnings(cautions.map((text) => cautionWarning(text)));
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
    .option("--sheet <name>", "the sheet of the workbook to read")
    .option("--header <line>", "the number of the header's line, or none: then --column takes positions")
    .option("--column <name=header>", "read an input from the column with that header", collect)
    .option("--encoding <name>", "the table's code page, such as windows-1250")
    .action(evaluate);
}
