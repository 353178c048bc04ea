import {
  ANGLE,
  combine,
  type Dimension,
  excessAngle,
  isPure,
  LENGTH,
  raise,
  sameDimension,
  TIME,
} from "./dimension.js";
import { siUnit, type Unit } from "./unit.js";

interface Side {
  dimension: Dimension;
  /** As typed or declared; a computed quantity may have none. */
  unit?: Unit;
  constant?: number;
}

const ACCELERATION = combine(LENGTH, TIME, -2);
const VISCOSITIES = /^(?:Pa\*s m\^2\/s|m\^2\/s Pa\*s)$/;

function hasAngle(dimension: Dimension): boolean {
  return dimension[ANGLE.indexOf(1)] !== 0;
}

/** Radians and turns differ by 2π, so no mend may offer only one of them. */
function angleMend(given: Side, wanted: Side, example: string): string {
  if (sameDimension(given.dimension, raise(TIME, -1)) && given.unit) {
    return "Hz, 1/s and 1/min do not say whether turns or radians are counted. Write rpm, rev/s or rad/s.";
  }
  const angled = hasAngle(given.dimension) ? given : wanted;
  if (angled.dimension[ANGLE.indexOf(1)] < 0) {
    return `An angle is a dimension: a travel per turn is in mm/rev, and a length becomes one with "/ (1 rev)".`;
  }
  if (angled === wanted && wanted.unit && given.unit?.text)
    return `An angle is a dimension. Use a unit such as ${example}.`;
  return (
    'An angle is a dimension. On the side that has it, write "/ (1 rad)" if it counts radians, as in speed * radius, ' +
    'or "/ (1 rev)" if it counts turns, as in pi * diameter * speed.'
  );
}

/** What to do about a number that has the wrong dimension. */
export function dimensionMend(given: Side, wanted: Side): string {
  const example = wanted.unit?.text || siUnit(wanted.dimension).text;
  const isBareNumber = given.unit?.text === "";
  if (isBareNumber && given.constant !== undefined) {
    const units = example === "deg" ? ["deg", "rad"] : [example];
    return `Give the number its unit, such as ${units.map((unit) => `"${given.constant} ${unit}"`).join(" or ")}.`;
  }
  if (isBareNumber) return `Give its values a unit, such as ${example}.`;
  if (excessAngle(given.dimension, wanted.dimension) !== 0) return angleMend(given, wanted, example);
  if (isPure(wanted.dimension)) return "Leave the unit out, or divide by it.";
  if (
    sameDimension(combine(given.dimension, ACCELERATION), wanted.dimension) &&
    /kg|lb|^t/.test(given.unit?.text ?? "")
  ) {
    return "kg and lb are masses. For their weights, write kgf and lbf.";
  }
  if (VISCOSITIES.test(`${siUnit(given.dimension).text} ${siUnit(wanted.dimension).text}`)) {
    return `A dynamic viscosity is the kinematic one times the density. Here use a unit such as ${example}.`;
  }
  return given.unit
    ? `Use a unit such as ${example}.`
    : `Check the formula: its result should be in a unit such as ${example}.`;
}
