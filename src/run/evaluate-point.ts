import { inlineExecutor } from "../engine/executors/inline.js";
import { cautionsOf, invalidReason } from "../engine/notes.js";
import type { Rows } from "../engine/rows.js";
import { type Cell, shownRow } from "../results/shown.js";
import type { Problem } from "../study/problem.js";
import { type StudySource, sourceFromData } from "../study/read-study.js";
import { loadSource } from "./load-study.js";

/** One calculation, in the model's own units; or why the inputs are impossible. */
export type Calculation =
  { outputs: Record<string, Cell>; units: Record<string, string>; cautions: string[] } | { invalid: string };

/** Variables at their start or mid-range, and uncertain inputs at their medians. */
export async function evaluateNominal(problem: Problem): Promise<Rows> {
  const executor = await inlineExecutor(problem);
  try {
    return (await executor.run({ kind: "evaluate", request: { count: 1 } })) as Rows;
  } finally {
    await executor.close();
  }
}

/** A model and its inputs as a study, so that they are read and checked as a study's are. */
export function modelAsStudy(
  model: string,
  inputs: Record<string, string | number>,
  driver: unknown,
): StudySource {
  return sourceFromData({ model, parameters: inputs, driver }, `eval ${model}`);
}

/** One calculation with inputs as a study gives them: `evaluateModel("guide", { force: "1 kN", … })`. */
export async function evaluateModel(
  model: string,
  inputs: Record<string, string | number>,
): Promise<Calculation> {
  const { problem, warnings } = await loadSource(modelAsStudy(model, inputs, "grid"), {});
  const rows = await evaluateNominal(problem);
  const invalid = invalidReason(rows.notes, 0);
  if (invalid !== undefined) return { invalid };
  const outputs = problem.outputs.map((slot) => problem.quantities[slot]);
  return {
    outputs: shownRow(problem, rows, 0),
    units: Object.fromEntries(outputs.map(({ name, unit }) => [name, unit.text])),
    cautions: [...warnings.map((text) => text.replace(/\.$/, "")), ...cautionsOf(rows.notes, 0)],
  };
}
