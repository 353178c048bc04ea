import { rootMeanSquare, sampleStandardDeviation, sum } from "simple-statistics";
import { blindError, blindSpotsOf } from "../../problem/table-model/blind-spots.js";
import { ERROR_REACH } from "../../problem/table-model/source.js";
import type { TableSource } from "../../problem/table-model/stored.js";

/** In sds of the output. Two levels hide more than this, and so do runs that vary one factor at a time. */
const WIDE_REACH = 0.5;

/** Marks the outputs for which the layout hides more, at points all over the ranges, than cross-validation shows. */
export function withUnseenErrors(source: TableSource, probes: number[][]): TableSource {
  const spots = blindSpotsOf(source);
  // The terms of the lowest degree are the largest.
  const degrees = spots.blind.map(({ term }) => sum(term.map(({ degree }) => degree)));
  const lowest = Math.max(2, Math.min(...degrees));
  const factors = spots.blind.flatMap(({ term }, index) => (degrees[index] <= lowest ? term : []));
  const inputs = source.axes.flatMap(({ name }, axis) =>
    factors.some(({ input }) => input === axis) ? name : [],
  );
  const surfaces = source.surfaces.map((surface) => {
    const { actual, isLog, error } = surface;
    // An error of a logarithm is a share of the value.
    const scale = (isLog ? rootMeanSquare(actual) : 1) / sampleStandardDeviation(actual);
    const reach = scale * rootMeanSquare(probes.map(blindError(spots, surface)));
    const unseen = { error: Math.hypot(error, reach / ERROR_REACH), inputs };
    return error > 0 && reach > Math.min(error, WIDE_REACH) ? { ...surface, unseen } : surface;
  });
  return { ...source, surfaces };
}
