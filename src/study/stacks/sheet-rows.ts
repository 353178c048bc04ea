// The rows of a stack's sheet, as a study would state them.
import { sumOf } from "../../numeric/sums.js";
import { fromSi } from "../../numeric/unit-scale.js";
import { unitTraits } from "../expressions/term.js";
import { offer, type Place, quoted, refuseFile, StudyError } from "../mistakes.js";
import { type StackRowSpec, type StackSpec, stackRowSchema } from "../schema.js";
import { isBareNumber, isUnit } from "../tables/cell-kinds.js";
import { CellList } from "../tables/cell-list.js";
import { columnUnit, readWithGaps, refuseColumn } from "../tables/column-values.js";
import type { RawCell } from "../tables/grid.js";
import { looseName } from "../tables/header.js";
import type { TableColumn, UserTable } from "../tables/user-table.js";
import { NO_UNIT, parseUnit } from "../units/unit.js";
import { type SheetColumns, SIGN, sortColumns } from "./sheet-columns.js";

/** `place` is its line in a sheet. */
export type PlacedRow = StackRowSpec & { place?: Place };

export interface SheetSetting {
  name: string;
  spec: StackSpec;
  /** All that the study says, in which a word for inches casts doubt on a sheet without units. */
  studyText: string;
  warn(text: string): void;
}

const LENGTH = unitTraits(parseUnit("mm"));
const INCHES = /\d ?(?:in|″)(?!\w)|[[(]in[\])]|\b(?:inch|inches|zoll|thou|mils?)\b/i;
const YES = /^(?:true|yes|y|x|1|ja|wahr|tak|prawda|✓)$/i;
const NO = /^(?:false|no|n|0|nein|falsch|nie|fałsz)$/i;
/** A dash stands for an empty cell. */
const DASH = /^[-−–—]$/;
const PLUS_MINUS = /^(?:±|\+\/?[-−–])\s*/;
/** Both deviations in one cell, such as "+0.1/-0.05" or "0 / -0.1". */
const BOTH_DEVIATIONS = /^([+−–-]?[\d.,]+)\s*[/ ]\s*([+−–-]?[\d.,]+)$/;
const CLASS = /^(?:[a-z]{1,2}\d{1,2}|(?:din )?iso.*)$/i;

class Sheet {
  private readonly unit: string;

  constructor(
    private readonly table: UserTable,
    private readonly columns: SheetColumns,
    private readonly setting: SheetSetting,
  ) {
    this.unit = this.unitOfSizes();
  }

  private unitOfSizes(): string {
    const { table, columns, setting } = this;
    const nominal = columns.nominal as TableColumn;
    const stated = columnUnit(table, nominal).text || setting.spec.unit?.toString();
    if (stated || columns.unit) return stated ?? "mm";
    const texts = [
      setting.studyText,
      ...table.preamble.map(({ cells }) => cells.join(" ")),
      ...table.columns.flatMap(({ header, cells }) => [header, ...cells]),
    ];
    if (texts.some((text) => INCHES.test(String(text))))
      refuseColumn(
        table,
        nominal,
        `the column ${quoted(nominal.header)} has no unit, and it may be inches`,
        'Put the unit in its header, or give the stack a "unit".',
      );
    setting.warn("The sizes have no unit, and are taken as mm");
    return "mm";
  }

  text(name: keyof SheetColumns, row: number): string {
    const text = String(this.columns[name]?.cells.at(row) ?? "");
    return name !== "direction" && DASH.test(text) ? "" : text;
  }

  refuse(name: keyof SheetColumns, row: number, cause: string, mend?: string): never {
    const column = this.columns[name] as TableColumn;
    const { file, lines } = this.table;
    throw new StudyError([
      { file, line: lines[row], column: column.position, cause: `${column.label}: ${cause}`, mend },
    ]);
  }

  /** A column's numbers in SI, from the part of each cell that `pick` gives. NaN where that is empty. */
  numbers(name: keyof SheetColumns, isLength: boolean, pick = (text: string): string => text): number[] {
    const { table, columns } = this;
    const column = columns[name];
    if (!column) return table.lines.map(() => Number.NaN);
    const cells = new CellList();
    for (const row of table.lines.keys()) {
      const cell = column.cells.at(row);
      const picked: RawCell =
        typeof cell === "number" && pick(String(cell)) === String(cell) ? cell : pick(this.text(name, row));
      const own = isLength && isBareNumber(picked) && !this.hasUnit(column) ? this.text("unit", row) : "";
      cells.push(own ? `${picked} ${own}` : picked);
    }
    const unit = this.hasUnit(column) || !isLength ? column.unit : this.unit;
    const picked = { ...column, name: column.label, cells, unit: isLength ? unit : undefined };
    return [...readWithGaps(table, picked, isLength ? columnUnit(table, picked, LENGTH) : NO_UNIT)];
  }

  hasUnit({ unit }: TableColumn): boolean {
    return unit !== undefined && unit !== "-" && isUnit(unit);
  }

  typed(value: number): string | undefined {
    return Number.isNaN(value) ? undefined : `${fromSi(value, parseUnit(this.unit))} ${this.unit}`;
  }

  word<Word extends string>(name: "kind" | "shape", row: number, words: Word[]): Word | undefined {
    const text = this.text(name, row);
    const word = words.find((each) => looseName(text) === each);
    return (
      word ??
      (text === "" ? undefined : this.refuse(name, row, `${quoted(text)} is not known`, offer(text, words)))
    );
  }

  condition(name: "fixed" | "inspected", row: number): boolean | undefined {
    const text = this.text(name, row);
    if (text !== "" && !YES.test(text) && !NO.test(text))
      this.refuse(name, row, `${quoted(text)} is neither yes nor no`);
    return text === "" ? undefined : YES.test(text);
  }
}

/** The tolerance's column may also hold both deviations, or a class. */
function tolerancesIn(sheet: Sheet, nominals: number[], columns: SheetColumns): StackRowSpec[] {
  const half =
    (index: number) =>
    (text: string): string =>
      BOTH_DEVIATIONS.exec(text)?.[index] ?? "";
  const isPlain = (text: string): boolean => !BOTH_DEVIATIONS.test(text) && !CLASS.test(text);
  const tolerances = sheet.numbers("tolerance", true, (text) =>
    isPlain(text) ? text.replace(PLUS_MINUS, "") : "",
  );
  const [firsts, seconds] = [1, 2].map((index) => sheet.numbers("tolerance", true, half(index)));
  const [uppers, lowers] = [sheet.numbers("upper", true), sheet.numbers("lower", true)];
  return nominals.map((nominal, row) => {
    const text = sheet.text("tolerance", row);
    if (isPlain(text) && /^[+−–-]/.test(text.replace(PLUS_MINUS, "")))
      sheet.refuse(
        "tolerance",
        row,
        `${quoted(text)} may lie to one side or to both`,
        "Write ±0.1, or +0.1/0.",
      );
    const isSplit = !Number.isNaN(firsts[row]);
    const [upper, lower] = isSplit ? [firsts[row], seconds[row]] : [uppers[row], lowers[row]];
    const hasPlus = (isSplit ? half(2)(text) : sheet.text("lower", row)).startsWith("+");
    const source = Number.isNaN(uppers[row]) ? "tolerance" : "upper";
    const reach = Math.max(...[upper, lower, tolerances[row]].map((each) => Math.abs(each) || 0));
    if (
      reach > Math.abs(nominal) / 2 &&
      nominal !== 0 &&
      columns[source] &&
      !sheet.hasUnit(columns[source]) &&
      !/\p{L}/u.test(sheet.text(source, row))
    )
      sheet.refuse(
        source,
        row,
        "this is over half of the nominal size, and may be in another unit",
        "Put its unit in the header.",
      );
    return {
      upper: sheet.typed(upper),
      lower: sheet.typed(lower)?.replace(/^(?=\d)/, hasPlus ? "+" : ""),
      tolerance: sheet.typed(tolerances[row]),
      class: sheet.text("class", row) || (CLASS.test(text) ? text : undefined),
    };
  });
}

/** NaN where the column of directions leaves it open. */
function directionsIn(sheet: Sheet, nominals: number[], columns: SheetColumns): number[] {
  const asNumber = (text: string): string => text.replace(SIGN, (_, plus) => (plus ? "1" : "-1"));
  const [signs, factors, counts] = (["direction", "factor", "quantity"] as const).map((name) =>
    sheet.numbers(name, false, asNumber),
  );
  return nominals.map((nominal, row) => {
    if (counts[row] !== 1 && !Number.isNaN(counts[row]))
      sheet.refuse("quantity", row, "each part scatters by itself", "Give each a row of its own.");
    const given = [nominal, signs[row], factors[row]];
    // A sheet that shows a sign twice does not mean the two to cancel.
    const isNegative = given.some((each) => each < 0);
    if (isNegative && signs[row] > 0)
      sheet.refuse(
        "direction",
        row,
        "it is +, and the row's size or factor is negative",
        "Correct one of the two.",
      );
    const size = Math.abs(
      (columns.direction ? signs[row] : 1) * (Number.isNaN(factors[row]) ? 1 : factors[row]),
    );
    return isNegative ? -size : size;
  });
}

/** A sheet with the column `stack` may hold several. */
function ownRows(sheet: Sheet, { file, lines }: UserTable, name: string): number[] {
  const stacks = lines.map((_, row) => sheet.text("stack", row));
  if (new Set(stacks).size === 1) return [...lines.keys()];
  if (stacks.includes(""))
    sheet.refuse("stack", stacks.indexOf(""), "the cell is empty", "Name the stack in every row.");
  const own = [...lines.keys()].filter((row) => looseName(stacks[row]) === looseName(name));
  if (own.length === 0)
    refuseFile(
      file,
      `it holds several stacks, and none is ${name}`,
      `${offer(name, new Set(stacks))} Or choose the rows with "where".`,
    );
  return own;
}

export function sheetRows(table: UserTable, setting: SheetSetting): PlacedRow[] {
  const columns = sortColumns(table, setting.warn);
  const sheet = new Sheet(table, columns, setting);
  const nominals = sheet.numbers("nominal", true, (text) => text.replace(/^[Ø⌀øR]\s*/, ""));
  const directions = directionsIn(sheet, nominals, columns);
  const rows = ownRows(sheet, table, setting.name);

  // The result often closes the sheet.
  const last = rows[rows.length - 1];
  const sum = sumOf(rows.slice(0, -1).map((row) => directions[row] * Math.abs(nominals[row]) || 0));
  const isSum = rows.length > 2 && nominals[last] !== 0 && Math.abs(sum - nominals[last]) < 1e-9;
  if (isSum && !columns.direction)
    sheet.refuse(
      "nominal",
      last,
      "this is the sum of the rows above",
      "If it is the result, remove the row. If not, add a column direction.",
    );
  if (
    rows.length > 1 &&
    (looseName(sheet.text("name", last)) === looseName(setting.name) ||
      (isSum && Number.isNaN(directions[last])))
  ) {
    setting.warn(`Line ${table.lines[last]} is taken for the stack's result, and left out`);
    rows.pop();
  }

  const tolerances = tolerancesIn(
    sheet,
    nominals.map((nominal, row) => (rows.includes(row) ? nominal : 0)),
    columns,
  );
  const [cpks, costs] = (["cpk", "cost"] as const).map((name) => sheet.numbers(name, false));
  const [shifts, finests] = (["meanShift", "finest"] as const).map((name) => sheet.numbers(name, true));
  const unlessEmpty = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value);
  return rows.map((row) => {
    const kind = sheet.word("kind", row, stackRowSchema.shape.kind.unwrap().options);
    if (Number.isNaN(directions[row]) && (kind ?? "size") === "size")
      sheet.refuse(
        "direction",
        row,
        "the cell is empty",
        "Write + or -. If the row is no dimension of the chain, remove it.",
      );
    return {
      place: { file: table.file, line: table.lines[row] },
      name: sheet.text("name", row) || undefined,
      nominal: sheet.typed(Math.abs(nominals[row])),
      ...tolerances[row],
      direction: unlessEmpty(directions[row]),
      kind,
      cpk: unlessEmpty(cpks[row]),
      shape: sheet.word("shape", row, ["normal", "uniform"]),
      meanShift: sheet.typed(shifts[row]),
      inspected: sheet.condition("inspected", row),
      cost: unlessEmpty(costs[row]),
      finest: sheet.typed(finests[row]),
      fixed: sheet.condition("fixed", row),
    };
  });
}
