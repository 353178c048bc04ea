import { sampleCorrelation } from "simple-statistics";
import { countBelow, ranksOf } from "../../numeric/statistics/ranks.js";
import type { Correlation, Pairing } from "../../problem/problem.js";
import { listed } from "../../wording/format.js";
import type { Scope } from "../scope.js";
import type { UserTable } from "./user-table.js";

/** The column behind a measured input. */
export interface MeasuredColumn {
  name: string;
  /** As the study names it. */
  file: string;
  /** `false` states that the input is independent of its neighbours. */
  paired?: boolean;
  isFitted: boolean;
  table: UserTable;
  position: number;
  /** For each row of the table, in SI. NaN where the cell is empty. */
  values: Float64Array;
}

/** Enough to see a correlation that matters. */
const MOST_COMPARED_ROWS = 2000;
const LEAST_CORRELATION = 0.3;
/** Independent columns lie this many standard errors from 0 once in a hundred times. */
const CLEAR_SCORE = 2.58;

const namesOf = (columns: MeasuredColumn[]): string => listed(columns.map(({ name }) => name));

function bySheet(columns: MeasuredColumn[]): MeasuredColumn[][] {
  const groups = new Map<string, MeasuredColumn[]>();
  for (const column of columns) {
    const key = JSON.stringify([column.table.file, column.table.sheet]);
    groups.set(key, [...(groups.get(key) ?? []), column]);
  }
  return [...groups.values()];
}

/** Each column's values in the rows that all have. Rows are matched by their line, since `where` may differ. */
function commonRows(columns: MeasuredColumn[], stride = 1): Float64Array[] {
  const common: number[][] = columns.map(() => []);
  const { lines } = columns[0].table;
  for (let row = 0; row < lines.length; row += stride) {
    const cells = columns.map(({ table, values }) => {
      const own = countBelow(table.lines, lines[row]);
      return table.lines[own] === lines[row] ? values[own] : Number.NaN;
    });
    if (cells.some(Number.isNaN)) continue;
    for (const [index, cell] of cells.entries()) common[index].push(cell);
  }
  return common.map((values) => Float64Array.from(values));
}

/** Spearman's coefficient, if it is both large and no accident (Fieller, Hartley and Pearson, 1957). */
function clearCorrelation(first: MeasuredColumn, second: MeasuredColumn): number | undefined {
  const [a, b] = commonRows([first, second], Math.ceil(first.values.length / MOST_COMPARED_ROWS));
  if (a.length < 4) return undefined;
  const rank = sampleCorrelation(ranksOf(a), ranksOf(b));
  const size = Math.min(1, Math.abs(rank));
  const score = Math.atanh(size) * Math.sqrt((a.length - 3) / 1.06);
  return size >= LEAST_CORRELATION && score >= CLEAR_SCORE ? rank : undefined;
}

/** Each column is named with the first before it that it follows, so that many columns give few warnings. */
function warnOfUnpaired(
  columns: MeasuredColumn[],
  isCorrelated: (name: string) => boolean,
  scope: Scope,
): void {
  const candidates = columns.filter(({ paired }) => paired !== false);
  for (const [index, second] of candidates.entries()) {
    for (const first of candidates.slice(0, index)) {
      const isTied =
        (first.paired && second.paired) || (isCorrelated(first.name) && isCorrelated(second.name));
      // Two inputs from one column are two parts from one lot.
      const rank = isTied || first.position === second.position ? undefined : clearCorrelation(first, second);
      if (rank === undefined) continue;
      const trend = rank > 0 ? "rise together" : "move against each other";
      const tie =
        first.isFitted || second.isFitted
          ? "State that under correlations, or give both"
          : "Give both paired: true to draw them from the same row, or";
      scope.log.warn(
        `${namesOf([first, second])} ${trend} in ${first.file} (rank correlation ${rank.toFixed(2)}), but are drawn apart. ` +
          `${tie} paired: false if they are independent.`,
      );
      break;
    }
  }
}

/** Keeps only the rows that all the columns have, and ties the later columns to the first. */
function pair(columns: MeasuredColumn[], scope: Scope): Pairing | undefined {
  const slots = columns.map(({ name }) => scope.slotOf(scope.build(name)));
  const common = commonRows(columns);
  const count = common[0].length;
  const [{ name, file }] = columns;
  if (count === 0) {
    const cause = `no row of ${file} has a value for each of ${namesOf(columns)}`;
    scope.log.add(
      ["uncertain", name, "paired"],
      cause,
      "Pair only columns that were measured on the same part.",
    );
    return undefined;
  }
  const used = new Set(
    columns.flatMap(({ table, values }) => table.lines.filter((_, row) => !Number.isNaN(values[row]))),
  );
  if (used.size > count) {
    scope.log.warn(
      `${namesOf(columns)} are drawn from ${count} of ${used.size} rows of ${file}; the others lack a value for one of them.`,
    );
  }
  const order = [...common[0].keys()].sort((a, b) => common[0][a] - common[0][b]);
  const ranks = common.map((values, index) => {
    const sorted = Array.from(values.slice().sort());
    const { definition } = scope.quantities[slots[index]];
    if (definition.kind === "uncertain") definition.measurements = sorted;
    return order.map((row) => countBelow(sorted, values[row]));
  });
  return { slots, ranks };
}

/** Adds the study's `paired` inputs to its stated correlations, and warns of columns that should be among them. */
export function withPairings(
  stated: Correlation | undefined,
  columns: MeasuredColumn[],
  scope: Scope,
): Correlation | undefined {
  const isCorrelated = (name: string): boolean =>
    stated?.slots.includes(scope.slotOf(scope.build(name))) ?? false;
  const pairings: Pairing[] = [];
  for (const group of bySheet(columns)) {
    warnOfUnpaired(group, isCorrelated, scope);
    const paired = group.filter((column) => column.paired);
    const correlated = paired.filter(({ name }) => isCorrelated(name));
    if (paired.length === 1) {
      scope.log.warn(
        `${paired[0].name} is drawn on its own: no other input from ${paired[0].file} has paired: true.`,
      );
    } else if (correlated.length > 1) {
      const cause = `${namesOf(correlated)} are paired, so only one of them may also be correlated`;
      scope.log.add(
        ["correlations"],
        cause,
        "Keep the correlations of one: the others follow it, row by row.",
      );
    } else if (paired.length > 1) {
      const pairing = pair([...new Set([...correlated, ...paired])], scope);
      if (pairing) pairings.push(pairing);
    }
  }
  if (pairings.length === 0) return stated;
  const slots = new Set([...(stated?.slots ?? []), ...pairings.flatMap((pairing) => pairing.slots)]);
  return { slots: [...slots], factor: stated?.factor ?? [], pairings };
}
