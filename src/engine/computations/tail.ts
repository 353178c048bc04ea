import { drive } from "../../numeric/ask-tell.js";
import { normalCdf, normalQuantile } from "../../numeric/probability/normal.js";
import type { Centre } from "../../numeric/reliability/centres.js";
import { findCentres } from "../../numeric/reliability/centres.js";
import type { NormalPoint } from "../../numeric/reliability/limit-state.js";
import { normalPoint, scaled } from "../../numeric/reliability/limit-state.js";
import type { PointColumns } from "../../numeric/reliability/shifted-samples.js";
import { meanOfRows, ShiftedSamples } from "../../numeric/reliability/shifted-samples.js";
import { randomStream } from "../../numeric/sampling/random.js";
import { BLOCK_ROWS } from "../../numeric/sampling/unit-sampler.js";
import { wilsonInterval } from "../../numeric/statistics/interval.js";
import { weightedQuantile } from "../../numeric/statistics/quantile.js";
import { norm, sumOf } from "../../numeric/sums.js";
import type { FailureMode } from "../../problem/failure-modes.js";
import { failureModes, failureOfCondition } from "../../problem/failure-modes.js";
import { tailOf } from "../../problem/far-statistics.js";
import { constant, operation, read } from "../../problem/formulas.js";
import type { Formula, Slot, Statistic } from "../../problem/problem.js";
import { correlateScores } from "../draws.js";
import { limitStateOf, samplesOf, valuesOf } from "../limit-state.js";
import type { Columns, Rows } from "../rows.js";
import { columnOf, columnsFrom, joinRows, sliceRows } from "../rows.js";
import type { InnerEvaluator } from "./extreme-search.js";

/** With so many inner samples on its rarer side, or such a share, a count of a probability will do. */
const ENOUGH = { failures: 30, share: 0.2 };
/** Beyond this β, no limit needs more than the first-order figure. */
const FAR = 9;
const SAMPLES = { least: 64, most: 16_384 };
/** A probe for every so many samples, with its scatter exaggerated by these factors in turn. */
const SAMPLES_PER_PROBE = 12;
const EXAGGERATIONS = [2, 3, 4];
/** A rough centre moves to the mean of its failing samples this often. */
const REFITS = 3;
/** The first pass reaches from the counted quantile out to about the right place, and the second samples there. */
const QUANTILE_PASSES = 2;
/** A search ends on its limit. So that the final check can confirm it there, a tail is taken to be this much larger. */
const ROOM = 1.02;

/** The parts in one tail of a statistic. */
export interface TailEvent {
  /** Holds for a part in the tail. */
  failure: Formula;
  includesInvalid: boolean;
}

/** The parts for which a probability's condition has the value `failing`. */
export function conditionEvent({ of, invalidAs = 0 }: Statistic, failing: boolean): TailEvent {
  return { failure: failureOfCondition(of, failing), includesInvalid: invalidAs === Number(failing) };
}

/** The parts that lie further out than `threshold`, on the side of a quantile. */
export function beyondEvent({ of, level = 0, invalidAs }: Statistic, threshold: number): TailEvent {
  const isLower = level < 0.5;
  const failure = operation(isLower ? "less" : "greater", read(of), constant(threshold));
  return { failure, includesInvalid: invalidAs === Number(!isLower) };
}

/** The events that may be asked about, for the quantities that they read. */
export function eventsOf(statistic: Statistic): TailEvent[] {
  if (statistic.statistic === "quantile") return [beyondEvent(statistic, 0)];
  return [conditionEvent(statistic, true), conditionEvent(statistic, false)];
}

/** A quantile's operand in some rows. An invalid one lies beyond all others, on the side that it counts for. */
export function operandIn(rows: Rows, statistic: Statistic): Float64Array {
  const { includesInvalid } = beyondEvent(statistic, 0);
  const outwards = (statistic.level as number) < 0.5 ? -Infinity : Infinity;
  const ofInvalid = includesInvalid ? outwards : -outwards;
  return columnOf(rows, statistic.of).map((value, row) => (rows.notes.codes[row] < 0 ? ofInvalid : value));
}

function failuresIn(rows: Rows, { failure, includesInvalid }: TailEvent): Uint8Array {
  const values = valuesOf(failure, rows);
  const fails = new Uint8Array(rows.count);
  for (let row = 0; row < rows.count; row++)
    fails[row] = Number(rows.notes.codes[row] < 0 ? includesInvalid : values[row] === 1);
  return fails;
}

export interface TailJob {
  slot: Slot;
  statistic: Statistic;
  /** The inputs that `inner` takes scores of. */
  drawn: Slot[];
  inner: InnerEvaluator;
  /** Of the inner samples. */
  count: number;
  key: string;
}

/** Estimates for design after design a probability or a quantile that is too far out to count. */
export class Tail {
  private readonly size: number;
  private readonly probes: NormalPoint[];
  private readonly samplesByCount = new Map<number, ShiftedSamples>();
  private readonly modesBySide = new Map<boolean, FailureMode[]>();

  constructor(readonly job: TailJob) {
    this.size = Math.min(SAMPLES.most, Math.max(SAMPLES.least, 2 ** Math.ceil(Math.log2(job.count))));
    const stream = randomStream(job.key, "probes");
    this.probes = Array.from({ length: Math.ceil(this.size / SAMPLES_PER_PROBE) }, (_, index) =>
      normalPoint(stream, job.drawn.length, EXAGGERATIONS[index % EXAGGERATIONS.length]),
    );
  }

  /** The statistic at the design that `inner` holds, from its value on the inner samples. */
  async estimate(counted: number): Promise<number> {
    if (this.job.statistic.statistic === "quantile") return this.quantile(counted);
    return counted <= 0.5 ? this.share(counted, true) : 1 - (await this.share(1 - counted, false));
  }

  private async share(counted: number, failing: boolean): Promise<number> {
    const { statistic, count } = this.job;
    const failures = Math.round(counted * count);
    if (failures >= ENOUGH.failures || counted >= ENOUGH.share) return counted;
    const event = conditionEvent(statistic, failing);
    const modes = this.modesBySide.get(failing) ?? this.modesOf(event);
    this.modesBySide.set(failing, modes);
    const centres = await this.centres(event, modes);
    if (centres.length === 0) return counted;
    const distance = norm(centres[0].point);
    const least = failures > 1 ? wilsonInterval(failures, count).low / 2 : 0;
    if (distance > FAR && !centres.some(({ isRough }) => isRough))
      return Math.max(least, normalCdf(-distance));
    return Math.min(1, Math.max(least, ROOM * sumOf(await this.weightsAround(centres, event))));
  }

  private async quantile(counted: number): Promise<number> {
    const { statistic } = this.job;
    const level = statistic.level as number;
    const share = tailOf(level) / ROOM;
    let threshold = counted;
    for (let pass = 0; pass < QUANTILE_PASSES && Number.isFinite(threshold); pass++) {
      const event = beyondEvent(statistic, threshold);
      const centres = await this.centres(event, this.modesOf(event));
      if (centres.length === 0) break;
      const stretch = pass === 0 ? -normalQuantile(share) / norm(centres[0].point) : 1;
      const points = centres.map(({ point }) => scaled(point, stretch));
      const { rows, weigh } = await this.sampleAround(points);
      const weights = weigh(new Uint8Array(rows.count).fill(1));
      threshold = weightedQuantile(operandIn(rows, statistic), weights, share, level < 0.5);
    }
    return threshold;
  }

  private modesOf({ failure }: TailEvent): FailureMode[] {
    return failureModes(this.job.inner.problem, [failure], this.job.drawn);
  }

  private centres(event: TailEvent, modes: FailureMode[]): Promise<Centre[]> {
    const { drawn } = this.job;
    const search = findCentres(limitStateOf(modes, drawn), this.probes, 4 * this.size + 20 * drawn.length);
    return drive(search, async (points) => {
      const rows = await this.evaluate(columnsFrom(drawn, points), points.length);
      const fails = failuresIn(rows, event);
      return samplesOf(points, rows, modes, (row) => fails[row] === 1);
    });
  }

  /** Many centres get fewer samples each. Two planes, as at the two ends of a range, need no more than one. */
  private samplesFor(centreCount: number): ShiftedSamples {
    const { drawn, key } = this.job;
    const divisor = centreCount === 2 ? 2 : 2 ** Math.max(0, Math.floor(Math.log2(centreCount)) - 1);
    const count = Math.max(SAMPLES.least, this.size / divisor);
    const samples = this.samplesByCount.get(count) ?? new ShiftedSamples(key, drawn.length, count);
    this.samplesByCount.set(count, samples);
    return samples;
  }

  private async sampleAround(
    points: NormalPoint[],
  ): Promise<{ rows: Rows; columns: PointColumns; weigh(fails: Uint8Array): Float64Array }> {
    const samples = this.samplesFor(points.length);
    const columns = samples.around(points);
    const scores = new Map(this.job.drawn.map((slot, dimension) => [slot, columns[dimension]]));
    const rows = await this.evaluate(scores, samples.count * points.length);
    return { rows, columns, weigh: (fails) => samples.weightsOf(points, columns, fails) };
  }

  private async weightsAround(centres: Centre[], event: TailEvent): Promise<Float64Array> {
    let points = centres.map(({ point }) => point);
    for (let refits = centres.some(({ isRough }) => isRough) ? REFITS : 0; ; refits--) {
      const { rows, columns, weigh } = await this.sampleAround(points);
      const weights = weigh(failuresIn(rows, event));
      if (refits === 0) return weights;
      const count = rows.count / points.length;
      points = points.map((point, index) => {
        const mean =
          centres[index].isRough && meanOfRows(columns, weights, index * count, (index + 1) * count);
        return mean || point;
      });
    }
  }

  /** The rows of a single block are not copied, and hold only until the next call. */
  private async evaluate(independent: Columns, total: number): Promise<Rows> {
    const { inner, drawn } = this.job;
    const scores = correlateScores(inner.problem, independent, total);
    const parts: Rows[] = [];
    for (let first = 0; first < total; first += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, total - first);
      for (const slot of drawn)
        inner.probabilities(slot).set((scores.get(slot) as Float64Array).subarray(first, first + count));
      await inner.evaluate(count);
      parts.push(count === total ? inner.view(count) : sliceRows(inner.view(count), 0, count));
    }
    return joinRows(parts);
  }
}
