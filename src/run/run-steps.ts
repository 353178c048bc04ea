import type { Outcome } from "../drivers/outcome.js";
import { withRecheck } from "../drivers/search/recheck.js";
import { Engine } from "../engine/engine.js";
import type { Executor } from "../engine/executors/executor.js";
import { columnOf } from "../engine/rows.js";
import { violationsOf } from "../engine/scores.js";
import type { RunRecord, Status, StepRecord } from "../results/run-record.js";
import { isFailure } from "../results/step-warnings.js";
import type { Problem, Slot } from "../study/problem.js";
import { heldAt, slotsOfKind, startingAt } from "../study/problem-queries.js";
import type { LoadedStudy, PlannedStep } from "./load-study.js";

export interface Progress {
  /** Counted from 1. */
  step: number;
  stepCount: number;
  driver: string;
  evaluations: number;
  /** For an adaptive search, its budget. */
  expected: number;
}

export interface StepOptions {
  /** Aborting ends the run early, with the status "interrupted" and the results so far. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

function statusOf(engine: Engine, outcome: Outcome): Status {
  if (engine.isInterrupted) return "interrupted";
  if (isFailure({ evaluations: engine.evaluations, outcome })) return "failed";
  return outcome.best && violationsOf(engine.problem, outcome.best)[0] > 0 ? "infeasible" : "complete";
}

function problemFor(step: PlannedStep, problem: Problem, design: Map<Slot, number> | undefined): Problem {
  if (!design) return problem;
  return step.holdsDesign ? heldAt(problem, design) : startingAt(problem, design);
}

/** Runs a study's drivers in order. After a search, the later steps run at its best design. */
export async function runSteps(
  study: LoadedStudy,
  executor: Executor,
  { signal, onProgress }: StepOptions,
): Promise<RunRecord> {
  const { steps: planned, ...record } = study;
  const steps: StepRecord[] = [];
  let design: Map<Slot, number> | undefined;
  for (const [index, step] of planned.entries()) {
    const { driver, isSearch } = step;
    const problem = problemFor(step, study.problem, design);
    const access = { executor, signal, held: design && step.holdsDesign ? [...design] : undefined };
    const engine = new Engine(problem, {
      ...access,
      onProgress: (evaluations, expected) =>
        onProgress?.({ step: index + 1, stepCount: planned.length, driver, evaluations, expected }),
    });
    const found = await step.run(engine);
    const outcome = isSearch
      ? await withRecheck(new Engine(problem, access), found, engine.evaluations)
      : found;
    const status = statusOf(engine, outcome);
    steps.push({ driver, isSearch, problem, evaluations: engine.evaluations, status, outcome });

    // A later search may yet find a feasible design; an analysis of one that is not would mislead.
    const next = planned.at(index + 1);
    if (status !== "complete" && !(status === "infeasible" && next?.isSearch)) {
      if (next && status !== "interrupted") outcome.warnings.push("The later steps were not run.");
      break;
    }
    const { best } = outcome;
    if (isSearch && best)
      design = new Map(slotsOfKind(study.problem, "variable").map((slot) => [slot, columnOf(best, slot)[0]]));
  }
  return { study: record, status: steps[steps.length - 1].status, steps };
}
