import { unlessInterrupted } from "../../engine/engine.js";
import { evaluateTask } from "../../engine/evaluate-task.js";
import { binderAtHand, inlineExecutor } from "../../engine/inline-executor.js";
import { emptyNoteCounts } from "../../engine/notes.js";
import type { Rows } from "../../engine/rows.js";
import type { DesignFinding } from "../../findings/design/finding.js";
import type { StepRecord } from "../../findings/outcome.js";
import type { Verdict } from "../../findings/verdict/grade.js";
import { verdictOf } from "../../findings/verdict/verdict.js";
import { assessStep } from "../../methods/assessment/assess-step.js";
import { Assessor } from "../../methods/assessment/assessor.js";
import { samplesTask } from "../../methods/monte-carlo/tasks.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { heldAt } from "../../problem/queries.js";
import { rowAt } from "../calculator.js";

export interface AssessedTrial {
  /** The design, with its statistics as a run would give them. */
  row: Rows;
  checks: Verdict["checks"];
  /** The values of those statistics. */
  held: Map<Slot, number>;
}

/** Judges one design as a run does. Undefined if `signal` stops it. */
export async function assessTrial(
  problem: Problem,
  row: Rows,
  signal: AbortSignal,
): Promise<AssessedTrial | undefined> {
  const binders = problem.calls.map((call) => binderAtHand(call));
  const executor = inlineExecutor(problem, binders, [evaluateTask, samplesTask]);
  const assessor = new Assessor(problem, { executor, signal });
  const finding: DesignFinding = { kind: "design", best: row };
  const facts = { driver: "grid", isSearch: false, problem, evaluations: 1, notes: emptyNoteCounts() };
  const step: StepRecord = { ...facts, status: "complete", warnings: [], findings: [finding] };
  const held = await unlessInterrupted(
    assessStep(assessor, step, undefined).then(() => assessor.statisticsAt(new Map())),
  );
  if (!held) return undefined;
  return {
    row: await rowAt(heldAt(problem, held), [...row.values.keys()]),
    checks: verdictOf([step]).checks,
    held,
  };
}
