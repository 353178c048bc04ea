// How one design is shown: the answer, a design chosen in a chart, and what-if all use this.

import { invalidReason } from "../../engine/notes.js";
import { columnOf, type Rows } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { marginUnit } from "../../problem/queries.js";
import { shownValue } from "../show/cells.js";
import { figureOf } from "../show/figures.js";
import type { Amount, Entry, Phrase } from "../show/passage.js";
import { checkDesign } from "../verdict/check.js";
import { type Check, isNews } from "../verdict/grade.js";

function amountOf(problem: Problem, slot: Slot, value: number): Amount {
  return { cell: shownValue(problem, slot, value), unit: problem.quantities[slot].unit.text };
}

function goalOf(problem: Problem, slot: Slot): Phrase | undefined {
  const objective = problem.objectives.find((each) => each.slot === slot);
  if (objective?.goal === "target") return ["target ", amountOf(problem, slot, objective.value)];
  return objective && [`${objective.goal}d`];
}

/** `fresh` is the same design with its statistics taken on other samples. */
export function valueEntries(problem: Problem, row: Rows, slots: Slot[], fresh?: Rows): Entry[] {
  return slots.map((slot) => {
    const [value] = columnOf(row, slot);
    const again = fresh?.values.get(slot)?.[0] ?? value;
    return {
      term: problem.quantities[slot].name,
      value: [amountOf(problem, slot, value)],
      role: goalOf(problem, slot),
      remark: Object.is(again, value) ? undefined : ["on fresh samples ", amountOf(problem, slot, again)],
    };
  });
}

/** Without a run's `checks`, the row is judged by itself. */
export function marginEntries(
  problem: Problem,
  row: Rows,
  fresh?: Rows,
  checks?: (Check | undefined)[],
): Entry[] {
  if (invalidReason(row.notes, 0) !== undefined) return [];
  return problem.constraints.flatMap((constraint, index): Entry[] => {
    const check = checks?.[index] ?? checkDesign(problem, constraint, row);
    if (!isNews(constraint, check)) return [];
    const unit = marginUnit(problem, constraint);
    const [cell, again] = [row, fresh ?? row].map((each) =>
      figureOf(marginOf(constraint, each, 0).value, unit),
    );
    const look = { unit: unit.text, digits: 3 };
    const remark = again === cell ? undefined : ["on fresh samples ", { ...look, cell: again }];
    return [{ term: constraint.text, check, value: ["margin ", { ...look, cell }], remark }];
  });
}
