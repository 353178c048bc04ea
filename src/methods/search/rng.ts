import { fastNormalQuantile } from "../../numeric/probability/normal.js";
import { type RandomStream, randomStream } from "../../numeric/sampling/random.js";

/** The random choices of an evolutionary search. */
export class Rng {
  private readonly stream: RandomStream;

  constructor(seed: number, purpose: string) {
    this.stream = randomStream(seed, purpose);
  }

  /** On the open interval (0, 1). */
  uniform(): number {
    return ((this.stream.int32() >>> 0) + 0.5) * 2 ** -32;
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  /** A whole number from 0 to `count` − 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  pick<Item>(items: Item[]): Item {
    return items[this.below(items.length)];
  }

  normal(mean: number, sd: number): number {
    return mean + sd * fastNormalQuantile(this.uniform());
  }

  cauchy(median: number, scale: number): number {
    return median + scale * Math.tan(Math.PI * (this.uniform() - 0.5));
  }
}
