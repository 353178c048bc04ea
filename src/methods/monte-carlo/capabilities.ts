import { sampleKurtosis, sampleSkewness } from "simple-statistics";
import { columnOf, type Rows, validRows } from "../../engine/rows.js";
import type { Capability, OutputStatistics } from "../../findings/scatter/finding.js";
import { meanOf, momentsOf, sdOf, varies } from "../../numeric/statistics/moments.js";
import type { Problem } from "../../problem/problem.js";
import { specLimits } from "../../problem/requirements/bounds.js";
import { besselFactor } from "./measured-spread.js";

const MOST_FOR_SHAPE = 2 ** 14;
const FEWEST_FOR_SHAPE = 8;
/** A normal sample's skewness and kurtosis stray this many of their standard errors only by rare chance. */
const CLEAR_SCORE = 4;

/** A normal distribution cut off at ±3 sd has an excess kurtosis of −0.17, and a uniform one −1.2. */
function shapeOf(values: Float64Array): Capability["shape"] {
  if (values.length < FEWEST_FOR_SHAPE) return undefined;
  const sample = Array.from(values.subarray(0, MOST_FOR_SHAPE));
  const noise = CLEAR_SCORE * Math.sqrt(6 / sample.length);
  if (Math.abs(sampleSkewness(sample)) > Math.max(0.2, noise)) return "skewed";
  const kurtosis = sampleKurtosis(sample);
  if (!(Math.abs(kurtosis) > Math.max(0.5, 2 * noise))) return undefined;
  return kurtosis > 0 ? "long-tailed" : "short-tailed";
}

/** A limited formula that has no name has no statistics either, so the first samples give its mean and sd. */
export function capabilitiesOf(problem: Problem, head: Rows, statistics: OutputStatistics[]): Capability[] {
  if (problem.constraints.length === 0) return [];
  const valid = validRows(head);
  if (valid.count < 2) return [];
  return specLimits(problem, valid.values).flatMap((ofConstraint, constraint) =>
    ofConstraint.flatMap((limits) => {
      const values = columnOf(valid, limits.slot);
      const moments = momentsOf(values);
      const { mean, sd } = statistics.find(({ slot }) => slot === limits.slot) ?? {
        mean: meanOf(moments),
        sd: sdOf(moments),
      };
      if (!varies(moments) || !Number.isFinite(mean + sd)) return [];
      const ofProcess = sd * besselFactor(problem, valid, limits.slot);
      return { constraint, ...limits, mean, sd: ofProcess, shape: shapeOf(values) };
    }),
  );
}
