import type { AskTell } from "../../numeric/ask-tell.js";

/** A design, as a position from 0 to 1 in each variable's range. */
export type Point = number[];

/** How good a design is. */
export interface Score {
  /** One for each objective; lower is better. Infinity for an invalid design. */
  costs: number[];
  /** 0 if feasible, Infinity if invalid, else the sum of the relative violations. */
  violation: number;
  /** One for each inequality: its relative violation, negative where it is met. */
  excesses: number[];
  /**
   * For a method that takes slopes: the cost, with its sign where it is the miss of a target, and then each
   * inequality's lesser side less its greater, in SI. These are as smooth as the model, even where a limit passes 0.
   */
  measures?: number[];
}

export interface Candidate {
  point: Point;
  score: Score;
}

/** Negative if a is better. */
export type Comparator = (a: Score, b: Score) => number;

export function compareNumbers(a: number, b: number): number {
  return Number(a > b) - Number(a < b);
}

/** Deb (2000): feasible before infeasible, then by violation or by the one objective. It needs no scale. */
export const byFeasibilityThenCost: Comparator = (a, b) =>
  compareNumbers(a.violation, b.violation) || compareNumbers(a.costs[0], b.costs[0]);

/** The first of the best. */
export function bestOf(candidates: Candidate[]): Candidate {
  return candidates.reduce((best, next) => (byFeasibilityThenCost(next.score, best.score) < 0 ? next : best));
}

export type AskScores<Result> = AskTell<Point, Score, Result>;

export function* scored(points: Point[]): AskScores<Candidate[]> {
  const scores = yield points;
  return points.map((point, index) => ({ point, score: scores[index] }));
}
