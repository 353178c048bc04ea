import { type SingularPair, singularPairs } from "../../numeric/linalg/least-squares.js";
import { norm, sumOf } from "../../numeric/sums.js";
import { listed } from "../../wording/format.js";
import type { Constant } from "./constants.js";
import type { FitData } from "./fit-data.js";
import { informationColumns, type LinearFit } from "./linear-fit.js";
import type { Review } from "./review.js";

export interface Certainty {
  /** In coordinates: the middle of the intervals, and how far each reaches. NaN where the data give none. */
  centre: number[];
  halfWidths: number[];
  /** The half-axes of the ellipsoid whose shadows those intervals are; none unless every constant has an interval. */
  axes: number[][];
  /** As a residual: how far 95 % of single readings lie from the fit. */
  singlePart: number;
  warnings: string[];
}

/** Two constants are tied if the product of their parts in a direction without effect is above this. */
const TAKES_PART = 1e-5;
const HIGH_CORRELATION = 0.99;
/** An interval is wide once it reaches this share of the value to each side. */
const WIDE = 0.25;

function covariance(pairs: SingularPair[], a: number, b: number): number {
  return pairs.reduce((sum, { value, direction }) => sum + (direction[a] * direction[b]) / value ** 2, 0);
}

/** The sets of two or more constants that are linked, directly or through others. */
function groupsOf(candidates: number[], areLinked: (a: number, b: number) => boolean): number[][] {
  let groups: number[][] = [];
  for (const index of candidates) {
    const joined = groups.filter((group) => group.some((other) => areLinked(index, other)));
    groups = [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), index]];
  }
  return groups.filter((group) => group.length > 1);
}

function namesOf(constants: Constant[], group: number[]): string {
  return listed(group.toSorted((a, b) => a - b).map((index) => constants[index].name));
}

/** Constants that the data determine in principle, but not at this scatter. */
function looseWarnings(
  constants: Constant[],
  point: number[],
  halfWidths: number[],
  pairs: SingularPair[],
): string[] {
  const isWide = (index: number): boolean =>
    halfWidths[index] > WIDE * (constants[index].isLogarithmic ? 1 : Math.abs(point[index]));
  const correlation = (a: number, b: number): number =>
    covariance(pairs, a, b) / Math.sqrt(covariance(pairs, a, a) * covariance(pairs, b, b));
  const groups = groupsOf(
    [...constants.keys()].filter((index) => !Number.isNaN(halfWidths[index])),
    (a, b) => (isWide(a) || isWide(b)) && Math.abs(correlation(a, b)) > HIGH_CORRELATION,
  );
  const unbounded = constants.filter(
    ({ low, high }, index) =>
      point[index] - halfWidths[index] <= low && point[index] + halfWidths[index] >= high,
  );
  return [
    ...groups.map(
      (group) =>
        `The data can hardly tell ${namesOf(constants, group)} apart: their correlation is above ${HIGH_CORRELATION}. Use the values only together, or fix one.`,
    ),
    ...unbounded.map(({ name }) => `The data do not determine ${name}: its interval covers its whole range.`),
  ];
}

/** Student's t intervals from the covariance s²·(JᵀJ)⁻¹ of the linearised fit. */
async function certaintyOfOne(data: FitData, fit: LinearFit): Promise<Certainty> {
  const { constants, isCensored } = data;
  const { resolution, errors } = fit;
  const { point } = fit.plain;
  const columns = informationColumns(data, fit);
  const lengths = columns.map(norm);
  const unitColumns = columns.map((column, index) => column.map((slope) => slope / (lengths[index] || 1)));
  const pairs = await singularPairs(unitColumns);
  const firm = pairs.filter(({ value }) => value > resolution);
  const effective = [...constants.keys()].filter((index) => lengths[index] > 0);
  const idle = pairs.filter((pair) => !firm.includes(pair));
  const shared = (a: number, b: number): number =>
    idle.reduce((sum, { direction }) => sum + direction[a] * direction[b], 0);
  // The constants of such a group can trade off against each other at no cost.
  const groups = groupsOf(effective, (a, b) => Math.abs(shared(a, b)) > TAKES_PART);

  const count = sumOf(fit.weights);
  const freedom = count - firm.length;
  const deviation = isCensored ? errors.spread || Number.NaN : norm(fit.residuals) / Math.sqrt(freedom);
  const { default: studentQuantile } = await import("@stdlib/stats-base-dists-t-quantile");
  const spread = freedom > 0 ? studentQuantile(0.975, freedom) * deviation : Number.NaN;
  const halfWidths = lengths.map((length, index) => {
    const isDetermined = length > 0 && !groups.some((group) => group.includes(index));
    return isDetermined ? (spread * Math.sqrt(covariance(firm, index, index))) / length : Number.NaN;
  });

  const axes = (halfWidths.some(Number.isNaN) ? [] : firm).map(({ value, direction }) =>
    lengths.map((length, index) => (spread * direction[index]) / (value * length)),
  );

  const warnings = [
    ...constants
      .filter((_, index) => lengths[index] === 0)
      .map(
        ({ name }) =>
          `The data cannot determine ${name}: it has no effect on the measured outputs here, so its value is arbitrary and has no interval.`,
      ),
    ...groups.map(
      (group) =>
        `The data cannot tell ${namesOf(constants, group)} apart: other combinations fit as well, so they have no intervals. Fix one, or add tests that separate them.`,
    ),
    ...(Number.isNaN(spread)
      ? [
          `There are no more ${isCensored ? "uncensored " : ""}measurements than constants, so the fit has no intervals and proves nothing.`,
        ]
      : []),
    ...looseWarnings(constants, point, halfWidths, firm),
  ];
  // A reading of mean leverage.
  const singlePart = spread * Math.sqrt(1 + firm.length / count);
  return { centre: point, halfWidths, axes, singlePart, warnings };
}

/**
 * Nobody knows whether an outlier is a slip or a real part, and a few readings do not show their kind of scatter. So this is
 * of all readings, widened until it covers the intervals of the other fits.
 */
export async function certaintyOf(
  data: FitData,
  { whole, clean, rival = whole }: Review,
): Promise<Certainty> {
  const own = await certaintyOfOne(data, whole);
  let factor = 1;
  for (const other of [clean, rival].filter((each) => each !== whole)) {
    const { centre, halfWidths } = await certaintyOfOne(data, other);
    for (const [index, halfWidth] of own.halfWidths.entries()) {
      const reach = Math.abs(centre[index] - own.centre[index]) + (halfWidths[index] || 0);
      if (halfWidth > 0) factor = Math.max(factor, reach / halfWidth);
    }
  }
  const widened = (lengths: number[]): number[] => lengths.map((length) => length * factor);
  return { ...own, halfWidths: widened(own.halfWidths), axes: own.axes.map(widened) };
}
