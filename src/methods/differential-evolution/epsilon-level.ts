import type { Constraint } from "../../problem/problem.js";
import { type Candidate, compareNumbers } from "../search/score.js";

/**
 * The ε level follows the violation of the design at this place in the population. A thin constraint needs a wide
 * one; among ordinary ones that would only lure the population away.
 */
const LEADING_SHARE = { thin: 0.8, ordinary: 0.2 };
/** By the end of its time, the level has fallen to this share of its first value at least. */
const FALL = 1e-6;

/** Whether there is a constraint that no design of the sample meets, as is usual for a narrow band. */
export function hasThinConstraint(constraints: Constraint[], sample: Candidate[]): boolean {
  let end = 0;
  return constraints.some(({ inequalities }) => {
    const start = end;
    end += inequalities.length;
    return !sample.some(({ score }) => score.excesses.slice(start, end).every((excess) => excess <= 0));
  });
}

/**
 * A violation that still counts as none, which shrinks to 0 as a search goes (Takahama and Sakai, 2006). Without it
 * a population gathers wherever it first meets a thin feasible region, and can hardly move along it.
 */
export class EpsilonLevel {
  value = Infinity;
  private first: number | undefined;

  constructor(private readonly isThin: boolean) {}

  /** `progress` runs from 0 to 1, where the level is 0. */
  tighten(population: Candidate[], progress: number): void {
    const violations = population.map(({ score }) => score.violation).filter(Number.isFinite);
    if (violations.length === 0) {
      this.value = Math.min(this.value, Number.MAX_VALUE);
      return;
    }
    const share = this.isThin ? LEADING_SHARE.thin : LEADING_SHARE.ordinary;
    const leading = violations.sort(compareNumbers)[Math.floor(share * violations.length)];
    this.first ??= leading;
    this.value = progress >= 1 ? 0 : Math.min(this.value, leading, this.first * FALL ** progress);
  }
}
