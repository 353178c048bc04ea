import type { ModelBinder } from "../engine/computations/computation.js";
import { evaluateTask } from "../engine/evaluate-task.js";
import { cautionsOf, invalidReason } from "../engine/notes.js";
import type { Rows } from "../engine/rows.js";
import { Workbench } from "../engine/workbench.js";
import { type Cell, shownRow } from "../findings/show/cells.js";
import type { ModelCall, Problem } from "../problem/problem.js";
import { type StudySource, sourceFromData } from "../study/read-study.js";
import type { StudyFiles } from "../study/study-files.js";
import { loadSource } from "./load-study.js";

/** One calculation, in the model's own units; or why the inputs are impossible. */
export type Calculation =
  { outputs: Record<string, Cell>; units: Record<string, string>; cautions: string[] } | { invalid: string };

type FindBinder = (call: ModelCall) => Promise<ModelBinder>;

/** Variables at their start or mid-range, and uncertain inputs at their medians. */
export async function evaluateNominal(problem: Problem, findBinder: FindBinder): Promise<Rows> {
  const binders = await Promise.all(problem.calls.map((call) => findBinder(call)));
  return evaluateTask.run(new Workbench(problem, binders), { count: 1 });
}

/** A model and its inputs as a study, so that they are read and checked as a study's are. */
export function modelAsStudy(model: string, inputs: object, driver: unknown, files: StudyFiles): StudySource {
  return sourceFromData({ model, parameters: inputs, driver }, files, `eval ${model}`);
}

/** A calculation judges nothing. Where it passes a limit of the model, it has the model's caution. */
export function withoutLimits(problem: Problem): Problem {
  return { ...problem, constraints: [] };
}

export async function calculate(
  model: string,
  inputs: object,
  files: StudyFiles,
  findBinder: FindBinder,
): Promise<Calculation> {
  const { problem: limited, warnings } = await loadSource(modelAsStudy(model, inputs, "grid", files), {});
  const problem = withoutLimits(limited);
  const rows = await evaluateNominal(problem, findBinder);
  const invalid = invalidReason(rows.notes, 0);
  if (invalid !== undefined) return { invalid };
  const outputs = problem.outputs.map((slot) => problem.quantities[slot]);
  return {
    outputs: shownRow(problem, rows, 0),
    units: Object.fromEntries(outputs.map(({ name, unit }) => [name, unit.text])),
    cautions: [...warnings.map((text) => text.replace(/\.$/, "")), ...cautionsOf(rows.notes, 0)],
  };
}
