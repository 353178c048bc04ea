// Subset simulation (Au and Beck, 2001): the worst fifth of a population breeds the next, until enough of it fails.

import type { RandomStream } from "../sampling/random.js";
import { type Asking, failingPoints, type Point, stepFrom, type Trial } from "./limit-state.js";

const CHAIN_LENGTH = 5;
/** Papaioannou et al. (2015). */
const BEST_ACCEPTANCE = 0.44;
const RAREST = 1e-14;

export interface Descent {
  /** Spread about as the failing parts are, but far from independent. */
  failing: Point[];
  /** A rough probability of failing, or where none failed, of the last level. */
  probability: number;
  /** The standard error of its logarithm. */
  logError: number;
}

/** How near a trial is to failing. Each margin counts in units of its own spread, so that no unit hides another. */
function nearnessFrom(population: Trial[]): (trial: Trial) => number {
  const spreads = population[0].margins.map((_, mode) => {
    const values = Float64Array.from(population, ({ margins }) => margins[mode]).filter(Number.isFinite);
    values.sort();
    const [low, middle, high] = [0.05, 0.5, 0.95].map((level) => values[Math.floor(level * values.length)]);
    return middle - low || high - low || Math.abs(middle) / 10 || 1;
  });
  return ({ fails, margins }) => {
    if (fails) return -Infinity;
    let least = Number.MAX_VALUE;
    for (const [mode, margin] of margins.entries()) {
      if (margin / spreads[mode] < least) least = margin / spreads[mode];
    }
    return least;
  };
}

/** The bound of the next level. Undefined on a plateau, where no trial is nearer to failing than the others. */
function nextBound(values: number[]): number | undefined {
  const sorted = values.toSorted((a, b) => a - b || 0);
  const bound = sorted[Math.ceil(sorted.length / CHAIN_LENGTH) - 1];
  const highest = sorted[sorted.length - 1];
  return bound < highest ? bound : sorted.findLast((value) => value < highest);
}

/** `pilot` is a plain sample. Each level has `size` trials. */
export function* descend(
  pilot: Trial[],
  size: number,
  budget: number,
  stream: RandomStream,
): Asking<Descent> {
  const nearness = nearnessFrom(pilot);
  const chainCount = Math.ceil(size / CHAIN_LENGTH);
  let population = pilot;
  let [probability, logVariance, stepSize] = [1, 0, 0.7];
  const narrowTo = (kept: number): void => {
    probability *= kept / population.length;
    // Links of a chain are alike, which about triples the variance.
    logVariance += 3 * (1 / kept - 1 / population.length);
  };
  for (let left = budget; left >= chainCount * CHAIN_LENGTH && probability > RAREST; ) {
    const bound = nextBound(population.map(nearness));
    const failingCount = population.filter(({ fails }) => fails).length;
    if (bound === undefined || failingCount * CHAIN_LENGTH >= population.length) break;
    const seeds = population.filter((trial) => nearness(trial) <= bound);
    narrowTo(seeds.length);
    let chains = Array.from({ length: chainCount }, () => seeds[Math.floor(stream.double() * seeds.length)]);
    if (seeds.length === chainCount) chains = seeds;
    population = [];
    for (let link = 0; link < CHAIN_LENGTH; link++) {
      const tried = yield chains.map(({ point }) => stepFrom(point, stepSize, stream));
      chains = chains.map((last, chain) => (nearness(tried[chain]) <= bound ? tried[chain] : last));
      const acceptance = chains.filter((trial, chain) => trial === tried[chain]).length / chainCount;
      stepSize = Math.min(1, stepSize * Math.exp((acceptance - BEST_ACCEPTANCE) / 2));
      population.push(...chains);
      left -= chainCount;
    }
  }
  const failing = failingPoints(population);
  if (failing.length > 0) narrowTo(failing.length);
  return { failing, probability, logError: Math.sqrt(logVariance) };
}
