// Finds failure regions without any slope: scatter is exaggerated until parts fail, and those then walk inwards.

import type { RandomStream } from "../sampling/random.js";
import { type AskSamples, failingPoints, type NormalPoint, normalPoint, stepFrom } from "./limit-state.js";
import { centredComponent, weigher } from "./mixture.js";

const EXAGGERATIONS = [1.5, 2, 2.5, 3.2, 4];
const WANTED_ACCEPTANCE = 0.3;
/** A walk has forgotten its start after these shares of its steps. */
const KEPT_AT = [0.7, 0.85, 1];

/** The more inputs, the more exaggeration there is to lose. */
export function walkSteps(dimensions: number): number {
  return Math.min(220, 80 + Math.round(1.2 * dimensions));
}

/** Failing points, those of the least exaggeration first. The likelier a region, the more of the early ones lie in it. */
export function* scaledSigmaSampling(
  dimensions: number,
  budget: number,
  stream: RandomStream,
): AskSamples<{ points: NormalPoint[]; weights: number[] }> {
  const count = Math.floor(budget / EXAGGERATIONS.length);
  const samples = yield EXAGGERATIONS.flatMap((sd) =>
    Array.from({ length: count }, () => normalPoint(stream, dimensions, sd)),
  );
  const points = failingPoints(samples);
  const mixture = EXAGGERATIONS.map((sd) => centredComponent(dimensions, sd, 1 / EXAGGERATIONS.length));
  return { points, weights: points.map(weigher(mixture)) };
}

/** Each start takes random steps that never leave the failure region. Gives a few late points of each walk. */
export function* walkInwards(starts: NormalPoint[], stream: RandomStream): AskSamples<NormalPoint[][]> {
  const walkers = starts.map((point) => ({ point, size: 0.5, kept: [] as NormalPoint[] }));
  const steps = walkSteps(starts[0]?.length ?? 0);
  const keptSteps = KEPT_AT.map((share) => Math.round(share * steps));
  for (let step = 1; step <= steps && walkers.length > 0; step++) {
    const samples = yield walkers.map(({ point, size }) => stepFrom(point, size, stream));
    for (const [index, walker] of walkers.entries()) {
      const { fails, point } = samples[index];
      if (fails) walker.point = point;
      walker.size = Math.min(0.9, walker.size * Math.exp(0.25 * (Number(fails) - WANTED_ACCEPTANCE)));
      if (keptSteps.includes(step)) walker.kept.push(walker.point);
    }
  }
  return walkers.map(({ kept }) => kept);
}
