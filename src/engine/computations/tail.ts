import { normalCdf } from "../../numeric/probability/normal.js";
import { type Centre, findCentres } from "../../numeric/reliability/centres.js";
import { lengthOf, normalPoint, type Point, type Trial } from "../../numeric/reliability/limit-state.js";
import { meanOfRows, ShiftedSamples, totalOf } from "../../numeric/reliability/shifted-samples.js";
import { randomStream } from "../../numeric/sampling/random.js";
import { BLOCK_ROWS } from "../../numeric/sampling/unit-sampler.js";
import { wilsonInterval } from "../../numeric/statistics/interval.js";
import type { FailureMode } from "../../problem/failure-modes.js";
import type { Slot } from "../../problem/problem.js";
import type { RareProbability } from "../../problem/rare-limits.js";
import { correlateScores } from "../draws.js";
import { type Columns, columnOf, joinRows, type Rows, sliceRows } from "../rows.js";
import { limitStateOf, scoreColumns, trialsOf } from "../trials.js";
import type { InnerEvaluator } from "./extreme-search.js";

/** With so many failures among the inner samples, or such a share, the design is far from its limit and a count will do. */
const ENOUGH = { failures: 30, share: 0.2 };
/** Beyond this β, no limit needs more than the first-order figure. */
const FAR = 9;
const SAMPLES = { least: 64, most: 16_384 };
/** A probe for every so many samples, with its scatter exaggerated by these factors in turn. */
const SAMPLES_PER_PROBE = 12;
const EXAGGERATIONS = [2, 3, 4];
/** A rough centre moves to the mean of its failing samples this often. */
const REFITS = 3;
/** A search ends on its limit. So that the final check can confirm it there, the estimate errs on the safe side. */
const ROOM = { share: 0.015, standardErrors: 2 };

export interface TailJob extends RareProbability {
  /** The inputs that `inner` takes scores of. */
  drawn: Slot[];
  modes: FailureMode[];
  inner: InnerEvaluator;
  key: string;
}

/** Estimates for design after design how often a part fails, where that is too rare to count. */
export class Tail {
  private readonly size: number;
  private readonly probes: Point[];
  private readonly samplesByCount = new Map<number, ShiftedSamples>();

  constructor(readonly job: TailJob) {
    const { innerSamples } = job.inner.problem;
    this.size = Math.min(SAMPLES.most, Math.max(SAMPLES.least, 2 ** Math.ceil(Math.log2(innerSamples))));
    const stream = randomStream(job.key, "probes");
    this.probes = Array.from({ length: Math.ceil(this.size / SAMPLES_PER_PROBE) }, (_, index) =>
      normalPoint(stream, job.drawn.length, EXAGGERATIONS[index % EXAGGERATIONS.length]),
    );
  }

  /** The share that fails at the design that `inner` holds, where `failures` of `count` inner samples do. */
  async share(failures: number, count: number): Promise<number> {
    const counted = failures / count;
    if (failures >= ENOUGH.failures || counted >= ENOUGH.share) return counted;
    const centres = await this.centres();
    if (centres.length === 0) return counted;
    const distance = lengthOf(centres[0].point);
    const least = failures > 1 ? wilsonInterval(failures, count).low / 2 : 0;
    if (distance > FAR && !centres.some(({ isRough }) => isRough))
      return Math.max(least, normalCdf(-distance));
    const { probability, error } = totalOf(await this.weightsAround(centres));
    const safe = probability * (1 + ROOM.share) + ROOM.standardErrors * error;
    return Math.min(1, Math.max(least, safe));
  }

  private async centres(): Promise<Centre[]> {
    const { drawn, modes } = this.job;
    const search = findCentres(limitStateOf(modes, drawn), this.probes, 4 * this.size + 20 * drawn.length);
    let next = search.next();
    while (!next.done) next = search.next(await this.attempt(next.value));
    return next.value;
  }

  private async attempt(points: Point[]): Promise<Trial[]> {
    const rows = await this.evaluate(scoreColumns(this.job.drawn, points), points.length);
    const fails = this.failuresIn(rows);
    return trialsOf(points, rows, this.job.modes, (row) => fails[row] === 1);
  }

  /** Many centres get fewer samples each. Two planes, as at the two ends of a range, need no more than one. */
  private samplesFor(centres: Centre[]): ShiftedSamples {
    const { drawn, key } = this.job;
    const divisor = centres.length === 2 ? 2 : 2 ** Math.max(0, Math.floor(Math.log2(centres.length)) - 1);
    const count = Math.max(SAMPLES.least, this.size / divisor);
    const samples = this.samplesByCount.get(count) ?? new ShiftedSamples(key, drawn.length, count);
    this.samplesByCount.set(count, samples);
    return samples;
  }

  private async weightsAround(centres: Centre[]): Promise<Float64Array> {
    const samples = this.samplesFor(centres);
    const { count } = samples;
    let points = centres.map(({ point }) => point);
    for (let refits = centres.some(({ isRough }) => isRough) ? REFITS : 0; ; refits--) {
      const columns = samples.around(points);
      const scores = new Map(this.job.drawn.map((slot, dimension) => [slot, columns[dimension]]));
      const fails = this.failuresIn(await this.evaluate(scores, count * points.length));
      const weights = samples.weightsOf(points, columns, fails);
      if (refits === 0) return weights;
      points = points.map((point, index) => {
        const mean =
          centres[index].isRough && meanOfRows(columns, weights, index * count, (index + 1) * count);
        return mean || point;
      });
    }
  }

  private failuresIn(rows: Rows): Uint8Array {
    const values = columnOf(rows, this.job.condition);
    const failing = Number(this.job.failing);
    const fails = new Uint8Array(rows.count);
    for (let row = 0; row < rows.count; row++)
      fails[row] = Number(rows.notes.codes[row] < 0 || values[row] === failing);
    return fails;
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
