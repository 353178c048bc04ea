// A built-in model, called at other inputs than the design's for the sake of a picture.
import type { AnyModel } from "../../models/define-model.js";
import { indexesTo } from "../../numeric/indexes.js";
import { levelCount, levelValue } from "../../problem/domain.js";
import type { Problem, Slot } from "../../problem/problem.js";

const MOST_CURVES = 6;

/** NaN where the inputs are invalid. */
export function outputAt(model: AnyModel, inputs: object, output: string): number {
  const result = model.evaluate(inputs as never, () => {});
  return typeof result.invalid === "string"
    ? Number.NaN
    : ((result as Record<string, number>)[output] ?? Number.NaN);
}

/** Of a call's input or output. */
export function slotOf(ports: { name: string; slot?: Slot }[], name: string): Slot {
  return ports.find((port) => port.name === name)?.slot as Slot;
}

export function ascending(values: number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** The values of an input that each get a curve: the study's own if they are few. */
export function curveLevels(problem: Problem, slot: Slot, otherwise: number[]): number[] {
  const { definition } = problem.quantities[slot];
  const domain = definition.kind === "variable" ? definition.domain : undefined;
  if (!domain || domain.kind === "continuous" || levelCount(domain) > MOST_CURVES)
    return ascending(otherwise);
  return ascending(indexesTo(levelCount(domain)).map((level) => levelValue(domain, level)));
}
