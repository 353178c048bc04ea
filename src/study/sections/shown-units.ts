import { asDifference } from "../../numeric/unit-scale.js";
import { requireLike, type Traits, unitTraits } from "../expressions/term.js";
import { at } from "../mistakes.js";
import type { StudySpec } from "../schema.js";
import type { Scope } from "../scope.js";
import { isPure, sameDimension } from "../units/dimension.js";
import { NO_UNIT, parseUnit, scaleOf, siUnit, type Unit } from "../units/unit.js";
import type { ModelUse } from "./model-uses.js";

function modelInputUnit(name: string, uses: ModelUse[]): Unit | undefined {
  for (const { declaration, given } of uses) {
    const input =
      Object.hasOwn(declaration.inputs, name) && !given.has(name) ? declaration.inputs[name] : undefined;
    if (input?.kind === "quantity") return parseUnit(input.unit);
  }
  return undefined;
}

/** For a result whose parts suggest no unit: one that the study uses for that dimension, or else SI. */
function fallbackUnit(traits: Traits, unitsInUse: Unit[]): Unit {
  if (isPure(traits.dimension)) return NO_UNIT;
  return (
    unitsInUse.find((unit) => sameDimension(unit.dimension, traits.dimension)) ?? siUnit(traits.dimension)
  );
}

/** Gives each quantity the unit that it is shown in: from `units`, else as typed, else the model's. */
export function chooseShownUnits(requested: StudySpec["units"], uses: ModelUse[], scope: Scope): void {
  const typedUnits = scope.traits.flatMap(({ unit }) => (unit && unit.offset === 0 ? [unit] : []));
  const unitsInUse = [...new Map(typedUnits.map((unit) => [unit.text, unit])).values()];
  for (const [slot, quantity] of scope.quantities.entries()) {
    const traits = scope.traits[slot];
    const isComputed = quantity.section === "derived" && quantity.definition.kind !== "constant";
    const asModelInput = isComputed ? modelInputUnit(quantity.name, uses) : undefined;
    quantity.unit = scaleOf(asModelInput ?? traits.unit ?? fallbackUnit(traits, unitsInUse));
  }
  for (const [name, text] of requested) {
    const path = ["units", name];
    const apply = (): void => {
      const term = scope.build(name);
      const typed = parseUnit(String(text ?? ""));
      const unit = term.isTemperatureStep ? asDifference(typed) : typed;
      requireLike(unitTraits(unit), term, "the unit to show");
      scope.quantities[scope.slotOf(term)].unit = scaleOf(unit);
    };
    scope.log.attempt(path, () => at(path, apply));
  }
}
