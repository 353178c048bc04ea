// The built-in models as the library exports them. A study checks a model's inputs before it calls the model, a column
// at a time. A user's model that calls one of these has no such guard, so here each call checks its own.

import { type AnyModel, type Caution, invalid } from "../../models/define-model.js";
import * as models from "../../models/exports.js";
import { once } from "../../numeric/once.js";
import { isInRange } from "../../problem/queries.js";
import { describeLimits, rangeOf } from "../model-inputs.js";

function checked(model: AnyModel): AnyModel {
  const ranges = once(() =>
    Object.entries(model.inputs).flatMap(([name, input]) =>
      input.kind === "quantity" && describeLimits(input, "") ? { name, range: rangeOf(name, input) } : [],
    ),
  );
  return {
    ...model,
    evaluate(x: Record<string, number | undefined>, caution: Caution) {
      for (const { name, range } of ranges()) {
        const value = x[name];
        if (value !== undefined && !isInRange(value, range)) return invalid(range.reason);
      }
      const result = model.evaluate(x as never, caution);
      if (typeof result.invalid === "string") return result;
      // As plain values, which outlast `x` and can be spread.
      const outputs = Object.entries(model.outputs).map(([name, { needs }]) => [
        name,
        needs && x[needs] === undefined ? undefined : (result as Record<string, number>)[name],
      ]);
      return Object.fromEntries(outputs);
    },
  };
}

export const CHECKED_MODELS = Object.fromEntries(
  Object.entries(models).map(([key, model]) => [key, checked(model)]),
) as typeof models;
