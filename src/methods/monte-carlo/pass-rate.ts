import { rowsInSlice, SLICES } from "../../numeric/sampling/slices.js";
import {
  atMostAsSureAs,
  type Estimate,
  standardError,
  student95,
  wilsonInterval,
} from "../../numeric/statistics/interval.js";
import { sumOf } from "../../numeric/sums.js";
import type { Constraint, Problem } from "../../problem/problem.js";
import { fewestMeasurements, sidesOf, upstreamInPart } from "../../problem/queries.js";
import type { SampleRun } from "./sample-stream.js";

/** Whether one input, stratified over the whole run and not only within each slice, decides the constraints. */
function restsOnOneStratifiedInput(problem: Problem, run: SampleRun, constraints: Constraint[]): boolean {
  const { draw, tally } = run;
  const fillsEveryCell = draw.sampling === "latin-hypercube" || Number.isInteger(Math.log2(tally.count));
  if (!fillsEveryCell || tally.count !== draw.total || tally.validCount < tally.count) return false;
  const upstream = upstreamInPart(problem, sidesOf(constraints));
  const deciding = draw.inputs.filter((slot) => upstream.includes(slot));
  return deciding.length === 1 && !problem.correlation?.slots.includes(deciding[0]);
}

/**
 * The share of the samples that meets some constraints. A stratified design is worth more samples than it has: as many
 * as would give the error that its slices show (Korn and Graubard, 1998). Wilson's interval is taken at that number.
 */
function sampledRate(run: SampleRun, passesBySlice: Float64Array, isAlongOneInput: boolean): Estimate {
  const { count } = run.tally;
  const passes = sumOf(passesBySlice);
  const isUnanimous = passes === 0 || passes === count;
  if (run.draw.sampling === "random" || isUnanimous || count < 2 * SLICES)
    return wilsonInterval(passes, count);
  const value = passes / count;
  const rates = Array.from(passesBySlice, (passed, slice) => passed / rowsInSlice(slice, count));
  // Along one input, a limit leaves one sample of each slice in doubt, but only one of the whole run.
  const gain = isAlongOneInput ? Math.sqrt(SLICES) : 1;
  // Slices can agree by chance, but a count is never surer than to about half a sample.
  const error = Math.max(standardError(rates) / gain, 0.45 / count);
  const worth = (value * (1 - value)) / error ** 2;
  return { ...wilsonInterval(value * worth, worth, student95(SLICES - 1)), value };
}

/** The share of the parts that meets some constraints. Drawing 50 measured parts a million times still shows 50 parts. */
export function passRate(
  problem: Problem,
  run: SampleRun,
  constraints: Constraint[],
  passesBySlice: Float64Array,
): Estimate {
  const rate = sampledRate(run, passesBySlice, restsOnOneStratifiedInput(problem, run, constraints));
  return atMostAsSureAs(rate, fewestMeasurements(problem, sidesOf(constraints)));
}
