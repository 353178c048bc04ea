import { UNDECODED } from "../decode-text.js";
import { unlessRefused } from "../mistakes.js";
import { parseNumber, splitValue } from "../units/value.js";
import type { RawCell } from "./grid.js";
import type { TableColumn } from "./user-table.js";

/** In English, German and Polish, as `plainLabel` gives them. */
const LABELS = {
  mean: `mean average avg ave arithmeticmean xbar mittelwert mittel mw durchschnitt arithmetischesmittel
    srednia sredniaarytmetyczna wartoscsrednia srednio sr`,
  sum: `sum total totals subtotal grandtotal σ summe gesamt gesamtsumme zwischensumme insgesamt gesamtergebnis
    ergebnis suma razem ogolem lacznie sumakoncowa`,
  min: "min minimum lowest smallest minimal kleinstwert minimalna wartoscminimalna",
  max: "max maximum highest largest maximal grosstwert maks maksimum maksymalna wartoscmaksymalna",
  range: "range r spannweite rozstep zakres",
  count: "n count samples anzahl liczba licznosc ilosc",
  spread: `s sd std stdev stdevs stdevp stddev stddeviation standarddev standarddeviation sigma variance var cv rsd
    sem standarderror stderr standardabweichung stdabw stdabweichung standardabw stabw stabws varianz streuung
    odchylenie odchyleniestandardowe odchyleniestd odchstd odchstand odchstandardowe odchylstand wariancja`,
  other: "median mediana cp cpk",
};

export type SummaryKind = keyof typeof LABELS;

const KINDS = new Map(
  Object.entries(LABELS).flatMap(([kind, labels]) =>
    labels.split(/\s+/).map((label) => [label, kind as SummaryKind] as const),
  ),
);

const LONGEST_LABEL = 40;

/** "Std. dev. [mm]:" is "stddev", and "Średnia" is "srednia". */
function plainLabel(text: string): string {
  return text
    .toLowerCase()
    .replace(/(?<=\S) ?[([].*/, "")
    .replace(/ł/g, "l")
    .replace(/ß/g, "ss")
    .normalize("NFD")
    .replace(/[^\p{L}\d]/gu, "")
    .replace(/(?<=.{3})(?:value|wert)$/, (ending, _, whole) => (KINDS.has(whole) ? ending : ""));
}

/** Such as "Mean force" or "Overall average". */
function kindOfPhrase(text: string): SummaryKind | undefined {
  const words = text.split(" ");
  if (words.length < 2 || words.length > 3) return undefined;
  const kinds = words.filter((word) => word.length > 2).map((word) => KINDS.get(plainLabel(word)));
  return kinds.find((kind) => kind === "mean" || kind === "sum" || kind === "min" || kind === "max");
}

/** "Ø" or "Średnia" with a character that could not be decoded. Its row must not pass for data in silence. */
function kindOfDamaged(text: string): SummaryKind | undefined {
  const pieces = text.split(UNDECODED).map(plainLabel);
  if (pieces.join() === ",") return "mean";
  if (pieces.join("").length < pieces.length - 1) return undefined;
  const pattern = new RegExp(`^${pieces.join(".{0,2}")}$`);
  return [...KINDS].find(([label]) => pattern.test(label))?.[1];
}

/** Numbers and most labels of specimens end in a digit, and need no closer look. */
export function mayBeLabel(cell: RawCell): cell is string {
  if (typeof cell === "number" || cell === "" || cell.length > LONGEST_LABEL) return false;
  const last = cell[cell.length - 1];
  return last < "0" || last > "9";
}

/** What a row with this cell as its label would sum up, if anything. */
export function summaryKind(cell: RawCell): SummaryKind | undefined {
  if (!mayBeLabel(cell)) return undefined;
  // In lower case, the sign for a sum is that for a standard deviation.
  if (/^[±\d ]*σ/.test(cell) && plainLabel(cell).length <= 2) return "spread";
  if (/^(?:x\u0304|x\u0305|[Øø⌀]):?$/.test(cell)) return "mean";
  if (/^∑:?$/.test(cell)) return "sum";
  return (cell.includes(UNDECODED) ? kindOfDamaged(cell) : KINDS.get(plainLabel(cell))) ?? kindOfPhrase(cell);
}

/** A cell's number, and how far rounding to its last digit may have moved it. */
function roundedNumber(cell: RawCell): { value: number; rounding: number } | undefined {
  const digits = splitValue(String(cell))?.[0];
  if (digits === undefined) return undefined;
  const [, decimals = "", exponent = "0"] = /(?:[.,](\d*))?(?:e([+-]?\d+))?$/i.exec(digits) ?? [];
  const value = unlessRefused(() =>
    parseNumber(/^[^.,]*,\d*$/.test(digits) ? digits.replace(",", ".") : digits),
  );
  if (value === undefined) return undefined;
  return { value, rounding: 0.51 * 10 ** (Number(exponent) - decimals.length) + 1e-9 * Math.abs(value) };
}

/** The statistics of a column's cells from one row on. Each cell is read once, however often they are asked for. */
class RunningStatistics {
  private count = 0;
  private sum = 0;
  private squares = 0;
  private min = Infinity;
  private max = -Infinity;

  constructor(
    readonly column: TableColumn,
    private nextRow: number,
  ) {}

  of(kind: SummaryKind): number[] {
    for (; this.nextRow < this.column.cells.length; this.nextRow++) {
      const value = roundedNumber(this.column.cells.at(this.nextRow))?.value;
      if (value !== undefined) this.add(value);
    }
    const { count, sum, squares, min, max } = this;
    if (count < 2) return [];
    const variances = [squares / (count - 1), squares / count];
    const spread = [...variances, ...variances.map(Math.sqrt)];
    const single = { mean: sum / count, sum, min, max, range: max - min, count, other: Number.NaN };
    return kind === "spread" ? spread : [single[kind]];
  }

  /** Welford's update. */
  private add(value: number): void {
    const before = this.count > 0 ? value - this.sum / this.count : 0;
    this.count++;
    this.sum += value;
    this.squares += before * (value - this.sum / this.count);
    this.min = Math.min(this.min, value);
    this.max = Math.max(this.max, value);
  }
}

/** Tells a summary from a load case called "max" by doing the sum again. */
export class SummaryCheck {
  private readonly whole: RunningStatistics[];
  private block: RunningStatistics[];

  constructor(private readonly columns: TableColumn[]) {
    this.whole = columns.map((column) => new RunningStatistics(column, 0));
    this.block = this.whole;
  }

  startBlock(): void {
    this.block = this.columns.map((column) => new RunningStatistics(column, column.cells.length));
  }

  /** Whether a row's numbers are that statistic of the rows so far, or of those in its block. */
  addsUp(kind: SummaryKind, cells: RawCell[]): boolean {
    return [this.block, this.whole].some((statistics) => {
      const matches = statistics.flatMap((each) => {
        const stated = roundedNumber(cells[each.column.position - 1] ?? "");
        return stated ? each.of(kind).some((value) => Math.abs(value - stated.value) <= stated.rounding) : [];
      });
      // A row of totals often has an average, or a constant, where a sum would mean nothing.
      return matches.includes(true) && (kind === "sum" || !matches.includes(false));
    });
  }
}
