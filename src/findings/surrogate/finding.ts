import type { Slot } from "../../problem/problem.js";
import type { Unseen } from "../../problem/table-model/source.js";
import { formatCell } from "../show/format.js";

/**
 * A table's fit is poor where it leaves more than 1 % of the variance unexplained. Its rows may be noisy measurements.
 * A polynomial's runs are exact, and a jump that it misses may show as less than that.
 */
const POOR_ERROR = { table: 0.1, polynomial: 0.05 };

/** How well a surrogate predicts one output. */
export interface SurrogateFit {
  slot: Slot;
  /** How many runs it is fitted to. */
  rows: number;
  /** The cross-validated root mean square error, over the output's sd. */
  error: number;
  /** Each run's value, and its prediction by a fit that has not seen it. */
  actual: Float64Array;
  predicted: Float64Array;
  /** Of a polynomial chaos expansion: its size and moments, its runs' extremes, and the share of each input they span. */
  polynomial?: { terms: number; mean: number; sd: number; min: number; max: number; seen?: number };
  /** Of a table that is a model: its file. */
  table?: string;
  /** Of a table whose layout hides a greater error than `error`, which then holds only on its levels. */
  unseen?: Unseen;
}

/** The fits that a step's answer rests on. */
export interface SurrogateFinding {
  kind: "surrogate";
  fits: SurrogateFit[];
}

/** Leaving a corner out of a table of two levels tests a guess that the fit never makes, so `unseen` overrules that. */
export function isPoor({
  error,
  polynomial,
  unseen,
}: Pick<SurrogateFit, "error" | "polynomial" | "unseen">): boolean {
  return !unseen && !(error <= POOR_ERROR[polynomial ? "polynomial" : "table"]);
}

/** The error to expect away from the runs, which is the one to show. */
export function expectedError({ error, unseen }: Pick<SurrogateFit, "error" | "unseen">): number {
  return unseen?.error ?? error;
}

export function formatError(error: number): string {
  return error < 1e-6 ? "under 0.0001 %" : formatCell(100 * error, "%", 2);
}

export function describeError(error: number): string {
  return `its cross-validated error is ${formatError(error)} of the output's standard deviation`;
}
