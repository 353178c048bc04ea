// What a step has left to assess: its design, or the rows and parts that come nearest to each limit.

import type { Engine } from "../../engine/engine.js";
import type { Rows } from "../../engine/rows.js";
import { columnOf, validRows } from "../../engine/rows.js";
import { decidingRow } from "../../engine/scores.js";
import type { AssessedMargin, AssessmentFinding } from "../../findings/assessment/finding.js";
import { inputsOf } from "../../findings/design/finding.js";
import type { Conditions, Outcome, StepRecord } from "../../findings/outcome.js";
import { chosenDesign, findingOf } from "../../findings/outcome.js";
import { openVariables } from "../../findings/stack/evidence.js";
import { WORST_FIRST } from "../../findings/verdict/grade.js";
import { evidenceOf } from "../../findings/verdict/verdict.js";
import type { Constraint, Problem, Slot } from "../../problem/problem.js";
import {
  callsProgram,
  constraintSlots,
  designSlots,
  doesScatter,
  hasOwnModels,
  hasStatistics,
  readsStatistics,
  sampledInputs,
  scatters,
  sidesOf,
  slotsOfKind,
} from "../../problem/queries.js";
import type { Question } from "./assessed-design.js";
import type { Assessor } from "./assessor.js";
import type { ErrorSource } from "./error-sources.js";
import { sourcesThrough } from "./error-sources.js";
import { nearestRows } from "./nearest-rows.js";
import type { Part } from "./propagation.js";
import { stepBack } from "./step-back.js";

/** A design, and perhaps one of its parts. */
interface Subject {
  design: Map<Slot, number>;
  part?: Part;
  /** Where it stands in a table. */
  place?: string;
}

/** One row, and the quantities in it that were given and not computed. */
function subjectIn(problem: Problem, rows: Pick<Rows, "values">, inputs: Slot[], row = 0): Subject {
  const isOfPart = (slot: Slot): boolean =>
    ["uncertain", "drawn"].includes(problem.quantities[slot].definition.kind);
  const given = inputs.filter((slot) => rows.values.has(slot));
  const ofPart = given
    .filter(isOfPart)
    .map((slot) => [slot, Float64Array.of(columnOf(rows, slot)[row])] as const);
  const design = new Map(
    given.filter((slot) => !isOfPart(slot)).map((slot) => [slot, columnOf(rows, slot)[row]]),
  );
  return { design, ...(ofPart.length > 0 && { part: { values: new Map(ofPart) } }) };
}

/** The one design that a step speaks of, if it has one. `held` is that at which it has run. */
function designOf(step: StepRecord, held: Map<Slot, number> | undefined): Subject | undefined {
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
function hardestFor(
  step: StepRecord,
  index: number,
  design: Subject | undefined,
  isDrawn: boolean,
): Subject | undefined {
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
  if (!samples || (design && (!isOfParts || isDrawn))) return design;
  const row = decidingRow(constraint, samples, isOfParts ? constraint.allowed : 0);
  return row === undefined
    ? design
    : subjectIn(problem, samples, isOfParts ? inputs : designSlots(problem), row);
}

/** In place of the hardest of many designs, all those that an error may make the hardest. */
async function rivalsOf(
  engine: Engine,
  hardest: Subject,
  constraint: Constraint,
  sources: ErrorSource[],
  { inputs, placeOf }: Conditions,
): Promise<Subject[]> {
  const [{ length: count }] = inputs.values();
  const nearest = await nearestRows(engine, constraint, sources, inputs, count);
  return nearest.map((row) => {
    const { design, part } = subjectIn(engine.problem, { values: inputs }, [...inputs.keys()], row);
    return { design: new Map([...hardest.design, ...design]), part, place: placeOf?.(row) };
  });
}

/** The designs that a step has drawn, if it has no one design. */
function drawnDesigns(step: StepRecord): Conditions | undefined {
  const samples = findingOf(step, "scatter")?.samples;
  const slots = slotsOfKind(step.problem, "variable");
  if (!samples || slots.length === 0) return undefined;
  const valid = validRows(samples);
  return { inputs: new Map(slots.map((slot) => [slot, columnOf(valid, slot)])) };
}

/** What is to be asked of which design or part. Nothing, if the step gives no evidence or its own rows say all. */
async function questionsOf(
  engine: Engine,
  allSources: ErrorSource[],
  step: StepRecord,
  design: Subject | undefined,
  conditions: Conditions | undefined,
): Promise<Map<Subject, Question>> {
  const { problem } = step;
  const evidence = evidenceOf(step);
  const isOffered = evidence.some(({ offered }) => offered);
  const samplesParts =
    findingOf(step, "scatter") !== undefined || findingOf(step, "reliability") !== undefined;
  const cautions = isOffered ? [] : [...step.notes.cautions.keys()];
  const questions = new Map<Subject, Question>();
  for (const [index, constraint] of problem.constraints.entries()) {
    const isLookedAt = evidence.some(
      ({ checks }) => checks[index] || (constraint.implicit && checks.length > 0),
    );
    const sources = sourcesThrough(problem, allSources, constraintSlots([constraint]));
    const hasError = sources.length > 0 || readsStatistics(problem, sidesOf([constraint]));
    const canDraw = doesScatter(problem, constraint) && !callsProgram(problem);
    const mayBeSteady = canDraw && isOffered && problem.calls.length > 0;
    if (!isLookedAt || !(hasError || constraint.implicit || mayBeSteady || constraint.modelLimit)) continue;
    // A stack does not search for the worst case of a model's limit.
    const awaitsParts =
      constraint.modelLimit !== undefined && findingOf(step, "stack") !== undefined && !hasOwnModels(problem);
    const isDrawn = canDraw && (awaitsParts || (samplesParts && sources.length > 0));
    const hardest = hardestFor(step, index, design, isDrawn);
    if (!hardest) continue;
    const many = hasError && !design && (conditions ?? (!hardest.part && drawnDesigns(step)));
    for (const subject of many ? await rivalsOf(engine, hardest, constraint, sources, many) : [hardest]) {
      const question = questions.get(subject) ?? {
        constraints: [],
        part: subject.part,
        onParts: [],
        cautions,
      };
      questions.set(subject, question);
      question.constraints.push(index);
      if (isDrawn && subject === design) question.onParts.push(index);
    }
  }
  return questions;
}

function isWorse(margin: AssessedMargin, than: AssessedMargin): boolean {
  const worse = WORST_FIRST.indexOf(than.grade) - WORST_FIRST.indexOf(margin.grade);
  return worse === 0 ? margin.low < than.low : worse > 0;
}

/** For each constraint, the worst answer stands. */
async function assessmentOf(
  assessor: Assessor,
  step: StepRecord,
  questions: Map<Subject, Question>,
  isOfOneDesign: boolean,
): Promise<AssessmentFinding | undefined> {
  const isOffered = evidenceOf(step).some(({ offered }) => offered);
  const listed = isOffered && hasStatistics(step.problem) ? findingOf(step, "design") : undefined;
  const answered: Rows[] = [];
  const worst = new Map<number, AssessedMargin>();
  for (const [subject, question] of questions) {
    const assessed = await assessor.designAt(subject.design);
    const { row, margins } = await assessed.answer(question);
    // A table's columns need not be among what a design records.
    for (const [slot, value] of subject.design) row.values.set(slot, Float64Array.of(value));
    for (const each of margins) {
      const margin = { ...each, row: answered.length, ...(subject.place && { place: subject.place }) };
      const known = worst.get(margin.constraint);
      if (!known || isWorse(margin, known)) worst.set(margin.constraint, margin);
    }
    answered.push(row);
    if (listed) listed.recheck = { samples: assessed.statistics.samples, row };
  }
  const kept = [...new Set([...worst.values()].map(({ row }) => row))];
  const margins = [...worst.values()].map((margin) => ({ ...margin, row: kept.indexOf(margin.row) }));
  const rows = kept.map((row) => answered[row]);
  return margins.length > 0 ? { kind: "assessment", rows, margins, isOfOneDesign } : undefined;
}

/** Gives intervals to the results of the design that a step has chosen or fitted. */
async function addEstimates(assessor: Assessor, step: StepRecord, { design }: Subject): Promise<void> {
  const { problem } = step;
  const prediction = findingOf(step, "calibration")?.prediction;
  const listed = findingOf(step, "design");
  const results = problem.outputs.filter(
    (slot) => problem.quantities[slot].type === "number" && !design.has(slot) && !scatters(problem, slot),
  );
  const slots = prediction?.outputs.map(({ slot }) => slot) ?? (listed ? results : []);
  const isEstimated =
    readsStatistics(problem, slots) || sourcesThrough(problem, assessor.sources, slots).length > 0;
  if (!isEstimated) return;
  const estimates = await (await assessor.designAt(design)).estimatesOf(slots);
  if (prediction) prediction.outputs = estimates;
  else if (listed) listed.estimates = estimates;
}

/** Adds a step's assessment to its findings. `held` is the one design at which it has run, if there is one. */
export async function assessStep(
  assessor: Assessor,
  step: StepRecord,
  held: Map<Slot, number> | undefined,
  { sightings = [], conditions }: Pick<Outcome, "sightings" | "conditions"> = {},
): Promise<void> {
  const calibration = findingOf(step, "calibration");
  if (calibration) assessor.allowFor(calibration);
  const engine = assessor.engineFor(step.problem);
  const assessChosen = async (): Promise<AssessmentFinding | undefined> => {
    const design = designOf(step, held);
    if (design && hasStatistics(step.problem) && evidenceOf(step).length > 0) {
      const { statistics } = await assessor.designAt(design.design, step.isSearch ? step.evaluations : 0);
      statistics.add(sightings);
    }
    const questions = await questionsOf(engine, assessor.sources, step, design, conditions);
    return assessmentOf(assessor, step, questions, design !== undefined);
  };
  const first = await assessChosen();
  const finding = first && step.isSearch ? await stepBack(engine, step, first, assessChosen) : first;
  if (finding) step.findings.push(finding);
  const design = designOf(step, held);
  if (design) await addEstimates(assessor, step, design);
}
