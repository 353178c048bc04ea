import { type Estimate, standardError, student95, wilsonInterval } from "../statistics/interval.js";
import type { NormalPoint, Sample } from "./limit-state.js";

/** Independently scrambled Sobol sequences, whose disagreement gives the error. */
export const REPLICATES = 16;
/** Weights err with a skew, for which Student's interval alone is too short. */
const SKEW_ALLOWANCE = 1.15;

/** The mean and the mean square of each score, among the parts that fail. */
export interface FailingMoments {
  means: NormalPoint;
  squares: NormalPoint;
  /** How many equally weighted parts they are worth. */
  effectiveSize: number;
}

/** Sums of the weights of failing samples. */
export class WeightTally {
  count = 0;
  failingCount = 0;
  private readonly sums = new Float64Array(REPLICATES);
  private readonly byCause: number[] = [];
  private sum = 0;
  private sumOfSquares = 0;
  private heaviest = 0;
  private readonly scoreSums: NormalPoint;
  private readonly squareSums: NormalPoint;

  /** `scoresOf` gives the scores whose moments are wanted. */
  constructor(
    dimensions: number,
    private readonly scoresOf: (point: NormalPoint) => NormalPoint = (point) => point,
  ) {
    this.scoreSums = new Float64Array(dimensions);
    this.squareSums = new Float64Array(dimensions);
  }

  /** Takes equally many samples of each replicate, one replicate after the other. */
  add(samples: Sample[], weightOf: (point: NormalPoint) => number): void {
    this.count += samples.length;
    for (const [index, { fails, point, causes = [] }] of samples.entries()) {
      if (!fails) continue;
      const weight = weightOf(point);
      this.failingCount++;
      this.sums[Math.floor((index * REPLICATES) / samples.length)] += weight;
      this.sum += weight;
      this.sumOfSquares += weight ** 2;
      this.heaviest = Math.max(this.heaviest, weight);
      for (const cause of causes) this.byCause[cause] = (this.byCause[cause] ?? 0) + weight;
      const scores = this.scoresOf(point);
      for (let dimension = 0; dimension < scores.length; dimension++) {
        this.scoreSums[dimension] += weight * scores[dimension];
        this.squareSums[dimension] += weight * scores[dimension] ** 2;
      }
    }
  }

  /** Kish's effective sample size. */
  get effectiveSize(): number {
    return this.sum > 0 ? this.sum ** 2 / this.sumOfSquares : 0;
  }

  /** Replicates can agree by chance, but a sum is never surer than to about its heaviest term. */
  get relativeError(): number {
    if (this.sum === 0) return Infinity;
    return Math.max(standardError([...this.sums]) * REPLICATES, this.heaviest) / this.sum;
  }

  /** On the scale of the odds, so that it stays between 0 and 1 and leans to the side of a long tail. */
  get estimate(): Estimate {
    const value = Math.min(1, this.sum / this.count);
    const isUnweighted = this.sum === this.failingCount;
    const fewest = Math.min(this.failingCount, this.count - this.failingCount);
    if (this.sum === 0 || value === 1 || (isUnweighted && fewest < 2 * REPLICATES))
      return wilsonInterval(value * this.count, this.count);
    const reach = SKEW_ALLOWANCE * student95(REPLICATES - 1) * this.relativeError;
    const factor = Math.exp(Math.min(30, reach / (1 - value)));
    const odds = value / (1 - value);
    return { value, low: odds / (odds + factor), high: (odds * factor) / (1 + odds * factor) };
  }

  /** The share of the failures that has a cause. */
  shareOf(cause: number): Estimate {
    if (this.sum === 0) return { value: 0, low: 0, high: 1 };
    const share = Math.min(1, (this.byCause[cause] ?? 0) / this.sum);
    return { ...wilsonInterval(share * this.effectiveSize, this.effectiveSize), value: share };
  }

  get moments(): FailingMoments {
    const averaged = (sums: NormalPoint): NormalPoint => sums.map((each) => each / this.sum);
    return {
      means: averaged(this.scoreSums),
      squares: averaged(this.squareSums),
      effectiveSize: this.effectiveSize,
    };
  }
}
