import { rowsPerEvaluation } from "../../engine/task-size.js";
import { variablesOf } from "../../problem/domain.js";
import type { Problem } from "../../problem/problem.js";
import { Refusal } from "../../study/mistakes.js";
import { refuseTooMany } from "../driver.js";
import { refuseTooManyKept } from "../memory.js";

export function requireObjective(problem: Problem, type: string): void {
  if (problem.objectives.length > 0) return;
  throw new Refusal(
    `${type} needs an objective`,
    'Add one, such as "objectives: [{ maximize: frictionPath }]".',
  );
}

export function requireOneObjective(problem: Problem, type: string): void {
  requireObjective(problem, type);
  const count = problem.objectives.length;
  if (count === 1) return;
  const mend =
    "For a Pareto front use grid or nsga2; or keep one objective, and make constraints of the others.";
  throw new Refusal(`${type} takes one objective, and the study has ${count}`, mend);
}

/** Whether SQP has something to do for another search: constraints of the study's own, and a range to move in. */
export function hasConstrainedRange(problem: Problem): boolean {
  const hasRange = variablesOf(problem).some(({ domain }) => domain.kind === "continuous");
  return hasRange && problem.constraints.some(({ implicit }) => !implicit);
}

export function refuseLargeBudget(problem: Problem, designs: number): void {
  refuseTooMany(designs * rowsPerEvaluation(problem), "Lower maxEvaluations or innerSamples.");
  refuseTooManyKept(problem, designs);
}
