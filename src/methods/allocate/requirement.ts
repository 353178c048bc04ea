// A requirement as the tolerances see it: margins that are weighted sums of the parts' sizes.
import { sumTail } from "../../numeric/probability/sum-tail.js";
import { sumOf } from "../../numeric/sums.js";
import { squaresOf, type Tie } from "../stack/rss.js";

/** A range in SI, by its width and how far its middle has moved. */
export interface Band {
  width: number;
  move: number;
}

/** How an input's parts lie in its band. */
export interface Process {
  /** The standard deviation, over the width. */
  spread: number;
  /** Of the mean, from the middle. */
  meanShift: number;
  isUniform: boolean;
  /** No part lies beyond the band. */
  isBounded: boolean;
}

/** One way to fail: a margin with all inputs in the middle of their first bands, and its slope in each. */
export interface Margin {
  value: number;
  slopes: number[];
}

/** A margin that is 0 but for rounding passes. */
const ROUNDING = 1e-9;

export class Requirement {
  /** For each input, its steepest slope. */
  readonly slopes: number[];

  /** With an `allowed` share of 0, the worst case must pass. */
  constructor(
    readonly allowed: number,
    private readonly margins: Margin[],
    private readonly processes: Process[],
    private readonly ties: Tie[],
  ) {
    this.slopes = processes.map((_, input) =>
      Math.max(...margins.map(({ slopes }) => Math.abs(slopes[input]))),
    );
  }

  /** How much of a margin the worst case takes, over all of it. */
  private useOf({ value, slopes }: Margin, bands: Band[]): number {
    let [room, reach] = [value, 0];
    for (const [input, { width, move }] of bands.entries()) {
      room += slopes[input] * move;
      reach += (Math.abs(slopes[input]) * width) / 2;
    }
    return room > 0 ? reach / room - ROUNDING : Infinity;
  }

  /**
   * The share that fails, with every spread `widened` by a factor. Inspection counts only where the worst case passes:
   * a rate in ppm should not rest on sorting that misses no part.
   */
  rate(bands: Band[], widened = 1): number {
    const { processes, ties } = this;
    const tails = this.margins.map((margin) => {
      const { slopes } = margin;
      const isBounded = processes.every((each, input) => each.isBounded || slopes[input] === 0);
      if (isBounded && this.useOf(margin, bands) <= 1) return 0;
      const mean =
        margin.value +
        sumOf(bands.map(({ move }, input) => slopes[input] * (move + processes[input].meanShift)));
      const effects = bands.map(
        ({ width }, input) => slopes[input] * width * processes[input].spread * widened,
      );
      const uniform = effects.filter(
        (effect, input) => effect !== 0 && processes[input].isUniform && ties.length === 0,
      );
      const variance = sumOf(squaresOf(effects, ties)) - sumOf(uniform.map((effect) => effect ** 2));
      return sumTail(
        mean,
        Math.max(0, variance),
        uniform.map((effect) => Math.abs(effect) * Math.sqrt(3)),
      );
    });
    return Math.min(1, sumOf(tails));
  }

  /** A logarithm that is above 0 where the requirement fails. */
  excess(bands: Band[], widened: number): number {
    if (this.allowed > 0) return Math.log(this.rate(bands, widened) / this.allowed);
    return Math.log(Math.max(0, ...this.margins.map((margin) => this.useOf(margin, bands))));
  }

  /** What a width takes of it goes as these, times the width and times its square. */
  weightsOf(input: number): [linear: number, square: number] {
    const slope = this.slopes[input];
    return this.allowed > 0 ? [0, (slope * this.processes[input].spread) ** 2] : [slope, 0];
  }
}
