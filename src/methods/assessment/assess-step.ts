// What a step has left to assess: its design, or the rows and parts that come nearest to each limit.

import { Engine } from "../../engine/engine.js";
import type { Rows } from "../../engine/rows.js";
import { columnOf } from "../../engine/rows.js";
import { decidingRow } from "../../engine/scores.js";
import type { AssessmentFinding } from "../../findings/assessment/finding.js";
import { inputsOf } from "../../findings/design/finding.js";
import type { Sighting, StepRecord } from "../../findings/outcome.js";
import { chosenDesign, findingOf } from "../../findings/outcome.js";
import { openVariables } from "../../findings/stack/evidence.js";
import { evidenceOf } from "../../findings/verdict/verdict.js";
import type { Problem, Slot } from "../../problem/problem.js";
import {
  callsProgram,
  designSlots,
  doesScatter,
  hasStatistics,
  readsStatistics,
  sampledInputs,
  sidesOf,
} from "../../problem/queries.js";
import type { Question } from "./assessed-design.js";
import type { Assessor } from "./assessor.js";
import { sourcesOfConstraint } from "./error-sources.js";
import type { Part } from "./margins.js";
import { stepBack } from "./step-back.js";

/** A design, and perhaps one of its parts. */
interface Subject {
  design: Map<Slot, number>;
  part?: Part;
}

/** One row, and the quantities in it that were given and not computed. */
function subjectIn(problem: Problem, rows: Rows, inputs: Slot[], row = 0): Subject {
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

/** Undefined if the step gives no evidence, or if its own rows say all that there is to say. */
async function assessmentOf(
  assessor: Assessor,
  step: StepRecord,
  design: Subject | undefined,
): Promise<AssessmentFinding | undefined> {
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
    const restsOnData = sourcesOfConstraint(problem, assessor.sources, constraint).length > 0;
    const isEstimated = restsOnData || constraint.implicit || readsStatistics(problem, sidesOf([constraint]));
    const canDraw = doesScatter(problem, constraint) && !callsProgram(problem);
    const mayBeSteady = canDraw && isOffered && problem.calls.length > 0;
    if (!isLookedAt || !(isEstimated || mayBeSteady || constraint.modelLimit)) continue;
    const isDrawn = canDraw && samplesParts && restsOnData;
    const subject = hardestFor(step, index, design, isDrawn);
    if (!subject) continue;
    const question = questions.get(subject) ?? { constraints: [], part: subject.part, onParts: [], cautions };
    questions.set(subject, question);
    question.constraints.push(index);
    if (isDrawn && subject === design) question.onParts.push(index);
  }
  const finding: AssessmentFinding = { kind: "assessment", rows: [], margins: [], isOfOneDesign: !!design };
  for (const [subject, question] of questions) {
    const assessed = await assessor.designAt(subject.design);
    const { row, margins } = await assessed.answer(question);
    // A table's columns need not be among what a design records.
    for (const [slot, value] of subject.design) row.values.set(slot, Float64Array.of(value));
    const place = finding.rows.push(row) - 1;
    finding.margins.push(...margins.map((margin) => ({ ...margin, row: place })));
    const listed = isOffered && hasStatistics(problem) ? findingOf(step, "design") : undefined;
    if (listed) listed.recheck = { samples: assessed.statistics.samples, row };
  }
  return questions.size > 0 ? finding : undefined;
}

/** Adds a step's assessment to its findings. `held` is the one design at which it has run, if there is one. */
export async function assessStep(
  assessor: Assessor,
  step: StepRecord,
  held: Map<Slot, number> | undefined,
  sightings: Sighting[] = [],
): Promise<void> {
  const calibration = findingOf(step, "calibration");
  if (calibration) assessor.allowFor(calibration);
  const assessChosen = async (): Promise<AssessmentFinding | undefined> => {
    const design = designOf(step, held);
    if (design && hasStatistics(step.problem) && evidenceOf(step).length > 0) {
      const { statistics } = await assessor.designAt(design.design, step.isSearch ? step.evaluations : 0);
      statistics.add(sightings);
    }
    return assessmentOf(assessor, step, design);
  };
  const first = await assessChosen();
  const finding =
    first && step.isSearch
      ? await stepBack(new Engine(step.problem, assessor.access), step, first, assessChosen)
      : first;
  if (finding) step.findings.push(finding);
}
