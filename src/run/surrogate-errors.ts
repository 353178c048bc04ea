// A step knows nothing of the tables behind its models. This adds their fits, and their errors, to what it found.

import type { EngineOptions } from "../engine/engine.js";
import { findingOf, type StepRecord } from "../findings/outcome.js";
import { describeError, isPoor, type SurrogateFit } from "../findings/surrogate/finding.js";
import type { StepPlan } from "../methods/driver.js";
import type { Problem, Slot } from "../problem/problem.js";
import { shiftInputOf, type TableSurface } from "../problem/table-model/source.js";

/** One output of a table, as one call gives it. */
export interface TableOutput {
  slot: Slot;
  /** The constant that moves it by its error. */
  shift: Slot;
  file: string;
  surface: TableSurface;
}

export function tableOutputsOf({ calls }: Problem): TableOutput[] {
  return calls.flatMap(({ source, inputs, outputs }) => {
    if (source.kind !== "table") return [];
    return outputs.map(({ name, slot }) => ({
      slot,
      shift: inputs.find((input) => input.name === shiftInputOf(name))?.slot as Slot,
      file: source.file,
      surface: source.surfaces.find((surface) => surface.name === name) as TableSurface,
    }));
  });
}

export function fitOf({ slot, file, surface: { actual, predicted, error } }: TableOutput): SurrogateFit {
  const values = { actual: Float64Array.from(actual), predicted: Float64Array.from(predicted) };
  return { slot, rows: actual.length, error, ...values, table: file };
}

export async function addSurrogateErrors(
  step: StepRecord,
  _plan: StepPlan,
  _access: EngineOptions,
): Promise<void> {
  const outputs = tableOutputsOf(step.problem);
  if (outputs.length === 0) return;
  const own = findingOf(step, "surrogate");
  const others = step.findings.filter((finding) => finding !== own);
  const fits = [...(own?.fits ?? []), ...outputs.map(fitOf)];
  step.findings = [...others, { kind: "surrogate", fits, doubts: [] }];
}

/** For a study as it is loaded, so that `check` tells of them too. */
export function poorFitWarnings(problem: Problem): string[] {
  const poor = tableOutputsOf(problem).filter((output) => isPoor(fitOf(output)));
  const texts = poor.map(
    ({ file, surface }) =>
      `The fit of ${surface.name} to ${file} is poor: ${describeError(surface.error)}. Add runs, or look for a jump, noise or a missing input.`,
  );
  return [...new Set(texts)];
}
