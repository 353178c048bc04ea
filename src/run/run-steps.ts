import { Engine } from "../engine/engine.js";
import type { Executor } from "../engine/executor.js";
import { invalidCount } from "../engine/notes.js";
import { columnOf } from "../engine/rows.js";
import { violationsOf } from "../engine/scores.js";
import { distributionFindings } from "../findings/distribution/finding.js";
import type { Status } from "../findings/kind.js";
import { chosenDesign, type StepRecord } from "../findings/outcome.js";
import { coded } from "../findings/warning.js";
import { addRecheck } from "../methods/search/recheck.js";
import type { Problem, Slot } from "../problem/problem.js";
import { heldAt, slotsOfKind, startingAt } from "../problem/queries.js";
import type { RunRecord } from "../results/run-record.js";
import { judgeTables } from "./judge-tables.js";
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

function statusOf(step: StepRecord, isInterrupted: boolean): Status {
  const { failure, evaluations, notes, problem } = step;
  if (isInterrupted) return "interrupted";
  if (failure !== undefined || (evaluations > 0 && invalidCount(notes) >= evaluations)) return "failed";
  const best = chosenDesign(step)?.row;
  return best && violationsOf(problem, best)[0] > 0 ? "infeasible" : "complete";
}

function problemFor(step: PlannedStep, problem: Problem, design: Map<Slot, number> | undefined): Problem {
  if (!design) return problem;
  return step.holdsDesign ? heldAt(problem, design) : startingAt(problem, design);
}

/** Runs a study's drivers in order. After a search, the later steps run at its best design. */
export async function runSteps(
  study: LoadedStudy,
  executor: Executor,
  signal?: AbortSignal,
  onProgress?: (progress: StepProgress) => void,
): Promise<RunRecord> {
  const steps: StepRecord[] = [];
  let design: Map<Slot, number> | undefined;
  for (const [index, planned] of study.steps.entries()) {
    const { driver, isSearch } = planned;
    const problem = problemFor(planned, study.problem, design);
    const access = { executor, signal, held: design && planned.holdsDesign ? [...design] : undefined };
    const engine = new Engine(problem, {
      ...access,
      onProgress: (evaluations, expected) =>
        onProgress?.({ step: index + 1, stepCount: study.steps.length, driver, evaluations, expected }),
    });
    const outcome = await planned.run(engine);
    const { evaluations } = engine;
    if (isSearch) await addRecheck(new Engine(problem, access), outcome, evaluations);
    if (index === 0) outcome.findings.push(...distributionFindings(problem));
    const step: StepRecord = { driver, isSearch, problem, evaluations, status: "complete", ...outcome };
    await addSurrogateErrors(step, planned, access);
    await judgeTables(step, planned, access);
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
      design = new Map(slotsOfKind(study.problem, "variable").map((slot) => [slot, columnOf(best, slot)[0]]));
  }
  const { name, description, text, overrides, problem, models, warnings } = study;
  const record = { name, description, text, overrides, problem, models, warnings };
  return { study: record, status: steps[steps.length - 1].status, steps };
}
