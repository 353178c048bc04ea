// What the residuals of a fit show: readings that lie far out, and a trend that the model lacks. Both are F tests of
// columns that are added to the linearised fit, with Bonferroni's allowance for their number.
import { standardDeviation } from "simple-statistics";
import { indexesTo } from "../../numeric/indexes.js";
import { GrowingQr, type Matrix } from "../../numeric/linalg/growing-qr.js";
import { dot, sumOf } from "../../numeric/sums.js";
import type { Slot } from "../../problem/problem.js";
import type { FitData } from "./fit-data.js";
import type { LinearFit } from "./linear-fit.js";

/** The chance with which each of the two finds fault with sound data. */
const LEVEL = 0.01;
/** What is under this share of the measurements, or of their spread if the residuals are absolute, is rounding. */
const NEGLIGIBLE = 0.002;
const LEAST_FREEDOM = 2;
const MOST_DEGREE = 3;
/** With no more than this share of its square outside the others, a column adds nothing. */
const DEPENDENT = 1e-13;

/** The chance of a greater F (Abramowitz and Stegun, 26.6.2). */
async function tailOfF(ratio: number, added: number, freedom: number): Promise<number> {
  const { default: betainc } = await import("@stdlib/math-base-special-betainc");
  return betainc(freedom / (freedom + added * ratio), freedom / 2, added / 2);
}

/** The observations of one measured output, which has a scatter of its own. */
class Series {
  readonly indexes: number[];
  /** The least standard deviation that counts. */
  readonly floor: number;

  constructor(
    { observations }: FitData,
    private readonly fit: LinearFit,
    output: Slot,
  ) {
    this.indexes = indexesTo(observations.length).filter((index) => observations[index].output === output);
    const values = this.indexes.map((index) => observations[index].measured / observations[index].unit);
    const isRelative = fit.errors.residual === "relative" || values.length === 0;
    this.floor = NEGLIGIBLE * (isRelative ? 1 : standardDeviation(values));
  }

  /** The least squares over all observations but those in `without`, and this series' part of what they leave. */
  fitted(
    columns: Matrix,
    without: number[] = [],
  ): { qr: GrowingQr; rest: Float64Array; squares: number; freedom: number } {
    const kept = (column: Float64Array): Float64Array => {
      const copy = column.slice();
      for (const index of without) copy[index] = 0;
      return copy;
    };
    const qr = new GrowingQr();
    for (const column of columns) qr.add(kept(column), DEPENDENT);
    const { rest } = qr.project(kept(this.fit.residuals));
    const weights = kept(this.fit.weights);
    const squares = sumOf(this.indexes.map((index) => rest[index] ** 2));
    return {
      qr,
      rest,
      squares,
      freedom: sumOf(this.indexes.map((index) => weights[index])) - qr.basis.length,
    };
  }
}

function seriesOf(data: FitData, fit: LinearFit): Series[] {
  return [...data.table.measured.keys()].map((output) => new Series(data, fit, output));
}

/**
 * The observation that lies furthest out, if any is an outlier. Two may hide each other, so up to `most` are set aside
 * in turn (Rosner, 1983).
 */
export async function worstOutlier(data: FitData, fit: LinearFit, most: number): Promise<number | undefined> {
  for (const series of seriesOf(data, fit)) {
    const without: number[] = [];
    while (without.length < most) {
      const { qr, rest, squares, freedom } = series.fitted(fit.columns, without);
      if (freedom - 1 < LEAST_FREEDOM) break;
      // By how much leaving each one out would lower the squares. The fit passes through one of full leverage.
      const drops = series.indexes.map((index) => {
        const leverage = qr.leverageOf(index);
        return leverage < 0.999 ? rest[index] ** 2 / (1 - leverage) : 0;
      });
      const drop = drops.reduce((a, b) => Math.max(a, b));
      without.push(series.indexes[drops.indexOf(drop)]);
      const variance = Math.max((squares - drop) / (freedom - 1), series.floor ** 2);
      const chance = await tailOfF(drop / variance, 1, freedom - 1);
      if (chance * data.observations.length * without.length < LEVEL) return without[0];
    }
  }
  return undefined;
}

/** Powers of an input's rank among its distinct values, so that one bend shows however the tests are spaced. */
function trendColumns(
  { observations }: FitData,
  fit: LinearFit,
  series: Series,
  values: Float64Array,
  most: number,
): Matrix {
  const levels = [...new Set(series.indexes.map((index) => values[observations[index].row]))].sort(
    (a, b) => a - b,
  );
  const ranks = new Map(levels.map((level, rank) => [level, (2 * rank) / (levels.length - 1) - 1]));
  const degree = Math.min(most, levels.length - 1);
  return indexesTo(degree > 0 ? degree + 1 : 0).map((power) => {
    const column = new Float64Array(observations.length);
    for (const index of series.indexes)
      column[index] =
        Math.sqrt(fit.weights[index]) * (ranks.get(values[observations[index].row]) as number) ** power;
    return column;
  });
}

/** The input that the residuals follow most clearly, if they do so by more than chance. */
export async function lackOfFit(data: FitData, fit: LinearFit): Promise<Slot | undefined> {
  const trials: { input: Slot; chance: number }[] = [];
  for (const series of seriesOf(data, fit)) {
    const plain = series.fitted(fit.columns);
    // A few readings must leave enough freedom to judge by.
    const degree = Math.min(MOST_DEGREE, Math.floor(plain.freedom / 2) - 1);
    for (const [input, values] of data.table.inputs) {
      const bent = series.fitted([...fit.columns, ...trendColumns(data, fit, series, values, degree)]);
      const added = bent.qr.basis.length - plain.qr.basis.length;
      if (added === 0) continue;
      const explained = dot(plain.rest, plain.rest) - dot(bent.rest, bent.rest);
      const isNegligible = explained <= series.indexes.length * series.floor ** 2;
      const ratio = explained / added / (bent.squares / bent.freedom);
      trials.push({ input, chance: isNegligible ? 1 : await tailOfF(ratio, added, bent.freedom) });
    }
  }
  const [clearest] = trials.sort((a, b) => a.chance - b.chance);
  return clearest && clearest.chance * trials.length < LEVEL ? clearest.input : undefined;
}
