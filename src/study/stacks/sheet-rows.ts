// The rows of a stack's sheet that are dimensions of its chain, as a study would state them.
import { sumOf } from "../../numeric/sums.js";
import { LIMITS } from "../../problem/limits.js";
import { listedLines } from "../../wording/format.js";
import { offer, type Place, Refusal, refuseFile } from "../mistakes.js";
import { type StackRowSpec, stackRowSchema } from "../schema.js";
import { looseName } from "../tables/header.js";
import type { Sheet } from "./sheet.js";
import { type Dimension, dimensionIn } from "./sheet-dimension.js";

/** `place` is its line in a sheet. */
export type PlacedRow = StackRowSpec & { place?: Place };

/** What sheets call their result or its limits; and words that a part may have in its name too. */
const RESULT =
  /\b(?:result|requir|spec\b|specification|target|rss\b|wc\b|worst|ergebnis|soll|schlie(?:ß|ss)|wynik)/i;
const PERHAPS_RESULT = /\b(?:total|sum|summe|suma|gap|clearance|play|float|luz)\b|spiel\b/i;
/** A result is often rounded: to this, in metres. */
const ROUNDING = 5e-6;

/** A sheet with the column `stack` may hold several. */
function ownRows(sheet: Sheet): number[] {
  const { table, setting } = sheet;
  const stacks = table.lines.map((_, row) => sheet.text("stack", row));
  if (new Set(stacks).size === 1) return [...stacks.keys()];
  if (stacks.includes(""))
    sheet.refuse("stack", stacks.indexOf(""), "the cell is empty", "Name the stack in every row.");
  const own = [...stacks.keys()].filter((row) => looseName(stacks[row]) === looseName(setting.name));
  if (own.length === 0)
    refuseFile(
      table.file,
      `it holds several stacks, and none is ${setting.name}`,
      `${offer(setting.name, new Set(stacks))} Or choose the rows with "where".`,
    );
  return own;
}

/** Whether a row's size is what the others add up to: as they are drawn, or at mid-tolerance. */
function isSumOf(sheet: Sheet, row: number, others: Dimension[]): boolean {
  const size = Math.abs(sheet.length("nominal", row) ?? 0);
  const sumAt = (share: number): number =>
    sumOf(
      others.map(
        ({ direction = 0, nominal = 0, upper = 0, lower = 0 }) =>
          direction * (nominal + share * (upper + lower)),
      ),
    );
  return (
    size > 0 &&
    others.length > 1 &&
    [0, 0.5].some((share) => Math.abs(Math.abs(sumAt(share)) - size) <= ROUNDING)
  );
}

/** Leaves out the headings, results and requirements that stand among the dimensions, and asks where it cannot tell. */
function chainRows(sheet: Sheet, rows: number[]): number[] {
  const { columns, setting, table } = sheet;
  const nameOf = (row: number): string => sheet.text("name", row);
  const isResult = (row: number): boolean =>
    RESULT.test(nameOf(row)) || looseName(nameOf(row)) === looseName(setting.name);
  const isDoubtful = (row: number): boolean => isResult(row) || PERHAPS_RESULT.test(nameOf(row));
  const isHeading = (row: number): boolean =>
    (["nominal", "min", "upper", "tolerance", "class", "direction"] as const).every(
      (name) => sheet.text(name, row) === "",
    );
  const plain = new Map(
    rows.filter((row) => !isDoubtful(row) && !isHeading(row)).map((row) => [row, dimensionIn(sheet, row)]),
  );
  const last = [...plain.keys()].at(-1);

  const isLeftOut = (row: number): boolean => {
    const hasDirection = sheet.text("direction", row) !== "";
    if (isHeading(row) || (!hasDirection && (isResult(row) || (isDoubtful(row) && columns.direction))))
      return true;
    if (!isDoubtful(row) && (row !== last || hasDirection)) return false;
    const isSum = isSumOf(
      sheet,
      row,
      [...plain].flatMap(([each, dimension]) => (each === row ? [] : dimension)),
    );
    if (isSum && (isDoubtful(row) || columns.direction)) return true;
    if (isResult(row) || (!hasDirection && (isSum || isDoubtful(row))))
      sheet.refuse(
        "name",
        row,
        "this row may be the result or its limits, and no dimension of the chain",
        "If it is, remove it. If not, give it a direction, and a name that says so.",
      );
    if (isDoubtful(row))
      setting.warn(`Line ${table.lines[row]} is read as a dimension. If it is the result, remove it`);
    return false;
  };
  const leftOut = rows.filter(isLeftOut);
  if (leftOut.length === rows.length) refuseFile(table.file, "none of its rows is a dimension");
  if (leftOut.length > 0)
    setting.warn(
      `Left out, as a heading, a result or a requirement: ${listedLines(leftOut.map((row) => table.lines[row]))}`,
    );
  return rows.filter((row) => !leftOut.includes(row));
}

export function sheetRows(sheet: Sheet): PlacedRow[] {
  const { file, lines } = sheet.table;
  const rows = ownRows(sheet);
  refuseTooManyRows(sheet.setting.name, rows.length);
  return chainRows(sheet, rows).map((row) => {
    const {
      nominal,
      direction,
      upper,
      lower,
      isLowerSigned,
      tolerance,
      class: className,
    } = dimensionIn(sheet, row);
    const kind = sheet.word("kind", row, stackRowSchema.shape.kind.unwrap().options);
    if (direction === undefined && (kind ?? "size") === "size")
      sheet.refuse(
        "direction",
        row,
        "the cell is empty",
        "Write + or -. If the row is no dimension of the chain, remove it.",
      );
    return {
      place: { file, line: lines[row] },
      name: sheet.text("name", row) || undefined,
      nominal: sheet.typed(nominal),
      upper: sheet.typed(upper),
      lower: sheet.typed(lower)?.replace(/^(?=\d)/, isLowerSigned ? "+" : ""),
      tolerance: sheet.typed(tolerance),
      class: className,
      direction,
      kind,
      cpk: sheet.number("cpk", row),
      shape: sheet.word("shape", row, ["normal", "uniform"]),
      meanShift: sheet.typed(sheet.length("meanShift", row)),
      inspected: sheet.condition("inspected", row),
      cost: sheet.number("cost", row),
      finest: sheet.typed(sheet.length("finest", row)),
      fixed: sheet.condition("fixed", row),
    };
  });
}

export function refuseTooManyRows(stack: string, count: number): void {
  if (count > LIMITS.stackRows)
    throw new Refusal(
      `${stack} has ${count} rows, and the limit is ${LIMITS.stackRows}`,
      "Join some dimensions into one.",
    );
}
