// Assesses what a step has found, and adds that to its findings.

import type { Rows } from "../../engine/rows.js";
import type { AssessedMargin, AssessmentFinding } from "../../findings/assessment/finding.js";
import type { Leads, StepRecord } from "../../findings/outcome.js";
import { findingOf } from "../../findings/outcome.js";
import { WORST_FIRST } from "../../findings/verdict/grade.js";
import { evidenceOf } from "../../findings/verdict/verdict.js";
import type { Slot } from "../../problem/problem.js";
import { hasStatistics, readsStatistics, scatters } from "../../problem/queries.js";
import type { Assessor } from "./assessor.js";
import { sourcesThrough } from "./error-sources.js";
import { stepBack } from "./step-back.js";
import type { Question, Subject } from "./subjects.js";
import { designOf, questionsOf } from "./subjects.js";

function isWorse(margin: AssessedMargin, than: AssessedMargin): boolean {
  const worse = WORST_FIRST.indexOf(than.grade) - WORST_FIRST.indexOf(margin.grade);
  return (worse || than.low - margin.low || than.value - margin.value) > 0;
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
  const cautions = isOffered ? [] : [...step.notes.cautions.keys()];
  const answered: Rows[] = [];
  const worst = new Map<number, AssessedMargin>();
  for (const [subject, question] of questions) {
    const assessed = await assessor.designAt(subject.design);
    const { row, margins } = await assessed.answer(question, subject.part, cautions);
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

/** Gives intervals to the results of a step's one design. */
async function addEstimates(assessor: Assessor, step: StepRecord, { design }: Subject): Promise<void> {
  const { problem } = step;
  const prediction = findingOf(step, "calibration")?.prediction;
  const holder = findingOf(step, "design") ?? findingOf(step, "assessment");
  const results = problem.outputs.filter(
    (slot) => problem.quantities[slot].type === "number" && !design.has(slot) && !scatters(problem, slot),
  );
  const slots = prediction?.outputs.map(({ slot }) => slot) ?? (holder ? results : []);
  const isEstimated =
    readsStatistics(problem, slots) || sourcesThrough(problem, assessor.sources, slots).length > 0;
  if (!isEstimated) return;
  const estimates = await (await assessor.designAt(design)).estimatesOf(slots);
  if (prediction) prediction.outputs = estimates;
  else if (holder) holder.estimates = estimates;
}

/** Adds a step's assessment to its findings. `held` is the one design at which it has run, if there is one. */
export async function assessStep(
  assessor: Assessor,
  step: StepRecord,
  held: Map<Slot, number> | undefined,
  leads: Leads = {},
): Promise<void> {
  const calibration = findingOf(step, "calibration");
  if (calibration) assessor.allowFor(calibration);
  const engine = assessor.engineFor(step.problem);
  const assessChosen = async (): Promise<AssessmentFinding | undefined> => {
    const design = designOf(step, held);
    if (design && hasStatistics(step.problem) && evidenceOf(step).length > 0) {
      const { statistics } = await assessor.designAt(design.design, step.isSearch ? step.evaluations : 0);
      statistics.add(leads.sightings ?? []);
    }
    const questions = await questionsOf(engine, assessor.sources, step, design, leads);
    return assessmentOf(assessor, step, questions, design !== undefined);
  };
  const first = await assessChosen();
  const finding = first && step.isSearch ? await stepBack(engine, step, first, assessChosen) : first;
  if (finding) step.findings.push(finding);
  const design = designOf(step, held);
  if (design) await addEstimates(assessor, step, design);
}
