// Estimates from samples that are aimed at the tails, where plain ones seldom fall.

import type { TailEvent } from "../../engine/computations/tail.js";
import { beyondEvent, conditionEvent, operandIn } from "../../engine/computations/tail.js";
import type { Engine } from "../../engine/engine.js";
import { partsAt } from "../../engine/evaluate-task.js";
import { columnOf, validIndexes } from "../../engine/rows.js";
import type { Sighting } from "../../findings/outcome.js";
import type { NormalPoint } from "../../numeric/reliability/limit-state.js";
import { scaled } from "../../numeric/reliability/limit-state.js";
import type { Component } from "../../numeric/reliability/mixture.js";
import {
  centredComponent,
  drawFrom,
  EXTRA_DIMENSIONS,
  weigher,
  withTotalShare,
} from "../../numeric/reliability/mixture.js";
import { sobolSampler } from "../../numeric/sampling/sobol-sequence.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import { complementary } from "../../numeric/statistics/interval.js";
import { momentsOf } from "../../numeric/statistics/moments.js";
import { weightedQuantile } from "../../numeric/statistics/quantile.js";
import {
  sdFromVariance,
  squaredDeviations,
  weightedMeanEstimate,
} from "../../numeric/statistics/sample-estimates.js";
import { addInto, gather, norm, sumOf } from "../../numeric/sums.js";
import { inputsBehind } from "../../problem/failure-modes.js";
import { tailOf } from "../../problem/far-statistics.js";
import type { Slot } from "../../problem/problem.js";
import { slotsOfKind, statisticAt } from "../../problem/queries.js";
import type { FailureQuestion, FailureResult } from "../sampling/rare-failure.js";
import { DOUBT_TEXTS, estimateFailure } from "../sampling/rare-failure.js";

/** The relative standard error at which the estimate of a tail stops. */
const PRECISION = 0.005;
const MOST_PASSES = 3;
/** The error of the share beyond a threshold stands for that of a quantile whose share is within this factor of it. */
const NEAR = 1.5;
/** The plain half keeps every weight below 2. */
const SPREADS = [
  { sd: 1, share: 0.5 },
  { sd: 2, share: 0.25 },
  { sd: 3.5, share: 0.25 },
];
/** A part this unlikely may have any value. */
const NEGLIGIBLE_WEIGHT = 1e-15;
/** The variance is not known yet while one sample makes more than this share of it. */
const DOMINANT = 0.01;
/** The most numbers that the points of one pass may hold. */
const MOST_CELLS = 2 ** 21;

function estimateEvent(
  engine: Engine,
  slot: Slot,
  { failure, includesInvalid }: TailEvent,
  more: Partial<FailureQuestion> & { budget: number },
): Promise<FailureResult> {
  const inputs = slotsOfKind(engine.problem, "uncertain");
  const question = { causes: [[failure]], includesInvalid, inputs, precision: PRECISION };
  return estimateFailure(engine, { ...question, purpose: `fresh/tail ${slot}`, ...more });
}

function sightingOf(slot: Slot, estimate: Estimate, { doubt }: FailureResult): Sighting {
  const text =
    doubt &&
    `${DOUBT_TEXTS[doubt]}, so the interval is widened. Add a reliability step with more maxEvaluations.`;
  return { slot, ...estimate, samples: 0, isAimed: true, doubt: text };
}

async function rareProbability(engine: Engine, { slot, value }: Sighting, budget: number): Promise<Sighting> {
  const isRare = value <= 0.5;
  const event = conditionEvent(statisticAt(engine.problem, slot), isRare);
  const answer = await estimateEvent(engine, slot, event, { budget });
  return sightingOf(slot, isRare ? answer.failure : complementary(answer.failure), answer);
}

/** Samples the parts beyond a threshold, and moves that to the quantile which they show, until the two agree. */
async function farQuantile(engine: Engine, plain: Sighting, budget: number): Promise<Sighting> {
  const { slot } = plain;
  const statistic = statisticAt(engine.problem, slot);
  const isLower = (statistic.level as number) < 0.5;
  const share = tailOf(statistic.level as number);
  const between = (value: number, outer: number, inner: number): Estimate =>
    isLower ? { value, low: outer, high: inner } : { value, low: inner, high: outer };
  let threshold = plain.value;
  if (!Number.isFinite(plain.high - plain.low)) {
    const inner = { count: engine.problem.innerSamples, purpose: "inner", estimatesAll: true };
    threshold =
      (await engine.evaluate({ count: 1, wanted: [slot], inner })).values.get(slot)?.[0] ?? threshold;
  }
  for (let pass = 1; ; pass++) {
    const [values, weights]: number[][] = [[], []];
    const answer = await estimateEvent(engine, slot, beyondEvent(statistic, threshold), {
      budget,
      valuesIn: (rows) => operandIn(rows, statistic),
      onSamples(samples, weightOf) {
        for (const { value, point } of samples) {
          values.push(value as number);
          weights.push(weightOf(point));
        }
      },
    });
    const { value, low, high } = answer.failure;
    const at = (beyond: number): number => weightedQuantile(values, weights, beyond * values.length, isLower);
    const next = at(share);
    if (value < NEAR * share && value > share / NEAR)
      return sightingOf(slot, between(next, at((share * value) / high), at((share * value) / low)), answer);
    if (pass === MOST_PASSES || next === threshold || !Number.isFinite(next)) {
      // As where many parts have the very same value: the threshold is a bound if few enough lie beyond it.
      const unbounded = isLower ? -Infinity : Infinity;
      const estimate = between(
        threshold,
        high <= share ? threshold : unbounded,
        isLower ? plain.high : plain.low,
      );
      return sightingOf(slot, estimate, answer);
    }
    threshold = next;
  }
}

/** `plain` is what plain samples have shown of a probability or a quantile. */
export function estimateTail(engine: Engine, plain: Sighting, budget: number): Promise<Sighting> {
  const isQuantile = statisticAt(engine.problem, plain.slot).statistic === "quantile";
  return isQuantile ? farQuantile(engine, plain, budget) : rareProbability(engine, plain, budget);
}

/** Components towards the parts that make most of the variance, if a few make it. `terms` are their shares in it. */
function componentsFor(points: NormalPoint[], terms: Float64Array): Component[] {
  const total = sumOf(terms);
  if (!(momentsOf(terms).max > DOMINANT * total)) return [];
  const centre = new Float64Array(points[0].length);
  for (const [row, point] of points.entries()) addInto(centre, point, terms[row] / total);
  const distance = norm(centre);
  const direction = scaled(centre, 1 / distance);
  return [distance / 2, distance].map((place) => ({
    share: 1,
    direction,
    centre: place,
    along: 1.5,
    across: 1,
  }));
}

/**
 * Means and standard deviations by defensive importance sampling (Hesterberg, 1995). A few parts far out can make most of
 * a mean, as of a high power of a load, and plain samples then seem sure of a value that is too low.
 */
export async function estimateMoments(engine: Engine, slots: Slot[], samples: number): Promise<Sighting[]> {
  const { problem } = engine;
  const wanted = [...new Set(slots.map((slot) => statisticAt(problem, slot).of))];
  const drawn = inputsBehind(problem, wanted, slotsOfKind(problem, "uncertain"));
  const count = Math.min(samples, Math.ceil(MOST_CELLS / (drawn.length + 8)));
  const usual = SPREADS.map(({ sd, share }) => centredComponent(drawn.length, sd, share));
  let mixture = usual;
  for (let pass = 1; ; pass++) {
    const sampler = sobolSampler(`${problem.seed}/fresh/moments ${pass}`, drawn.length + EXTRA_DIMENSIONS);
    const all = drawFrom(mixture, sampler, 0, count);
    const rows = await engine.evaluateAll(partsAt(drawn, all, wanted));
    const allWeights = Float64Array.from(all, weigher(mixture));
    const kept = validIndexes(rows).filter((row) => allWeights[row] > NEGLIGIBLE_WEIGHT);
    const [points, weights] = [Array.from(kept, (row) => all[row]), gather(allWeights, kept)];
    const aimed: Component[] = [];
    const sightings = slots.map((slot): Sighting => {
      const { statistic, of } = statisticAt(problem, slot);
      const values = gather(columnOf(rows, of), kept);
      const mean = weightedMeanEstimate(values, weights);
      const squares = squaredDeviations(values, mean.value);
      aimed.push(
        ...componentsFor(
          points,
          squares.map((square, row) => square * weights[row]),
        ),
      );
      const estimate = statistic === "mean" ? mean : sdFromVariance(weightedMeanEstimate(squares, weights));
      return { slot, ...estimate, samples: count, isAimed: true };
    });
    if (aimed.length === 0 || pass === MOST_PASSES) return sightings;
    mixture = [...withTotalShare(usual, 0.6), ...withTotalShare(aimed, 0.4)];
  }
}
