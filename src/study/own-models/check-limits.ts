import type { AnyModel, InputDeclaration } from "../../models/define-model.js";
import { hasStatistics } from "../../problem/queries.js";
import { openTraits, PURE, type Traits } from "../expressions/term.js";
import { MistakeLog, quoted, Refusal } from "../mistakes.js";
import { limitsOf } from "../model-inputs.js";
import { NAME_PATTERN, Scope } from "../scope.js";
import { buildConstraint } from "../sections/goals.js";
import { parseUnit } from "../units/unit.js";

function traitsOf(entry: InputDeclaration): Traits {
  if (entry.kind === "quantity") return openTraits(parseUnit(entry.unit));
  return { ...PURE, type: "word", words: entry.kind === "choice" ? [...entry.options] : undefined };
}

function checkLimit(text: string, entries: Record<string, InputDeclaration>): void {
  const scope = new Scope(new MistakeLog(() => ({ file: "" })), () => false);
  const view = scope.view(Object.keys(entries), (name) =>
    scope.addInternal({ kind: "constant", value: Number.NaN }, traitsOf(entries[name])),
  );
  buildConstraint(text, view);
  if (hasStatistics({ quantities: scope.quantities, calls: [] }))
    throw new Refusal(
      "it holds for each single part, so it cannot have a statistic",
      "Compare the value itself.",
    );
}

/** Compiles a model's limits apart from any study, so that a bad one is found even where it would not apply. */
export function checkLimits(model: Omit<AnyModel, "evaluate">, origin: string): void {
  for (const { name, require: text } of limitsOf(model)) {
    if (!NAME_PATTERN.test(name))
      throw new Refusal(
        `${origin}: ${quoted(name)} cannot be the name of a limit`,
        'Use letters, digits and "_".',
      );
    try {
      checkLimit(text, { ...model.inputs, ...model.outputs });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new Refusal(`${origin}: the limit ${name}: ${error.message}`, error.mend);
    }
  }
}
