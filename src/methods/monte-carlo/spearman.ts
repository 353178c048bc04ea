import { sampleCorrelation } from "simple-statistics";
import { columnOf, takeRows, validIndexes, validRows } from "../../engine/rows.js";
import { Z_95 } from "../../numeric/probability/normal.js";
import { SLICES } from "../../numeric/sampling/slices.js";
import {
  around,
  clampEstimate,
  type Estimate,
  standardError,
  student95,
  UNDEFINED,
} from "../../numeric/statistics/interval.js";
import { BIN_COUNT, middleRanks } from "../../numeric/statistics/rank-bins.js";
import { ranksOf } from "../../numeric/statistics/ranks.js";
import type { SampleRun } from "./sample-stream.js";

/** Takes indexes into the run's plan. */
type Correlate = (output: number, input: number) => number;

function fromRanks({ head, plan }: SampleRun): Correlate {
  const valid = validRows(head);
  const inputRanks = plan.inputs.map(({ slot }) => ranksOf(columnOf(valid, slot)));
  const outputRanks: number[][] = [];
  return (output, input) => {
    outputRanks[output] ??= ranksOf(columnOf(valid, plan.outputs[output].slot));
    return valid.count < 3 ? Number.NaN : sampleCorrelation(outputRanks[output], inputRanks[input]);
  };
}

/** All values of an output in one bin share its middle rank, which changes the result by about 1/BIN_COUNT². */
function fromBins({ tally }: SampleRun): Correlate {
  return (output, input) => {
    const { binCounts, scoreSums } = tally.outputs[output];
    let scoreSum = 0;
    let covariation = 0;
    let rankSquares = 0;
    for (const [bin, rank] of middleRanks(binCounts).entries()) {
      scoreSum += scoreSums[input][bin];
      covariation += (rank - 0.5) * scoreSums[input][bin];
      rankSquares += (rank - 0.5) ** 2 * binCounts[bin];
    }
    const scoreSquares = tally.scoreSquares[input] - scoreSum ** 2 / tally.validCount;
    return scoreSquares > 1e-12 * tally.validCount
      ? covariation / Math.sqrt(rankSquares * scoreSquares)
      : Number.NaN;
  };
}

/** Fisher's transformation, with the variance that Bonett and Wright (2000) give for a rank correlation. */
function withInterval(correlation: number, count: number): Estimate {
  const value = Math.max(-1, Math.min(1, correlation));
  if (count <= 3) return { value, low: -1, high: 1 };
  const reach = Z_95 * Math.sqrt((1 + value ** 2 / 2) / (count - 3));
  return { value, low: Math.tanh(Math.atanh(value) - reach), high: Math.tanh(Math.atanh(value) + reach) };
}

/** With fewer valid samples than this in a slice, the slices' correlations say little about the whole's. */
const LEAST_IN_SLICE = 16;

/** A stratified design errs less than Fisher's formula says. The disagreement of its held slices shows how much. */
function halfWidthFromSlices(run: SampleRun): Correlate | undefined {
  const valid = validIndexes(run.head);
  if (run.draw.sampling === "random" || valid.length < SLICES * LEAST_IN_SLICE) return undefined;
  const slices = Array.from({ length: SLICES }, (_, slice) => {
    const rows = valid.filter((row) => row % SLICES === slice);
    return fromRanks({ ...run, head: takeRows(run.head, rows) });
  });
  const heldShare = run.head.count / run.tally.count;
  const binningError = heldShare < 1 ? 1 / BIN_COUNT ** 2 : 0;
  return (output, input) => {
    const error = standardError(slices.map((correlate) => correlate(output, input)));
    return student95(SLICES - 1) * error * Math.sqrt(heldShare) + binningError;
  };
}

/** Spearman's rank correlation over all valid samples: exact where the run is held whole. */
export function spearmanOf(run: SampleRun): (output: number, input: number) => Estimate {
  const correlate = run.tally.count === run.head.count ? fromRanks(run) : fromBins(run);
  const halfWidthOf = halfWidthFromSlices(run);
  return (output, input) => {
    const correlation = correlate(output, input);
    if (Number.isNaN(correlation)) return UNDEFINED;
    const halfWidth = halfWidthOf?.(output, input) ?? Number.NaN;
    if (Number.isNaN(halfWidth)) return withInterval(correlation, run.tally.validCount);
    return clampEstimate(around(correlation, halfWidth), -1, 1);
  };
}
