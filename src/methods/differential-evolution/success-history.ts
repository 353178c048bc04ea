import type { Rng } from "../search/rng.js";

/** How one trial is made: the length of its step, and the share of the variables that take it. */
export interface Controls {
  scale: number;
  crossoverRate: number;
}

export interface Success extends Controls {
  /** Any positive measure of the gain. */
  weight: number;
}

const MEMORIES = 6;
const SPREAD = 0.1;

/** The Lehmer mean leans to large values, which offsets the easy, small gains of short steps. */
function lehmerMean(successes: Success[], key: keyof Controls): number {
  let squares = 0;
  let sum = 0;
  for (const success of successes) {
    squares += success.weight * success[key] ** 2;
    sum += success.weight * success[key];
  }
  return sum > 0 ? squares / sum : 0;
}

/** Draws the controls near those that succeeded in the last generations (Tanabe and Fukunaga, 2013). */
export class SuccessHistory {
  /** The last memory never changes, so that long steps in all variables stay on offer (Brest and others, 2016). */
  private readonly memories: Controls[] = [
    ...Array.from({ length: MEMORIES - 1 }, () => ({ scale: 0.5, crossoverRate: 0.5 })),
    { scale: 0.9, crossoverRate: 0.9 },
  ];
  private updates = 0;

  constructor(private readonly rng: Rng) {}

  draw(): Controls {
    const memory = this.rng.pick(this.memories);
    let scale = 0;
    while (scale <= 0) scale = this.rng.cauchy(memory.scale, SPREAD);
    const crossoverRate = this.rng.normal(memory.crossoverRate, SPREAD);
    return { scale: Math.min(1, scale), crossoverRate: Math.max(0, Math.min(1, crossoverRate)) };
  }

  learn(successes: Success[]): void {
    if (successes.length === 0) return;
    this.memories[this.updates++ % (MEMORIES - 1)] = {
      scale: lehmerMean(successes, "scale"),
      crossoverRate: lehmerMean(successes, "crossoverRate"),
    };
  }
}
