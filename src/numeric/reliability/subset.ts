// Subset simulation (Au and Beck, 2001): a small probability is a product of conditional ones of 1/5 each. The fifth of
// a level that is nearest to failing seeds the Markov chains of the next conditional level, until enough samples fail.

import type { RandomStream } from "../sampling/random.js";
import { type AskSamples, failingPoints, type NormalPoint, type Sample, stepFrom } from "./limit-state.js";

const CHAIN_LENGTH = 5;
/** Papaioannou et al. (2015). */
const BEST_ACCEPTANCE = 0.44;
const RAREST = 1e-14;

export interface SubsetEstimate {
  /** Spread about as the failing parts are, but far from independent. */
  failing: NormalPoint[];
  /** A rough probability of failing, or where none failed, of the last level. */
  probability: number;
  /** The standard error of its logarithm. */
  logError: number;
}

/** How near a sample is to failing. Each margin counts in units of its own spread, so that no unit hides another. */
function performanceFunction(level: Sample[]): (sample: Sample) => number {
  const spreads = level[0].margins.map((_, mode) => {
    const values = Float64Array.from(level, ({ margins }) => margins[mode]).filter(Number.isFinite);
    values.sort();
    const [low, middle, high] = [0.05, 0.5, 0.95].map((share) => values[Math.floor(share * values.length)]);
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

/** The intermediate threshold of the next level. Undefined on a plateau, where no sample is nearer to failing than the others. */
function nextThreshold(values: number[]): number | undefined {
  const sorted = values.toSorted((a, b) => a - b || 0);
  const threshold = sorted[Math.ceil(sorted.length / CHAIN_LENGTH) - 1];
  const highest = sorted[sorted.length - 1];
  return threshold < highest ? threshold : sorted.findLast((value) => value < highest);
}

/** `pilot` is a plain sample. Each level has `size` samples. */
export function* subsetSimulation(
  pilot: Sample[],
  size: number,
  budget: number,
  stream: RandomStream,
): AskSamples<SubsetEstimate> {
  const performance = performanceFunction(pilot);
  const chainCount = Math.ceil(size / CHAIN_LENGTH);
  let level = pilot;
  let [probability, logVariance, stepSize] = [1, 0, 0.7];
  const conditionOn = (kept: number): void => {
    probability *= kept / level.length;
    // Links of a chain are alike, which about triples the variance.
    logVariance += 3 * (1 / kept - 1 / level.length);
  };
  for (let left = budget; left >= chainCount * CHAIN_LENGTH && probability > RAREST; ) {
    const threshold = nextThreshold(level.map(performance));
    const failingCount = level.filter(({ fails }) => fails).length;
    if (threshold === undefined || failingCount * CHAIN_LENGTH >= level.length) break;
    const seeds = level.filter((sample) => performance(sample) <= threshold);
    conditionOn(seeds.length);
    let chains = Array.from({ length: chainCount }, () => seeds[Math.floor(stream.double() * seeds.length)]);
    if (seeds.length === chainCount) chains = seeds;
    level = [];
    for (let link = 0; link < CHAIN_LENGTH; link++) {
      const tried = yield chains.map(({ point }) => stepFrom(point, stepSize, stream));
      chains = chains.map((last, chain) => (performance(tried[chain]) <= threshold ? tried[chain] : last));
      const acceptance = chains.filter((sample, chain) => sample === tried[chain]).length / chainCount;
      stepSize = Math.min(1, stepSize * Math.exp((acceptance - BEST_ACCEPTANCE) / 2));
      level.push(...chains);
      left -= chainCount;
    }
  }
  const failing = failingPoints(level);
  if (failing.length > 0) conditionOn(failing.length);
  return { failing, probability, logError: Math.sqrt(logVariance) };
}
