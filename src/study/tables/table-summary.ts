import { counted } from "../../wording/format.js";
import { describeLeftOut } from "./left-out.js";
import type { TableColumn, UserTable } from "./user-table.js";

/** How a table was read, in words and without its cells. */
export interface TableSummary {
  file: string;
  /** Each a label and its text. */
  facts: [string, string][];
}

function describeColumn({ name, label, unit }: TableColumn): string {
  const heading = unit ? `${name} [${unit}]` : `${name}`;
  return name === label ? heading : `${heading} from "${label}"`;
}

export function summarizeTable(table: UserTable): TableSummary {
  const { file, sheet, headerLine, unitLine, lines, columns, leftOut } = table;
  const used = columns.filter(({ name }) => name !== undefined);
  const others = columns.filter(({ name }) => name === undefined);
  const facts: [string, string][] = [
    ["sheet", sheet ?? ""],
    [
      "header",
      `${table.isHeaderless ? "none" : `line ${headerLine}`}${unitLine ? `, with units in line ${unitLine}` : ""}`,
    ],
    ["columns", used.map(describeColumn).join(", ")],
    ["other columns", others.map(({ header, position }) => header || `column ${position}`).join(", ")],
    ["data", `${counted(lines.length, "row")}, from line ${lines[0]} to ${lines.at(-1)}`],
    ...leftOut.map((each): [string, string] => ["left out", describeLeftOut(each)]),
  ];
  return { file, facts: facts.filter(([, text]) => text !== "") };
}
