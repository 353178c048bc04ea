import { Engine, unlessInterrupted } from "../engine/engine.js";
import { type Executor, wrapExecutor } from "../engine/executor.js";
import { invalidCount } from "../engine/notes.js";
import { columnOf } from "../engine/rows.js";
import { violationsOf } from "../engine/scores.js";
import { distributionFindings } from "../findings/distribution/kind.js";
import type { Status } from "../findings/kind.js";
import { chosenDesign, findingOf, type Outcome, type StepRecord } from "../findings/outcome.js";
import { coded } from "../findings/warning.js";
import { assessStep } from "../methods/assessment/assess-step.js";
import { Assessor } from "../methods/assessment/assessor.js";
import { levelCount, variablesOf } from "../problem/domain.js";
import type { Problem, Slot } from "../problem/problem.js";
import { heldAt, slotsOfKind, startingAt } from "../problem/queries.js";
import { type Revision, revised } from "../problem/revision.js";
import type { RunRecord } from "../results/run-record.js";
import { faultOf } from "./fault.js";
import type { LoadedStudy, PlannedStep } from "./load-study.js";
import { addSurrogateErrors } from "./surrogate-errors.js";

export interface StepProgress {
  /** Counted from 1. */
  step: number;
  stepCount: number;
  driver: string;
  evaluations: number;
  /** For an adaptive search, its budget. */
  expected: number;
}

const FIT_DRAWN =
  "The fitted constants are drawn from their uncertainty, so the scatter and the yield include it. How single parts scatter about the fit is not drawn.";

function statusOf(step: StepRecord, isInterrupted: boolean): Status {
  const { failure, evaluations, notes, problem } = step;
  if (isInterrupted) return "interrupted";
  if (failure !== undefined || (evaluations > 0 && invalidCount(notes) >= evaluations)) return "failed";
  const best = chosenDesign(step)?.row;
  if (!best) return "complete";
  // A search's own samples, or a fit's best values, do not rule a design out where the assessment does not.
  const margins = findingOf(step, "design")?.tableRows ? [] : (findingOf(step, "assessment")?.margins ?? []);
  const isRescued = (index: number): boolean =>
    margins.some(({ constraint, grade }) => constraint === index && grade !== "failed") &&
    !problem.constraints[index].implicit;
  const constraints = problem.constraints.filter((_, index) => !isRescued(index));
  return violationsOf({ constraints }, best)[0] > 0 ? "infeasible" : "complete";
}

function problemFor(step: PlannedStep, problem: Problem, design: Map<Slot, number> | undefined): Problem {
  if (!design) return problem;
  return step.holdsDesign ? heldAt(problem, design) : startingAt(problem, design);
}

/** The one design whose parts a step draws: that of a search, or the only one that there is. */
function onlyDesign(
  step: PlannedStep,
  problem: Problem,
  design?: Map<Slot, number>,
): Map<Slot, number> | undefined {
  if (!step.drawsParts) return undefined;
  return (
    design ?? (variablesOf(problem).every(({ domain }) => levelCount(domain) === 1) ? new Map() : undefined)
  );
}

/** The study's problem with some revisions, and what runs and assesses that. */
interface Stage {
  revisions: Revision[];
  problem: Problem;
  executor: Executor;
  assessor: Assessor;
}

function stageOf(study: Problem, revisions: Revision[], plain: Executor, signal?: AbortSignal): Stage {
  const problem = revised(study, revisions);
  const run: Executor["run"] = (job) => plain.run({ ...job, revisions });
  const executor = revisions.length > 0 ? wrapExecutor(plain, { run }) : plain;
  return { revisions, problem, executor, assessor: new Assessor(problem, { executor, signal }) };
}

/** The part of a design that is still to be chosen in a problem. */
function variablesIn(problem: Problem, design: Map<Slot, number>): Map<Slot, number> {
  return new Map([...design].filter(([slot]) => problem.quantities[slot].definition.kind === "variable"));
}

/** Runs a study's drivers in order. After a search, the later steps run at its best design. */
export async function runSteps(
  study: LoadedStudy,
  executor: Executor,
  signal?: AbortSignal,
  onProgress?: (progress: StepProgress) => void,
): Promise<RunRecord> {
  const steps: StepRecord[] = [];
  let usual = stageOf(study.problem, [], executor, signal);
  let withFitDrawn: Stage | undefined;
  let chosen: Map<Slot, number> | undefined;
  for (const [index, planned] of study.steps.entries()) {
    const { driver, isSearch } = planned;
    let stage = (planned.drawsFit && withFitDrawn) || usual;
    const design = chosen && variablesIn(stage.problem, chosen);
    let problem = problemFor(planned, stage.problem, design);
    const only = onlyDesign(planned, problem, design);
    const statistics = only && (await unlessInterrupted(stage.assessor.statisticsAt(only)));
    const held = [...((planned.holdsDesign && design) || []), ...(statistics ?? [])];
    const access = { executor: stage.executor, signal, held: held.length > 0 ? held : undefined };
    const engine = new Engine(problem, {
      ...access,
      onProgress: (evaluations, expected) =>
        onProgress?.({ step: index + 1, stepCount: study.steps.length, driver, evaluations, expected }),
    });
    const nothing: Outcome = { notes: engine.notes, warnings: [], findings: [] };
    let after: Stage | undefined;
    const stageAfter = (revision: Revision): Stage => {
      after ??= stageOf(study.problem, [...stage.revisions, revision], executor, signal);
      return after;
    };
    const engineAfter = async (revision: Revision): Promise<Engine> => {
      const next = stageAfter(revision);
      const held = [...(design ?? []), ...(await next.assessor.statisticsAt(design ?? new Map()))];
      return new Engine(problemFor(planned, next.problem, design), { executor: next.executor, signal, held });
    };
    const found = await unlessInterrupted(planned.run(engine, engineAfter));
    const { sightings, conditions, parts, revision, ...outcome } = { ...nothing, ...found };
    if (revision) withFitDrawn = stageAfter(revision);
    // New tolerances hold from now on. A fit is assessed by its intervals, and drawn only where a step samples.
    if (revision && !planned.fits) {
      stage = stageAfter(revision);
      usual = stage;
      problem = problemFor(planned, stage.problem, design);
    }
    const { evaluations } = engine;
    if (index === 0) outcome.findings.push(...distributionFindings(problem));
    const step: StepRecord = { driver, isSearch, problem, evaluations, status: "complete", ...outcome };
    if (planned.drawsFit) {
      step.drawnFit = study.steps.slice(0, index).flatMap(({ fits = [] }) => fits);
      step.warnings.unshift(...coded("fit-drawn", FIT_DRAWN));
    }
    await addSurrogateErrors(step, access);
    if (engine.isInterrupted) step.planned = engine.expected;
    else if (statusOf(step, false) === "failed")
      step.fault = await faultOf(new Engine(problem, access), step);
    else await unlessInterrupted(assessStep(stage.assessor, step, only, { sightings, conditions, parts }));
    const status = statusOf(step, engine.isInterrupted);
    steps.push({ ...step, status });
    // A later search may yet find a feasible design; an analysis of one that is not would mislead.
    const next = study.steps.at(index + 1);
    if (status !== "complete" && !(status === "infeasible" && next?.isSearch)) {
      if (next && status !== "interrupted")
        step.warnings.push(...coded("not-run", "The later steps were not run."));
      break;
    }
    const best = isSearch ? chosenDesign(step)?.row : undefined;
    if (best)
      chosen = new Map(slotsOfKind(study.problem, "variable").map((slot) => [slot, columnOf(best, slot)[0]]));
  }
  const { name, description, text, overrides, problem, models, warnings, chosenSteps } = study;
  const record = { name, description, text, overrides, problem, models, warnings, chosenSteps };
  return { study: record, status: steps[steps.length - 1].status, steps };
}
