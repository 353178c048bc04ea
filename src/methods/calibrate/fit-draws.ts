// The uncertainty of a fit as distributions, for the later steps and for another study.
import type { Calibration } from "../../findings/calibration/finding.js";
import { cholesky } from "../../numeric/linalg/cholesky.js";
import { constantsOf } from "../../numeric/probability/families.js";
import { Z_95 } from "../../numeric/probability/normal.js";
import { dot, norm } from "../../numeric/sums.js";
import type { Problem } from "../../problem/problem.js";
import type { DrawnInput, Revision } from "../../problem/revision.js";
import type { Constant } from "./constants.js";

export type FitDraws = NonNullable<Calibration["draws"]>;

/** Keeps the matrix of constants that all but move together positive definite, whatever the rounding. */
const MOST_CORRELATION = 1 - 1e-13;

/** Normal in the coordinate of the fit, with the interval as its middle 95 %. */
function drawOf(
  { slot, isLogarithmic, low, high, valueAt }: Constant,
  centre: number,
  sd: number,
): DrawnInput {
  const value = valueAt(centre);
  if (isLogarithmic && value > 0) {
    const constants = constantsOf("lognormal", { location: Math.log(value), scale: sd });
    return { slot, distribution: "lognormal", args: [constants.mean, constants.sd] };
  }
  const args = [value, isLogarithmic ? -value * sd : sd, valueAt(low), valueAt(high)];
  return { slot, distribution: "normal", args };
}

/** Without `axes` the constants stay at `centre`. */
export function fitDraws(constants: Constant[], centre: number[], axes: number[][]): FitDraws {
  const parts = constants.map((_, index) => axes.map((axis) => axis[index]));
  const correlationOf = (a: number[], b: number[]): number =>
    a === b ? 1 : (MOST_CORRELATION * dot(a, b)) / (norm(a) * norm(b)) || 0;
  return {
    inputs: constants.map((each, index) => drawOf(each, centre[index], norm(parts[index]) / Z_95)),
    correlations: parts.map((a) => parts.map((b) => correlationOf(a, b))),
  };
}

/** The constants are independent of the study's own inputs. Those that are only paired stay at the end of the slots. */
export function revisionOf({ correlation }: Problem, { inputs, correlations }: FitDraws): Revision {
  if (inputs.length < 2) return { inputs };
  const { slots = [], factor = [], pairings } = correlation ?? {};
  const own = cholesky(correlations) as number[][];
  const size = own.length + factor.length;
  const rowAt = (start: number, row: number[]): number[] =>
    Array.from({ length: size }, (_, column) => row[column - start] ?? 0);
  const rows = [...own.map((row) => rowAt(0, row)), ...factor.map((row) => rowAt(own.length, row))];
  const joined = { slots: [...inputs.map(({ slot }) => slot), ...slots], factor: rows };
  return { inputs, correlation: { ...joined, ...(pairings && { pairings }) } };
}
