import { roundToDigits } from "../numeric/decimal.js";
import { DISTRIBUTIONS } from "../numeric/probability/distributions.js";
import { fromSi } from "../numeric/unit-scale.js";
import { boundsOf, nominalValue } from "../problem/domain.js";
import { formulaValue } from "../problem/formulas.js";
import { plainName } from "../problem/load-cases.js";
import type { ModelCall, Slot } from "../problem/problem.js";
import { upstreamInPart } from "../problem/queries.js";
import type { Term } from "./expressions/term.js";
import { Refusal } from "./mistakes.js";
import type { Scope } from "./scope.js";
import { sameDimension } from "./units/dimension.js";
import { parseUnit } from "./units/unit.js";

/** The sizes that a kind of input can have, in `unit`. Each bound is well outside any real machine. */
interface Span {
  kind: string;
  unit: string;
  /** Tells the kinds of one dimension apart, by the input's name. */
  named?: RegExp;
  least?: number;
  most?: number;
  /** From here up a value is no slip of a prefix, but stands for infinity. */
  ideal?: number;
  /** Such a value may be a deliberate limiting case, and gets a warning only. */
  isTolerated?: boolean;
}

const SPANS: Span[] = [
  { kind: "an elastic modulus", unit: "GPa", named: /modulus/i, least: 1e-4, most: 5000, ideal: 1e6 },
  { kind: "a strength", unit: "MPa", named: /strength/i, least: 1e-3, most: 1e5 },
  { kind: "a roughness", unit: "um", named: /roughness/i, most: 1e4 },
  { kind: "a part's size", unit: "m", named: /^(?!distance|baseLength)/, most: 1000 },
  { kind: "a sliding speed", unit: "m/s", most: 1e4 },
  { kind: "a shaft speed", unit: "rpm", most: 1e8 },
  { kind: "a lubricant's viscosity", unit: "Pa*s", least: 1e-7, most: 1e6 },
  { kind: "a lubricant's viscosity", unit: "cSt", least: 1e-3, most: 1e6 },
  {
    kind: "a pressure-viscosity coefficient",
    unit: "1/GPa",
    named: /^(?!.*wearFactor)/i,
    least: 1e-4,
    most: 1000,
  },
  { kind: "a wear factor", unit: "mm^3/(N*m)", named: /wearFactor/i, least: 1e-14, most: 1 },
  { kind: "a thermal expansion", unit: "1/K", named: /expansion/i, most: 0.01 },
  { kind: "a density", unit: "kg/m^3", least: 10, most: 1e5 },
  { kind: "a diameter", unit: "m", named: /diameter/i, least: 1e-5, most: 20, isTolerated: true },
  {
    kind: "a clearance or wear depth",
    unit: "mm",
    named: /clearance|wear/i,
    least: 1e-6,
    most: 30,
    isTolerated: true,
  },
  { kind: "a load", unit: "MN", most: 100, isTolerated: true },
  {
    kind: "a coefficient of friction",
    unit: "",
    named: /^(?:friction|bushFriction)$/,
    most: 2,
    isTolerated: true,
  },
  { kind: "a working temperature", unit: "K", least: 180, most: 1500, isTolerated: true },
];

/** The values that were typed for a quantity. Of a range only the top counts, since it may well start near zero. */
function typedValues(slot: Slot, scope: Scope): number[] {
  const { definition } = scope.quantities[slot];
  if (definition.kind === "constant") return [definition.value];
  if (definition.kind === "variable") {
    return definition.domain.kind === "listed" ? definition.domain.values : [boundsOf(definition.domain)[1]];
  }
  if (definition.kind !== "uncertain" || definition.args.length === 0) return [];
  const { distribution, args } = definition;
  const startsWithMean = distribution.endsWith("normal") || distribution === "gumbel";
  return typedValues(startsWithMean ? args[0] : (args.at(-1) as Slot), scope);
}

/**
 * Refuses a value for a built-in model or a material that only a slip of the unit explains. Zero and negative
 * values pass: they make an evaluation invalid, which is a result.
 */
export function checkPlausible(name: string, term: Term, scope: Scope): void {
  const { constant, formula, dimension } = term;
  const free = formula.op === "slot" ? typedValues(formula.slot, scope) : [];
  const values = (constant === undefined ? free : [constant]).filter(
    (value) => value > 0 && value < Infinity,
  );
  for (const { kind, named, least = 0, most = Infinity, ideal = Infinity, isTolerated, ...span } of SPANS) {
    if (named && !named.test(name)) continue;
    const unit = parseUnit(span.unit);
    if (!sameDimension(unit.dimension, dimension)) continue;
    const odd = values.find((value) => fromSi(value, unit) < least || fromSi(value, unit) > most);
    if (odd === undefined) continue;
    const size = fromSi(odd, unit);
    const typedUnit = term.unit ?? unit;
    const typed = `${roundToDigits(fromSi(odd, typedUnit), 6)} ${typedUnit.text}`.trim();
    if (isTolerated || size >= ideal) {
      scope.log.warn(`${name} is ${typed}, which is unusual for ${kind}. Check the number and its unit.`);
      return;
    }
    const bound = size < least ? `below ${least} ${unit.text}` : `above ${most} ${unit.text}`;
    const forIdeal =
      size > most && ideal < Infinity ? ` For a rigid part, write ${ideal} ${unit.text} or more.` : "";
    throw new Refusal(
      `${typed} is far outside anything physical: ${kind} ${bound} is refused`,
      `Check the unit and its prefix.${forIdeal}`,
    );
  }
}

/** A size that scatters by less than this share of itself is one part as made. A wider range explores sizes. */
const WIDEST_AS_MADE = 0.02;

/**
 * The last of these quantities, where `moved` stands at a normal score and all other inputs are typical.
 * NaN if it takes a model or a statistic, which are not computed at load.
 */
function valueWith(slots: Slot[], moved: Slot, score: number, scope: Scope): number {
  const values = new Map<Slot, number>();
  const valueAt = (slot: Slot): number => values.get(slot) ?? Number.NaN;
  for (const slot of slots) {
    const { definition } = scope.quantities[slot];
    if (definition.kind === "constant") values.set(slot, definition.value);
    if (definition.kind === "variable") values.set(slot, nominalValue(definition));
    if (definition.kind === "formula") values.set(slot, formulaValue(definition.formula, valueAt));
    // All that counts of a fit's limits is that they lie micrometres apart.
    if (definition.kind === "iso-limit") values.set(slot, definition.side === "upper" ? 1e-6 : 0);
    if (definition.kind === "uncertain" || definition.kind === "drawn") {
      const args = ("measurements" in definition && definition.measurements) || definition.args.map(valueAt);
      values.set(slot, DISTRIBUTIONS[definition.distribution].atScore(args, slot === moved ? score : 0));
    }
  }
  return valueAt(slots.at(-1) as Slot);
}

/** Refuses the scatter of manufacture in a nominal size, from which a model derives the sizes of its other parts. */
export function checkNominal(
  name: string,
  deviation: string,
  size: Slot,
  scope: Scope,
  calls: ModelCall[],
): void {
  const { quantities } = scope;
  const slots = upstreamInPart({ quantities, calls }, [size]);
  for (const slot of slots) {
    const { definition } = quantities[slot];
    if (definition.kind !== "uncertain" && definition.kind !== "drawn") continue;
    const spread = Math.abs(valueWith(slots, slot, 3, scope) / valueWith(slots, slot, -3, scope) - 1);
    const isAsMade = definition.tolerance || (spread > 0 && spread < WIDEST_AS_MADE);
    if (!isAsMade) continue;
    const through = plainName(quantities[slot]) === name ? "" : ` through ${plainName(quantities[slot])}`;
    throw new Refusal(
      `it is a nominal size, so a tolerance or a narrow scatter${through} would scale the other parts too, and understate the effect`,
      `Keep ${name} fixed, and give the scatter to ${deviation}, as in "${deviation}: { distribution: tolerance, nominal: 0 um, upper: 5 um, lower: -5 um }".`,
    );
  }
}
