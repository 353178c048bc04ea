import { sampleCorrelation } from "simple-statistics";
import { columnOf, validRows } from "../../engine/rows.js";
import type { Estimate } from "../../numeric/interval.js";
import { Z_95 } from "../../numeric/normal.js";
import { middleRanks } from "../../numeric/rank-bins.js";
import { ranksOf } from "../../numeric/ranks.js";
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

/** Spearman's rank correlation over all valid samples: exact where the run is held whole. */
export function spearmanOf(run: SampleRun): (output: number, input: number) => Estimate {
  const correlate = run.tally.count === run.head.count ? fromRanks(run) : fromBins(run);
  return (output, input) => withInterval(correlate(output, input), run.tally.validCount);
}
