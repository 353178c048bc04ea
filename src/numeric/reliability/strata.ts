import { sum } from "simple-statistics";
import { sobolSampler } from "../sampling/sobol-sequence.js";
import { partOf, type View } from "./band.js";
import type { AskSamples, NormalPoint, Sample } from "./limit-state.js";
import { drawFrom, EXTRA_DIMENSIONS, type Mixture, weigher } from "./mixture.js";
import { REPLICATES } from "./weight-tally.js";

/** This share of the samples is dealt out evenly, in case a rough probability is wrong. */
const EVEN_SHARE = 0.2;

/** A part of the space that is sampled by itself. */
export interface Stratum {
  view: View;
  mixture: Mixture;
  /** Roughly, of failing in it. */
  probability: number;
}

/** Draws batch after batch, of which each by itself gives an estimate without bias. */
export class StratifiedSampler {
  private readonly sources;

  constructor(strata: Stratum[], key: string, dimensions: number) {
    const total = sum(strata.map(({ probability }) => probability));
    this.sources = strata.map(({ view, mixture, probability }, index) => ({
      view,
      mixture,
      weightOf: mixture.length === 1 ? () => 1 : weigher(mixture),
      share:
        EVEN_SHARE / strata.length + (1 - EVEN_SHARE) * (total > 0 ? probability / total : 1 / strata.length),
      samplers: Array.from({ length: REPLICATES }, (_, replicate) =>
        sobolSampler(`${key}/sample ${index * REPLICATES + replicate}`, dimensions + EXTRA_DIMENSIONS),
      ),
      done: 0,
    }));
  }

  /** About `count` samples of each replicate, one replicate after the other. */
  *draw(count: number): AskSamples<{ samples: Sample[]; weightOf: (point: NormalPoint) => number }> {
    const counts = this.sources.map(({ share }) => Math.max(1, Math.round(share * count)));
    const replicates = Array.from({ length: REPLICATES }, (): Sample[] => []);
    const weights = new Map<NormalPoint, number>();
    for (const [index, source] of this.sources.entries()) {
      const { view, mixture, weightOf, samplers, done } = source;
      const own = counts[index];
      const samples = yield* view(samplers.flatMap((sampler) => drawFrom(mixture, sampler, done, own)));
      source.done += own;
      if (counts.length === 1) return { samples, weightOf };
      for (const [row, sample] of samples.entries()) {
        const { point } = partOf(sample);
        weights.set(point, ((sample.weight ?? 1) * weightOf(sample.point) * sum(counts)) / own);
        replicates[Math.floor(row / own)].push({ ...sample, point, outer: undefined });
      }
    }
    return { samples: replicates.flat(), weightOf: (point) => weights.get(point) ?? 0 };
  }
}
