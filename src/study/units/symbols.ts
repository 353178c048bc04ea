import { roundToDigits } from "../../numeric/decimal.js";
import {
  AMOUNT,
  ANGLE,
  CURRENT,
  combine,
  DIMENSIONLESS,
  type Dimension,
  LENGTH,
  MASS,
  raise,
  TEMPERATURE,
  TIME,
} from "./dimension.js";

// A closed list, not mathjs's: that one reads any prefix on any unit (so most typos are some unit), lacks half of
// a machine shop's, and adds an eighth of a second to every start. A test holds these factors to mathjs's.

export interface UnitSymbol {
  factor: number;
  dimension: Dimension;
  /** Kelvin at the scale's zero. */
  offset?: number;
}

const AREA = raise(LENGTH, 2);
const FREQUENCY = raise(TIME, -1);
const SPEED = combine(LENGTH, TIME, -1);
const FORCE = combine(combine(MASS, LENGTH), TIME, -2);
const PRESSURE = combine(FORCE, AREA, -1);
const ENERGY = combine(FORCE, LENGTH);
const POWER = combine(ENERGY, TIME, -1);
const VOLTAGE = combine(POWER, CURRENT, -1);

const INCH = 0.0254;
const POUND = 0.45359237;
const GRAVITY = 9.80665;
const POUND_FORCE = POUND * GRAVITY;
const TURN = 2 * Math.PI;

const PREFIXES: Record<string, number> = { n: -9, u: -6, m: -3, c: -2, d: -1, h: 2, k: 3, M: 6, G: 9, T: 12 };

/** Pure numbers, as in "30 cycles/min". Studies use these words as names too, and then the name counts. */
export const COUNT_WORDS = ["cycle", "cycles", "strokes"];

/** Spellings, the factor to SI, the dimension, and the prefixes that the first spelling takes. */
const DEFINITIONS: [string, number, Dimension, string?][] = [
  ["m meter meters metre metres", 1, LENGTH, "numcdk"],
  ["micron microns micrometer micrometers micrometre micrometres", 1e-6, LENGTH],
  ["millimeter millimeters millimetre millimetres", 1e-3, LENGTH],
  ["centimeter centimeters centimetre centimetres", 1e-2, LENGTH],
  ["kilometer kilometers kilometre kilometres", 1e3, LENGTH],
  ["in inch inches", INCH, LENGTH, "u"],
  ["thou mil mils", 2.54e-5, LENGTH],
  ["ft foot feet", 0.3048, LENGTH],
  ["yd yard yards", 0.9144, LENGTH],
  ["mi mile miles", 1609.344, LENGTH],
  ["L litre litres liter liters", 1e-3, raise(LENGTH, 3), "umcd"],
  ["l", 1e-3, raise(LENGTH, 3), "m"],
  ["cc", 1e-6, raise(LENGTH, 3)],
  ["g gram grams", 1e-3, MASS, "umk"],
  ["t tonne tonnes", 1e3, MASS],
  ["lb lbm lbs", POUND, MASS],
  ["oz", POUND / 16, MASS],
  ["s sec second seconds", 1, TIME, "num"],
  ["min minute minutes", 60, TIME],
  ["h hr hrs hour hours", 3600, TIME],
  ["day days", 86400, TIME],
  ["week weeks", 604800, TIME],
  ["year years yr", 31557600, TIME],
  ["Hz", 1, FREQUENCY, "kM"],
  // No mK: in W/mK it stands for m·K.
  ["K kelvin degK", 1, TEMPERATURE],
  ["degR", 5 / 9, TEMPERATURE],
  ["rad radian radians", 1, ANGLE, "um"],
  ["deg degree degrees", Math.PI / 180, ANGLE],
  ["arcmin", Math.PI / 10800, ANGLE],
  ["arcsec", Math.PI / 648000, ANGLE],
  ["rev revs revolution revolutions turn turns", TURN, ANGLE],
  ["rpm RPM Rpm", TURN / 60, combine(ANGLE, FREQUENCY)],
  ["rps", TURN, combine(ANGLE, FREQUENCY)],
  ["mph", 0.44704, SPEED],
  ["fpm", 0.00508, SPEED],
  ["N newton newtons", 1, FORCE, "umckM"],
  ["daN", 10, FORCE],
  ["kgf kp", GRAVITY, FORCE],
  ["gf", GRAVITY / 1000, FORCE],
  ["tf", 1000 * GRAVITY, FORCE],
  ["ozf", POUND_FORCE / 16, FORCE],
  ["lbf", POUND_FORCE, FORCE],
  ["kip kips", 1000 * POUND_FORCE, FORCE],
  ["Pa pascal", 1, PRESSURE, "umhkMGT"],
  ["bar", 1e5, PRESSURE, "mk"],
  ["atm", 101325, PRESSURE],
  ["psi PSI", POUND_FORCE / INCH ** 2, PRESSURE, "M"],
  ["ksi kpsi", (1000 * POUND_FORCE) / INCH ** 2, PRESSURE],
  ["Nm", 1, ENERGY, "mkM"],
  ["Nmm", 1e-3, ENERGY],
  ["Ncm", 1e-2, ENERGY],
  ["J joule joules", 1, ENERGY, "mkM"],
  ["Wh", 3600, ENERGY, "kM"],
  ["W watt watts", 1, POWER, "mkM"],
  ["hp", 550 * 0.3048 * POUND_FORCE, POWER],
  ["Pas", 1, combine(PRESSURE, TIME), "m"],
  ["P poise", 0.1, combine(PRESSURE, TIME), "c"],
  ["centipoise", 1e-3, combine(PRESSURE, TIME)],
  ["reyn", POUND_FORCE / INCH ** 2, combine(PRESSURE, TIME), "u"],
  ["St stokes", 1e-4, combine(AREA, FREQUENCY), "c"],
  ["centistokes", 1e-6, combine(AREA, FREQUENCY)],
  ["A", 1, CURRENT, "umk"],
  ["V", 1, VOLTAGE, "umk"],
  ["ohm", 1, combine(VOLTAGE, CURRENT, -1), "mkM"],
  ["mol", 1, AMOUNT, "mk"],
  ["% percent", 0.01, DIMENSIONLESS],
  ["ppm", 1e-6, DIMENSIONLESS],
  [COUNT_WORDS.join(" "), 1, DIMENSIONLESS],
];

function listSymbols(): Map<string, UnitSymbol> {
  const symbols = new Map<string, UnitSymbol>([
    ["degC", { factor: 1, dimension: TEMPERATURE, offset: 273.15 }],
    ["degF", { factor: 5 / 9, dimension: TEMPERATURE, offset: (459.67 * 5) / 9 }],
  ]);
  for (const [text, factor, dimension, prefixes = ""] of DEFINITIONS) {
    const spellings = text.split(" ");
    for (const spelling of spellings) symbols.set(spelling, { factor, dimension });
    for (const prefix of prefixes) {
      const scaled = roundToDigits(factor * Number(`1e${PREFIXES[prefix]}`), 15);
      symbols.set(prefix + spellings[0], { factor: scaled, dimension });
    }
  }
  return symbols;
}

export const UNIT_SYMBOLS: ReadonlyMap<string, UnitSymbol> = listSymbols();
