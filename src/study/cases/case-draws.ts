// A sample is one part, and has the same draw in all load cases. Where the cases change an input's distribution, the
// part keeps its place in it: one that is stiffer than nine in ten when cold is so when hot.

import { DISTRIBUTIONS, type DistributionName } from "../../numeric/probability/distributions.js";
import type { Definition, Slot } from "../../problem/problem.js";
import { constantAt } from "../../problem/queries.js";
import { numberTerm, unitTraits } from "../expressions/term.js";
import type { Meaning, Scope } from "../scope.js";
import { NO_UNIT } from "../units/unit.js";

type Uncertain = Definition & { kind: "uncertain" };

/** Any place serves. One of the same shape keeps the input linear in it, for the methods that take slopes. */
function placeFor({ distribution, args }: Uncertain, scope: Scope): [DistributionName, number[]] {
  // Only a bound that the study leaves out is infinite, and that is a constant.
  const values = args.map((slot) => constantAt(scope, slot) ?? 1);
  if (!DISTRIBUTIONS[distribution].isBounded(values)) return ["normal", [0, 1, -Infinity, Infinity]];
  return distribution === "normal" ? ["normal", [0, 1, -3, 3]] : ["uniform", [0, 1]];
}

function addPlace(name: string, drawn: Uncertain, scope: Scope): Slot {
  const [distribution, values] = placeFor(drawn, scope);
  const args = values.map((value) => scope.slotOf(numberTerm(value)));
  const definition: Definition = { kind: "uncertain", distribution, args };
  return scope.slotOf(scope.add(name, "uncertain", { definition, traits: unitTraits(NO_UNIT) }));
}

/** An uncertain input as it is in the current case. */
export function drawnInCase(name: string, meaning: Meaning, scope: Scope): Meaning {
  const { definition } = meaning;
  if (!scope.cases.differs || definition.kind !== "uncertain") return meaning;
  const place = scope.places.get(name) ?? scope.cases.outside(() => addPlace(name, definition, scope));
  scope.places.set(name, place);
  const { distribution, args, tolerance } = definition;
  return {
    ...meaning,
    section: "derived",
    definition: { kind: "drawn", distribution, args, place, ...(tolerance && { tolerance }) },
  };
}
