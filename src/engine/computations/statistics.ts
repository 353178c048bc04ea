import { withoutCancellationNoise } from "../../numeric/rounding.js";
import { BLOCK_ROWS } from "../../numeric/sampling/unit-sampler.js";
import { meanOf, momentsOf, sdOf } from "../../numeric/statistics/moments.js";
import { quantileByRank, selectRank } from "../../numeric/statistics/quantile.js";
import type { Slot, Statistic } from "../../problem/problem.js";
import type { InnerSamples } from "../inner-samples.js";
import { countNotes, emptyNoteCounts, type NoteCounts, SOME_INVALID } from "../notes.js";
import { columnOf, validIndexes, validRows } from "../rows.js";
import type { Computation, Frame } from "./computation.js";
import { type Extreme, type InnerEvaluator, searchExtremes } from "./extreme-search.js";
import type { Tail } from "./tail.js";

export interface StatisticsJob {
  statistics: Map<Slot, Statistic>;
  extremes: Extreme[];
  /** For the statistics that are too far out to count. */
  tails: Tail[];
  /** The quantities that make a design. */
  reads: Slot[];
  invalidShare: Slot;
  /** Whether an earlier pass has already written a share for this design. */
  followsLayer: boolean;
  samples: InnerSamples;
  inner: InnerEvaluator;
}

/** Reorders `valid`. */
export function quantileOfParts(
  { invalidAs }: Statistic,
  valid: Float64Array,
  invalidCount: number,
  level: number,
): number {
  const below = invalidAs === 0 ? invalidCount : 0;
  const count = valid.length + (invalidAs === undefined ? 0 : invalidCount);
  return quantileByRank(count, level, (rank) => {
    if (rank < below) return -Infinity;
    return rank - below < valid.length ? selectRank(valid, rank - below) : Infinity;
  });
}

/**
 * `valid` holds the valid samples, the first `sampleCount` of them, and then the valid corners. It is reordered.
 * `searched` is what the search for an extreme has found.
 */
function summarise(
  statistic: Statistic,
  valid: Float64Array,
  sampleCount: number,
  invalidSamples: number,
  searched: number | undefined,
): number {
  const samples = valid.subarray(0, sampleCount);
  switch (statistic.statistic) {
    case "mean":
      return meanOf(momentsOf(samples));
    case "sd": {
      const moments = momentsOf(samples);
      return moments.infiniteCount > 0 ? Infinity : sdOf(moments);
    }
    case "quantile":
      return quantileOfParts(statistic, samples, invalidSamples, statistic.level as number);
    case "probability": {
      let holds = invalidSamples * (statistic.invalidAs ?? 0);
      for (let row = 0; row < sampleCount; row++) holds += samples[row];
      return holds / (sampleCount + invalidSamples);
    }
    case "lowest":
      return withoutCancellationNoise(Math.min(momentsOf(valid).min, searched ?? Infinity));
    case "highest":
      return withoutCancellationNoise(Math.max(momentsOf(valid).max, searched ?? -Infinity));
  }
}

/**
 * Corners and searched points are no sample of the inputs: invalid ones break a limit of 0, but together weigh as one
 * sample at most.
 */
function invalidShareOf(
  { sampleCount, rowCount }: InnerSamples,
  validSamples: number,
  validTotal: number,
  ofSearched: number,
): number {
  const cornerCount = rowCount - sampleCount;
  const ofCorners = cornerCount > 0 ? 1 - (validTotal - validSamples) / cornerCount : 0;
  return Math.max(sampleCount - validSamples, ofCorners || ofSearched) / sampleCount;
}

/** Computes statistics for each row, by evaluating that row's design over the inner samples. */
export function statisticsComputation(job: StatisticsJob, frame: Frame): Computation {
  const { statistics, samples, inner } = job;
  const collected = new Map(
    [...statistics.values()].map(({ of }) => [of, new Float64Array(samples.rowCount)]),
  );
  const rowIndexes = new Int32Array(job.extremes.length > 0 ? samples.rowCount : 0);
  const shares = frame.column(job.invalidShare);

  /** Appends the valid ones of inner rows `from…to` to the `start` collected so far; gives the new number. */
  async function collect(from: number, to: number, start: number, notes: NoteCounts): Promise<number> {
    let filled = start;
    for (let first = from; first < to; first += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, to - first);
      for (const [slot, column] of samples.probabilities)
        inner.probabilities(slot).set(column.subarray(first, first + count));
      await inner.evaluate(count);
      const rows = inner.view(count);
      countNotes(notes, rows.notes);
      const valid = validRows(rows);
      for (const [slot, target] of collected) target.set(columnOf(valid, slot), filled);
      if (rowIndexes.length > 0)
        rowIndexes.set(
          validIndexes(rows).map((index) => first + index),
          filled,
        );
      filled += valid.count;
    }
    return filled;
  }

  async function evaluateDesign(row: number): Promise<void> {
    for (const slot of job.reads) inner.hold(slot, frame.column(slot)[row]);
    const notes = emptyNoteCounts();
    const validSamples = await collect(0, samples.sampleCount, 0, notes);
    const validTotal = await collect(samples.sampleCount, samples.rowCount, validSamples, notes);
    const valuesOf = (slot: Slot): Float64Array =>
      (collected.get(slot) as Float64Array).subarray(0, validTotal);
    const searched =
      job.extremes.length > 0 && validSamples > 0
        ? await searchExtremes(job, { sampleCount: validSamples, indexes: rowIndexes, valuesOf }, notes)
        : undefined;
    shares[row] = Math.max(
      job.followsLayer ? shares[row] : 0,
      invalidShareOf(samples, validSamples, validTotal, searched?.invalidShare ?? 0),
    );
    for (const reason of notes.invalid.keys()) {
      if (validSamples === 0) frame.notes.invalidate(row, reason);
      else frame.notes.caution(row, `${SOME_INVALID}: ${reason}`);
    }
    for (const text of notes.cautions.keys()) frame.notes.caution(row, text);
    for (const [slot, statistic] of statistics) {
      const invalidSamples = samples.sampleCount - validSamples;
      const value = summarise(
        statistic,
        valuesOf(statistic.of),
        validSamples,
        invalidSamples,
        searched?.values.get(slot),
      );
      frame.column(slot)[row] = value;
      if (Number.isNaN(value))
        frame.notes.invalidate(row, `${statistic.statistic}() has no value on these samples`);
    }
    if (validSamples === 0) return;
    // An estimate replaces the count that has just been written.
    for (const tail of job.tails) {
      for (const slot of job.reads) tail.job.inner.hold(slot, frame.column(slot)[row]);
      const column = frame.column(tail.job.slot);
      column[row] = await tail.estimate(column[row]);
    }
  }

  return async (count) => {
    for (let row = 0; row < count; row++) {
      if (frame.notes.codes[row] >= 0) await evaluateDesign(row);
      else for (const slot of [...statistics.keys(), job.invalidShare]) frame.column(slot)[row] = Number.NaN;
    }
  };
}
