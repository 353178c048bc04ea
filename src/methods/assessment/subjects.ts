// What a step has left to assess: its design, or the rows and parts that come nearest to each limit.

import type { Engine } from "../../engine/engine.js";
import type { Rows } from "../../engine/rows.js";
import { columnOf, sliceRows, validRows } from "../../engine/rows.js";
import { decidingRow } from "../../engine/scores.js";
import { inputsOf } from "../../findings/design/entries.js";
import type { Conditions, Leads, StepRecord } from "../../findings/outcome.js";
import { chosenDesign, findingOf } from "../../findings/outcome.js";
import { formatQuantity } from "../../findings/show/format.js";
import { openVariables } from "../../findings/stack/evidence.js";
import { evidenceOf } from "../../findings/verdict/verdict.js";
import type { Constraint, Problem, Slot } from "../../problem/problem.js";
import {
  callsProgram,
  constraintSlots,
  designSlots,
  doesScatter,
  hasOwnModels,
  readsStatistics,
  sampledInputs,
  sidesOf,
  slotsOfKind,
} from "../../problem/queries.js";
import { someOf } from "../../wording/format.js";
import type { ErrorSource } from "./error-sources.js";
import { sourcesThrough } from "./error-sources.js";
import { nearestRows } from "./nearest-rows.js";
import type { Part } from "./propagation.js";

/** A design, and perhaps one of its parts. */
export interface Subject {
  design: Map<Slot, number>;
  /** By default the median part. */
  part?: Part;
  /** Where it stands in a table. */
  place?: string;
}

export interface Question {
  /** The indexes of the constraints. */
  constraints: number[];
  /** The constraints that are to be judged by the part that decides among many, instead. */
  onParts: number[];
}

/** One row, and the quantities in it that were given and not computed. */
function subjectIn(problem: Problem, rows: Pick<Rows, "values">, inputs: Slot[], row = 0): Subject {
  const [design, values] = [new Map<Slot, number>(), new Map<Slot, Float64Array>()];
  for (const slot of inputs.filter((each) => rows.values.has(each))) {
    const { kind } = problem.quantities[slot].definition;
    const value = columnOf(rows, slot)[row];
    if (kind === "uncertain" || kind === "drawn") values.set(slot, Float64Array.of(value));
    else design.set(slot, value);
  }
  return { design, ...(values.size > 0 && { part: { values } }) };
}

/** The one design that a step speaks of, if it has one. `held` is that at which it has run. */
export function designOf(step: StepRecord, held: Map<Slot, number> | undefined): Subject | undefined {
  const { problem } = step;
  const isOffered = evidenceOf(step).some(({ offered }) => offered) || findingOf(step, "calibration");
  const chosen = isOffered ? chosenDesign(step) : undefined;
  if (chosen)
    return chosen.row.notes.codes[0] < 0 ? undefined : subjectIn(problem, chosen.row, chosen.inputs);
  if (findingOf(step, "design")) return undefined;
  const stack = findingOf(step, "stack");
  return stack ? subjectIn(problem, stack.design, designSlots(problem)) : held && { design: held };
}

/** The row or part of its own that a step has for a constraint. `design` is the step's one design. */
function hardestFor(step: StepRecord, index: number, design: Subject | undefined): Subject | undefined {
  const { problem } = step;
  const constraint = problem.constraints[index];
  const listed = findingOf(step, "design");
  const ofTable = design ? undefined : listed?.tableRows?.hardest?.find((each) => each.constraint === index);
  if (listed && ofTable) return subjectIn(problem, ofTable.row, inputsOf(listed, problem));
  const inputs = [...designSlots(problem), ...sampledInputs(problem)];
  const stack = findingOf(step, "stack");
  if (stack && openVariables(problem, constraint).length > 0) return undefined;
  const ofStack = stack?.worstParts.find((each) => each.constraint === index);
  if (ofStack) return subjectIn(problem, ofStack.row, inputs);
  const samples = findingOf(step, "scatter")?.samples;
  const isOfParts = doesScatter(problem, constraint);
  if (!samples || (design && !isOfParts)) return design;
  const row = decidingRow(constraint, samples, isOfParts ? constraint.allowed : 0);
  return row === undefined
    ? design
    : subjectIn(problem, samples, isOfParts ? inputs : designSlots(problem), row);
}

/** The part that decides among those drawn. It is held by its places in the distributions, and so moves with their errors. */
export function decidingAmong(problem: Problem, constraint: Constraint, parts: Rows): Subject | undefined {
  const row = decidingRow(constraint, parts, constraint.allowed);
  if (row === undefined) return undefined;
  const { probabilities } = sliceRows(parts, row, row + 1);
  for (const slot of slotsOfKind(problem, "variable")) probabilities.delete(slot);
  return { design: subjectIn(problem, parts, designSlots(problem), row).design, part: { probabilities } };
}

/** The designs that a step has drawn, if it has no one design. */
function drawnDesigns(step: StepRecord): Conditions | undefined {
  const { problem } = step;
  const samples = findingOf(step, "scatter")?.samples;
  const slots = slotsOfKind(problem, "variable");
  if (!samples || slots.length === 0) return undefined;
  const valid = validRows(samples);
  const valuesIn = (row: number): string[] =>
    slots.map(
      (slot) =>
        `${problem.quantities[slot].name} ${formatQuantity(problem, slot, columnOf(valid, slot)[row])}`,
    );
  return {
    inputs: new Map(slots.map((slot) => [slot, columnOf(valid, slot)])),
    placeOf: (row) => `at ${someOf(valuesIn(row))}`,
  };
}

/** What is to be asked of which design or part. Nothing, if the step gives no evidence or its own rows say all. */
export async function questionsOf(
  engine: Engine,
  allSources: ErrorSource[],
  step: StepRecord,
  design: Subject | undefined,
  { conditions, parts }: Leads,
): Promise<Map<Subject, Question>> {
  const { problem } = step;
  const evidence = evidenceOf(step);
  const isOffered = evidence.some(({ offered }) => offered);
  const questions = new Map<Subject, Question>();
  for (const [index, constraint] of problem.constraints.entries()) {
    const isLookedAt = evidence.some(
      ({ checks }) => checks[index] || (constraint.implicit && checks.length > 0),
    );
    const sources = sourcesThrough(problem, allSources, constraintSlots([constraint]));
    const hasError = sources.length > 0 || readsStatistics(problem, sidesOf([constraint]));
    const isOfParts = doesScatter(problem, constraint);
    const mayBeSteady = isOfParts && isOffered && problem.calls.length > 0 && !callsProgram(problem);
    if (!isLookedAt || !(hasError || constraint.implicit || mayBeSteady || constraint.modelLimit)) continue;
    // A stack does not search for the worst case of a model's limit.
    const awaitsParts = constraint.modelLimit && findingOf(step, "stack") && !hasOwnModels(problem);
    const movesWithData = isOfParts && sources.length > 0;
    const isDrawn = Boolean((isOfParts && awaitsParts) || (movesWithData && findingOf(step, "reliability")));
    const hardest =
      movesWithData && parts ? decidingAmong(problem, constraint, parts) : hardestFor(step, index, design);
    if (!hardest) continue;
    const many = hasError && !design && (conditions ?? (!hardest.part && drawnDesigns(step)));
    let subjects = [hardest];
    if (many) {
      // In place of the hardest of many designs, all those that an error may make the hardest.
      subjects = (await nearestRows(engine, constraint, sources, many.inputs)).map((row) => {
        const own = subjectIn(problem, { values: many.inputs }, [...many.inputs.keys()], row);
        return { ...own, design: new Map([...hardest.design, ...own.design]), place: many.placeOf(row) };
      });
    }
    for (const subject of subjects) {
      const question = questions.get(subject) ?? { constraints: [], onParts: [] };
      questions.set(subject, question);
      question.constraints.push(index);
      if (isDrawn && subject === design) question.onParts.push(index);
    }
  }
  return questions;
}
