// How one design is shown: the answer, a design chosen in a chart, and what-if all use this.

import { invalidReason } from "../../engine/notes.js";
import { columnOf, type Rows } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import { around } from "../../numeric/statistics/interval.js";
import { plainName } from "../../problem/load-cases.js";
import type { Constraint, Problem, Slot } from "../../problem/problem.js";
import { designSlots, doesScatter, marginUnit, titleOf, upstreamOf } from "../../problem/queries.js";
import { whereGoverned } from "../show/case-margins.js";
import { shownValue } from "../show/cells.js";
import type { QuantityEstimate } from "../show/figures.js";
import { figureOf, unlessEmpty } from "../show/figures.js";
import { describeInterval } from "../show/format.js";
import type { Amount, Entry, Phrase } from "../show/passage.js";
import { checkDesign } from "../verdict/check.js";
import { type Check, isNews } from "../verdict/grade.js";
import type { ListedDesigns } from "./finding.js";

export function inputsOf({ designInputs }: ListedDesigns, problem: Problem): Slot[] {
  return designInputs ?? designSlots(problem);
}

function amountOf(problem: Problem, slot: Slot, value: number): Amount {
  return { cell: shownValue(problem, slot, value), unit: problem.quantities[slot].unit.text };
}

/** Of an objective that is the worst of the load cases: which one that is. */
function worstCaseOf(problem: Problem, slot: Slot, row: Rows): Phrase {
  const isNamed = (other: Slot): boolean =>
    other !== slot && problem.quantities[other].section !== "internal";
  const [value] = columnOf(row, slot);
  const isSource = (other: Slot): boolean =>
    plainName(problem.quantities[other]) === problem.quantities[slot].name &&
    row.values.get(other)?.[0] === value;
  const worst = upstreamOf(problem, [slot], isNamed).filter(isNamed).find(isSource);
  return worst === undefined ? [] : [`, at its worst in the case ${problem.quantities[worst].case}`];
}

function goalOf(problem: Problem, slot: Slot, row: Rows): Phrase | undefined {
  const objective = problem.objectives.find((each) => each.slot === slot);
  if (!objective) return undefined;
  const goal =
    objective.goal === "target"
      ? ["target ", amountOf(problem, slot, objective.value)]
      : [`${objective.goal}d`];
  return [...goal, ...worstCaseOf(problem, slot, row)];
}

/** Undefined where there is no interval to speak of. */
function intervalWords(problem: Problem, estimate: QuantityEstimate | undefined): string | undefined {
  if (!estimate || !(estimate.low < estimate.high) || ![estimate.low, estimate.high].some(Number.isFinite))
    return undefined;
  return describeInterval(problem.quantities[estimate.slot].unit, estimate);
}

export function estimateEntry(problem: Problem, estimate: QuantityEstimate): Entry {
  const words = intervalWords(problem, estimate);
  const value = [amountOf(problem, estimate.slot, estimate.value)];
  return { term: problem.quantities[estimate.slot].name, value, remark: words ? [words] : undefined };
}

/** `recheck` has the same design with its statistics taken on other samples. */
export function valueEntries(
  problem: Problem,
  row: Rows,
  slots: Slot[],
  { recheck, estimates }: { recheck?: { row: Rows }; estimates?: QuantityEstimate[] } = {},
): Entry[] {
  return slots.map((slot) => {
    const [value] = columnOf(row, slot);
    const again = recheck?.row.values.get(slot)?.[0] ?? value;
    const described = intervalWords(
      problem,
      estimates?.find((each) => each.slot === slot),
    );
    const fresh = Object.is(again, value) ? [] : ["on fresh samples ", amountOf(problem, slot, again)];
    const interval = described ? [fresh.length > 0 ? `; ${described}` : described] : [];
    return {
      term: problem.quantities[slot].name,
      value: [amountOf(problem, slot, value)],
      role: goalOf(problem, slot, row),
      remark: unlessEmpty([...fresh, ...interval]),
    };
  });
}

/** A check's own margin takes the place of that in `row`. */
export function marginEntry(problem: Problem, constraint: Constraint, row: Rows, check: Check): Entry {
  const { margin = around(marginOf(constraint, row, 0).value, 0), place } = check;
  const unit = marginUnit(problem, constraint);
  const ofPart = check.margin && check.isConclusive ? "of the part that decides" : "of the median part";
  const remarks = [
    [
      doesScatter(problem, constraint) && !check.isOfDesign && ofPart,
      place,
      whereGoverned(constraint, check.row ?? row).trim(),
    ]
      .filter(Boolean)
      .join(", "),
    margin.low < margin.high && margin.high - margin.low < Infinity && describeInterval(unit, margin),
  ].filter(Boolean);
  const value = ["margin ", { cell: figureOf(margin.value, unit), unit: unit.text, digits: 3 }];
  return {
    term: titleOf(constraint),
    check,
    value,
    remark: remarks.length > 0 ? [remarks.join("; ")] : undefined,
  };
}

/** Without a run's `checks`, the row is judged by itself. */
export function marginEntries(problem: Problem, row: Rows, checks?: (Check | undefined)[]): Entry[] {
  if (invalidReason(row.notes, 0) !== undefined) return [];
  return problem.constraints.flatMap((constraint, index) => {
    const check = checks?.[index] ?? checkDesign(problem, constraint, row);
    return isNews(constraint, check) ? marginEntry(problem, constraint, row, check) : [];
  });
}
