import { columnOf, type Rows } from "../../engine/rows.js";
import { fromSi } from "../../numeric/unit-scale.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { designSlots } from "../../problem/queries.js";

/** A value in the unit shown, a word, or a condition. Null where it is undefined. */
export type Cell = number | string | boolean | null;

export function shownValue(problem: Problem, slot: Slot, value: number): Cell {
  const { type, unit } = problem.quantities[slot];
  if (Number.isNaN(value)) return null;
  if (type === "number") return fromSi(value, unit);
  return type === "word" ? problem.words[value] : value === 1;
}

/** What describes a design: its variables, and then the outputs. */
export function describingSlots(problem: Problem, inputs: Slot[] = designSlots(problem)): Slot[] {
  return [...new Set([...inputs, ...problem.outputs])];
}

/** A row's variables and outputs, by name. */
export function shownRow(problem: Problem, rows: Rows, row: number, inputs?: Slot[]): Record<string, Cell> {
  const entries = describingSlots(problem, inputs).map((slot): [string, Cell] => [
    problem.quantities[slot].name,
    shownValue(problem, slot, columnOf(rows, slot)[row]),
  ]);
  return Object.fromEntries(entries);
}
