import { Refusal } from "../../study/mistakes.js";
import type { Problem } from "../../study/problem.js";

export function requireOneObjective(problem: Problem, type: string): void {
  const count = problem.objectives.length;
  if (count === 0)
    throw new Refusal(
      `${type} needs an objective`,
      'Add one, such as "objectives: [{ maximize: frictionPath }]".',
    );
  if (count === 1) return;
  const mend =
    "For a Pareto front use grid or nsga2; or keep one objective, and make constraints of the others.";
  throw new Refusal(`${type} takes one objective, and the study has ${count}`, mend);
}
