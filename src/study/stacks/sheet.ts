// The cells of a stack's sheet, as values.
import { fromSi, toSi } from "../../numeric/unit-scale.js";
import { requireLike, unitTraits } from "../expressions/term.js";
import { catchRefusal, offer, quoted, StudyError } from "../mistakes.js";
import { isUnit } from "../tables/cell-kinds.js";
import { refuseColumn } from "../tables/column-values.js";
import { numberReader } from "../tables/decimal-marks.js";
import { looseName } from "../tables/header.js";
import type { TableColumn, UserTable } from "../tables/user-table.js";
import { parseUnit } from "../units/unit.js";
import { splitValue } from "../units/value.js";
import type { ColumnName } from "./headers.js";
import { type SheetColumns, sortColumns } from "./sheet-columns.js";

export interface SheetSetting {
  name: string;
  unit?: string | number;
  where?: string;
  /** All that the study says, in which a word for inches casts doubt on a sheet without units. */
  studyText: string;
  warn(text: string): void;
}

const INCHES = /\d ?(?:in|["″])(?!\w)|[[(]in[\])]|\b(?:inch|inches|zoll|thou|mils?)\b/i;
const YES = /^(?:true|yes|y|x|1|ja|wahr|tak|prawda|✓)$/i;
const NO = /^(?:false|no|n|0|nein|falsch|nie|fałsz)$/i;
/** A dash stands for an empty cell. */
const DASH = /^[-−–—]$/;
/** Such as "62 ±0.1", "18 0/-0.12" or "18 h10". */
const SIZE_WITH_TOLERANCE = /^(.*?\d)(?:\s*((?:±|\+\/?[-−–]).*)|\s+(\S+\/\S+|[a-z]{1,2}\d{1,2}))$/i;

export class Sheet {
  readonly columns: SheetColumns;
  private readonly unit: string;

  constructor(
    readonly table: UserTable,
    readonly setting: SheetSetting,
  ) {
    this.columns = sortColumns(table, setting.where, setting.warn);
    this.unit = this.unitOfSizes();
  }

  private unitOfSizes(): string {
    const { table, columns, setting } = this;
    const name = columns.nominal ? "nominal" : "min";
    const inCells = table.lines.map((_, row) => splitValue(this.text(name, row))?.[1].replace(/["″]/, "in"));
    const stated = [this.unitInHeader(name), ...inCells, setting.unit?.toString()].find(
      (unit) => unit && isUnit(unit),
    );
    if (stated || columns.unit) return stated ?? "mm";
    const texts = [
      setting.studyText,
      ...table.preamble.map(({ cells }) => cells.join(" ")),
      ...table.columns.flatMap(({ header, cells }) => [header, ...cells]),
    ];
    const sizes = columns[name] as TableColumn;
    if (texts.some((text) => INCHES.test(String(text))))
      refuseColumn(
        table,
        sizes,
        `the column ${quoted(sizes.header)} has no unit, and it may be inches`,
        'Put the unit in its header, or give the stack a "unit".',
      );
    setting.warn("The sizes have no unit, and are taken as mm");
    return "mm";
  }

  /** What follows a header in brackets may be none, as in "Tol (-)". */
  private unitInHeader(name: ColumnName): string | undefined {
    const unit = this.columns[name]?.unit;
    return unit === "-" ? undefined : unit;
  }

  /** Whether a cell's unit is stated, and not just that of the sizes. */
  hasUnit(name: ColumnName, row: number): boolean {
    return Boolean(this.unitInHeader(name) || this.text("unit", row) || /\p{L}/u.test(this.text(name, row)));
  }

  /** A tolerance that stands behind the nominal size counts as in its own column. */
  text(name: ColumnName, row: number): string {
    const typed = (each: ColumnName): string => String(this.columns[each]?.cells.at(row) ?? "");
    const own = name !== "direction" && DASH.test(typed(name)) ? "" : typed(name);
    const [, size = own, even, other] = SIZE_WITH_TOLERANCE.exec(typed("nominal")) ?? [];
    if (name === "nominal") return size;
    return name === "tolerance" ? (even ?? other ?? own) : own;
  }

  refuse(name: ColumnName, row: number, cause: string, mend?: string): never {
    const { label, position } = this.columnFor(name);
    const { file, lines } = this.table;
    throw new StudyError([{ file, line: lines[row], column: position, cause: `${label}: ${cause}`, mend }]);
  }

  private columnFor(name: ColumnName): TableColumn {
    return this.columns[name] ?? this.columns.nominal ?? this.table.columns[0];
  }

  /** In SI; undefined for an empty cell. `text` is the part of the cell to read. */
  number(name: ColumnName, row: number, text: string = this.text(name, row), like = ""): number | undefined {
    if (text === "") return undefined;
    const column = this.columnFor(name);
    const [digits, rest] =
      splitValue(text.replace(/["″]$/, " in")) ??
      this.refuse(
        name,
        row,
        `${quoted(text)} is not a number`,
        name === "direction" ? "Write + or -." : undefined,
      );
    const read = (): number => {
      const unit = parseUnit(rest || (like && (this.unitInHeader(name) || this.text("unit", row) || like)));
      requireLike({ ...unitTraits(unit), constant: 1 }, unitTraits(parseUnit(like && "mm")), "it");
      // A workbook's number has no separator of thousands.
      const isStored = typeof column.cells.at(row) === "number";
      return toSi(isStored ? Number(digits) : numberReader(this.table, column)(digits), unit);
    };
    return catchRefusal(read, ({ message, mend }) => this.refuse(name, row, message, mend));
  }

  length(name: ColumnName, row: number, text: string = this.text(name, row)): number | undefined {
    return this.number(name, row, text.replace(/^[Ø⌀R]\s*/i, ""), this.unit);
  }

  /** A length as a study would give it. */
  typed(value: number | undefined): string | undefined {
    return value === undefined ? undefined : `${fromSi(value, parseUnit(this.unit))} ${this.unit}`;
  }

  word<Word extends string>(name: ColumnName, row: number, words: Word[]): Word | undefined {
    const text = this.text(name, row);
    const word = words.find((each) => looseName(text) === each);
    if (text !== "" && !word) this.refuse(name, row, `${quoted(text)} is not known`, offer(text, words));
    return word;
  }

  condition(name: ColumnName, row: number): boolean | undefined {
    const text = this.text(name, row);
    if (text !== "" && !YES.test(text) && !NO.test(text))
      this.refuse(name, row, `${quoted(text)} is neither yes nor no`);
    return text === "" ? undefined : YES.test(text);
  }
}
