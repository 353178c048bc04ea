import { asDifference, type UnitScale } from "../../numeric/unit-scale.js";
import { plainName } from "../../problem/load-cases.js";
import { isBareKelvins } from "../expressions/temperatures.js";
import { isTemperatureDifference, requireLike, type Traits, unitTraits } from "../expressions/term.js";
import { Refusal } from "../mistakes.js";
import type { ModelUse } from "../model-sources.js";
import { takesByName } from "../overrides.js";
import type { StudySpec } from "../schema.js";
import type { Scope } from "../scope.js";
import { isPure, LENGTH, sameDimension, TEMPERATURE } from "../units/dimension.js";
import { NO_UNIT, parseUnit, scaleOf, siUnit, type Unit } from "../units/unit.js";

function modelInputUnit(name: string, uses: ModelUse[]): Unit | undefined {
  const inputs = uses.filter((use) => takesByName(use, name)).map((use) => use.declaration.inputs[name]);
  const input = inputs.find((each) => each.kind === "quantity");
  return input && parseUnit(input.unit);
}

/** For a result whose parts suggest no unit: one that the study uses for that dimension, or else SI. */
function fallbackUnit(traits: Traits, unitsInUse: Unit[]): Unit {
  if (isPure(traits.dimension)) return NO_UNIT;
  // Which zero a computed temperature counts from is not known.
  if (sameDimension(traits.dimension, TEMPERATURE)) return siUnit(TEMPERATURE);
  const length = unitsInUse.find(
    (unit) => sameDimension(unit.dimension, LENGTH) && /^[a-z]+$/.test(unit.text),
  );
  const powersOfLength = length ? [2, 3, 4].map((power) => parseUnit(`${length.text}^${power}`)) : [];
  const suits = (unit: Unit): boolean => sameDimension(unit.dimension, traits.dimension);
  return [...unitsInUse, ...powersOfLength].find(suits) ?? siUnit(traits.dimension);
}

function showIn(name: string, typed: Unit, scope: Scope): void {
  const term = scope.build(name);
  if (term.type !== "number") throw new Refusal(`a ${term.type} has no unit`, "Remove this entry.");
  requireLike({ ...unitTraits(typed), unit: typed.text ? typed : undefined }, term, "the unit to show");
  if (typed.offset !== 0 && isBareKelvins(term)) {
    scope.log.warn(
      `${name} is shown in ${typed.text} as an absolute temperature. If it is a rise, show it in K.`,
    );
  }
  const unit = isTemperatureDifference(term) ? asDifference(typed) : typed;
  scope.quantities[scope.slotOf(term)].unit = scaleOf(unit);
}

/** Gives each quantity the unit that it is shown in: from `units`, else as typed, else the model's. */
export function chooseShownUnits(requested: StudySpec["units"], uses: ModelUse[], scope: Scope): void {
  const typedUnits = scope.traits.flatMap(({ unit }) => (unit && unit.offset === 0 ? [unit] : []));
  const unitsInUse = [...new Map(typedUnits.map((unit) => [unit.text, unit])).values()];
  const unitsOfCases = new Map<string, UnitScale>();
  for (const [slot, quantity] of scope.quantities.entries()) {
    const traits = scope.traits[slot];
    const isComputed = quantity.section === "derived" && quantity.definition.kind !== "constant";
    const asModelInput = isComputed ? modelInputUnit(plainName(quantity), uses) : undefined;
    quantity.unit = scaleOf(asModelInput ?? traits.unit ?? fallbackUnit(traits, unitsInUse));
    if (quantity.case !== undefined && quantity.section !== "internal") {
      // A name has the first case's unit in all of them.
      quantity.unit = unitsOfCases.get(plainName(quantity)) ?? quantity.unit;
      unitsOfCases.set(plainName(quantity), quantity.unit);
    }
    if (traits.scaleZeros && quantity.section !== "internal") {
      scope.log.warn(
        `${quantity.name} is a multiple of a value in ${traits.scaleZeros.scale.text}, and counts from absolute zero except as a spread or step. Give a rise in K.`,
      );
    }
  }
  for (const [name, text] of requested) {
    scope.log.attemptAt(["units", name], () =>
      scope.cases.inEach(() => showIn(name, parseUnit(String(text ?? "")), scope)),
    );
  }
}
