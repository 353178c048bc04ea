import type {
  AnyModel,
  ChoiceDeclaration,
  InputDeclaration,
  InputDeclarations,
  LimitDeclaration,
  Limits,
  OutputDeclarations,
  QuantityDeclaration,
} from "../models/define-model.js";
import { fillingOf } from "../models/materials.js";
import { toSi } from "../numeric/unit-scale.js";
import type { Range } from "../problem/problem.js";
import { offer, quoted, Refusal } from "./mistakes.js";
import { parseUnit } from "./units/unit.js";

/** Such as "above 0 mm", or "" where any finite number will do. */
export function describeLimits({ above, atLeast, below, atMost, whole }: Limits, unit: string): string {
  const bounds: [string, number | undefined][] = [
    ["above", above],
    ["at least", atLeast],
    ["below", below],
    ["at most", atMost],
  ];
  const parts = bounds.flatMap(([words, bound]) =>
    bound === undefined ? [] : `${words} ${bound} ${unit}`.trim(),
  );
  return [whole ? "a whole number" : "", parts.join(" and ")].filter(Boolean).join(", ");
}

export function rangeOf(name: string, declaration: QuantityDeclaration): Range {
  const unit = parseUnit(declaration.unit);
  const limits = describeLimits(declaration, declaration.unit) || "a finite number";
  const hint = /clearance$/i.test(name) && declaration.above === 0 ? ": the parts interfere" : "";
  return {
    min: toSi(declaration.atLeast ?? declaration.above ?? -Infinity, unit),
    max: toSi(declaration.atMost ?? declaration.below ?? Infinity, unit),
    excludesMin: declaration.atLeast === undefined,
    excludesMax: declaration.atMost === undefined,
    whole: declaration.whole ?? false,
    reason: `${name} must be ${limits}${hint}`,
  };
}

/** Of the option that a word names, in any letter case. */
export function indexOfOption(word: string, { options }: ChoiceDeclaration): number {
  const index = options.findIndex((option) => option.toLowerCase() === word.toLowerCase());
  if (index < 0) throw new Refusal(`${quoted(word)} is not one of the choices`, offer(word, options));
  return index;
}

/** How a study would give this input, for a mend. */
export function exampleOf(name: string, declaration: InputDeclaration): string {
  if (declaration.kind === "choice") return `${name}: ${declaration.options[0]}`;
  return declaration.kind === "material" ? `${name}: steel-45` : `${name}: … ${declaration.unit}`.trim();
}

function describeDefault(name: string, inputs: InputDeclarations): string {
  const input = inputs[name];
  const filling = fillingOf(name, inputs);
  if (filling) return `from ${filling.part}`;
  if (input.default !== undefined) return String(input.default);
  return input.kind === "quantity" && input.optional ? "optional" : "required";
}

/** For help and docs, a row an input: name, unit, default, meaning. */
export function describeInputs(inputs: InputDeclarations): string[][] {
  return Object.entries(inputs).map(([name, input]) => {
    const options = input.kind === "choice" ? input.options.join(" or ") : "";
    const limits = input.kind === "quantity" ? describeLimits(input, "") : options;
    const meaning = limits ? `${input.description} (${limits})` : input.description;
    return [name, input.kind === "quantity" ? input.unit : "", describeDefault(name, inputs), meaning];
  });
}

/** For help and docs, a row an output: name, unit, meaning. */
export function describeOutputs(outputs: OutputDeclarations): string[][] {
  return Object.entries(outputs).map(([name, { unit, description, needs }]) => [
    name,
    unit,
    needs ? `${description} (with ${needs})` : description,
  ]);
}

/** A model's limits, each in its long form. */
export function limitsOf({ limits = {} }: Pick<AnyModel, "limits">): (LimitDeclaration & { name: string })[] {
  return Object.entries(limits).map(([name, limit]) =>
    typeof limit === "string" ? { name, require: limit } : { name, ...limit },
  );
}

/** For help and docs, a row a limit: name, comparison. */
export function describeModelLimits(model: Pick<AnyModel, "limits">): string[][] {
  return limitsOf(model).map((limit) => [limit.name, limit.require]);
}
