import type { Rows } from "../../engine/rows.js";
import { asDifference } from "../../numeric/unit-scale.js";
import type { Problem, Slot } from "../../problem/problem.js";
import type { SpecLimits } from "../../problem/requirements/bounds.js";
import { figureOf } from "../show/figures.js";
import { digitsFor } from "../show/format.js";

export interface Span {
  low: number;
  high: number;
}

export interface OutputStack {
  slot: Slot;
  /** With every input in the middle of its range. */
  nominal: number;
  worst: Span;
  rss: Span;
}

/** The part with the least margin in a constraint, of all that were tried. */
export interface WorstPart {
  /** Its index. */
  constraint: number;
  row: Rows;
  /** Where the search has not settled: the least margin that any part is taken to have. −Infinity if it was thin. */
  leastMargin?: number;
}

/** How far the outputs move within the limits of the inputs. */
export interface StackFinding {
  kind: "stack";
  /** One row: the design with its statistics, and the uncertain inputs at their medians. */
  design: Rows;
  outputs: OutputStack[];
  limits: SpecLimits[];
  /** For each constraint that scatters. */
  worstParts: WorstPart[];
  /** The `maxEvaluations` that would give the full search. */
  fullBudget?: number;
  /** A part within the limits that is invalid, if one was found. */
  invalidPart?: Rows;
}

/** Enough significant digits to show three of the stack's width. */
export function digitsForStack({ quantities }: Problem, { slot, nominal, worst }: OutputStack): number {
  const { unit } = quantities[slot];
  return digitsFor(figureOf(nominal, unit), figureOf((worst.high - worst.low) / 20, asDifference(unit)));
}
