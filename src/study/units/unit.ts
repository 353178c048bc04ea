import { snapToDecimal } from "../../numeric/decimal.js";
import { PURE_NUMBER, type UnitScale } from "../../numeric/unit-scale.js";
import { closest, quoted, Refusal } from "../mistakes.js";
import { combine, DIMENSIONLESS, type Dimension, inBaseUnits, raise, sameDimension } from "./dimension.js";
import { UNIT_SYMBOLS, type UnitSymbol } from "./symbols.js";
import { plainTypography } from "./typography.js";

export interface Unit extends UnitScale {
  dimension: Dimension;
}

export const NO_UNIT: Unit = { ...PURE_NUMBER, dimension: DIMENSIONLESS };

/** One spelling for each unit, so that `µm` and `micron` give the same results as `um`. */
function standardSpelling(text: string): string {
  return plainTypography(text)
    .replace(/[µμ]/g, "u")
    .replace(/\bmicrons?\b/g, "um")
    .replace(/\b[Cc]elsius\b/g, "degC")
    .replace(/\b[Ff]ahrenheit\b/g, "degF")
    .replaceAll("°", "deg")
    .replace(/ ?([*/^]) ?/g, "$1")
    .replace(/^[rU]\/min$/, "rpm")
    .replace(/(?<=[\p{L}\d)])[ .-](?=[\p{L}(])/gu, "*")
    .replace(/(?<=\p{L})(-?[1-4])(?![\d\p{L}])/gu, "^$1")
    .replace(/^\//, "1/");
}

/** Whether a word is a unit, or several as in "N.m". */
export function isUnitSymbol(word: string): boolean {
  const factors = standardSpelling(word).split("*");
  return factors.every((factor) => UNIT_SYMBOLS.has(factor.replace(/\^.*/, "")));
}

const SLIPS = new Map([
  ["C", "degC"],
  ["F", "degF"],
  ["u", "um"],
  ["r", "rev"],
  ["d", "day"],
  ["cps", 'cP" or "Hz'],
]);

function unknownUnitMend(word: string, whole: string): string {
  if (SLIPS.has(word)) return `Did you mean "${SLIPS.get(word)}"?`;
  const known = [...UNIT_SYMBOLS.keys()];
  // A millipascal is met only in a viscosity, and a megapascal never.
  const unlikely = /\*s\b/i.test(whole) ? "MPa" : "mPa";
  const sameLetters = known.filter((each) => each.toLowerCase() === word.toLowerCase() && each !== unlikely);
  if (sameLetters.length > 0)
    return `Did you mean "${sameLetters.join('" or "')}"? Letter case matters in units.`;
  if (/^(?:js|[a-z])\d{1,2}$/i.test(word) || /\*(?:js|[a-z])\^\d$/i.test(whole)) {
    return "An ISO class goes under uncertain: { distribution: tolerance, nominal: 40 mm, class: H7 }.";
  }
  const first = known.find(
    (each) => word.startsWith(each) && /^(?:K|m|s|h|in|ft)$/.test(word.slice(each.length)),
  );
  if (first) return `For a product of units, write "(${first}*${word.slice(first.length)})".`;
  const nearest =
    word.length > 2
      ? closest(
          word,
          known.filter((each) => Math.abs(each.length - word.length) <= 1),
        )
      : undefined;
  return nearest
    ? `Did you mean "${nearest}"?`
    : 'See docs/reference/units.md for the units. A name or a material must be declared, and a product needs "*".';
}

function findSymbol(word: string, whole: string): UnitSymbol {
  const symbol = word === "1" ? { factor: 1, dimension: DIMENSIONLESS } : UNIT_SYMBOLS.get(word);
  if (symbol) return symbol;
  throw new Refusal(`${quoted(word)} is not a known unit`, unknownUnitMend(word, whole));
}

/** "^2", "^(-1)" or "^(1/2)". */
function exponentOf(token: string): number {
  const [above, below = "1"] = token.replace(/[()^]/g, "").split("/");
  return Number(above || Number.NaN) / Number(below);
}

/** product = power (("*" | "/") power)*;  power = (symbol | "(" product ")") ("^" number)? */
function multiplyOut(text: string): UnitSymbol {
  const tokens = text.match(/\^\(-?[\d.]+(?:\/\d+)?\)|\^-?[\d.]+|[*/()]|[^*/()^]+|\^/g) ?? [];
  const malformed = (): Refusal =>
    new Refusal(`${quoted(text)} is not a unit`, "Write units as in N/mm^2, Pa*s or 1/GPa.");
  let next = 0;

  function power(): UnitSymbol {
    const token = tokens[next++];
    if (token === undefined || /^[*/)^]/.test(token)) throw malformed();
    const base = token === "(" ? product() : findSymbol(token, text);
    if (token === "(" && tokens[next++] !== ")") throw malformed();
    if (!tokens[next]?.startsWith("^")) return base;
    const exponent = exponentOf(tokens[next++]);
    return { factor: base.factor ** exponent, dimension: raise(base.dimension, exponent) };
  }

  function product(): UnitSymbol {
    let result = power();
    let hasDivided = false;
    while (tokens[next] === "*" || tokens[next] === "/") {
      const divides = tokens[next++] === "/";
      if (hasDivided && !divides) {
        throw new Refusal(
          `${quoted(text)} can be read in two ways`,
          "Put brackets round the divisor, as in W/(m*K).",
        );
      }
      hasDivided ||= divides;
      const operand = power();
      const factor = divides ? result.factor / operand.factor : result.factor * operand.factor;
      result = { factor, dimension: combine(result.dimension, operand.dimension, divides ? -1 : 1) };
    }
    return result;
  }

  if (tokens.length > 60) throw malformed();
  const unit = product();
  if (
    next < tokens.length ||
    !(unit.factor > 0 && unit.factor < Infinity) ||
    !unit.dimension.every(Number.isFinite)
  )
    throw malformed();
  return unit;
}

/** Slips of the shift key that are off by a factor of a thousand million. */
function refuseCaseSlip(text: string): void {
  if (/\bmPa\b/.test(text) && !/\bmPa\*s(?:ec)?\b|\bs\*mPa\b/.test(text)) {
    throw new Refusal(
      '"mPa" is a millipascal, far below any stress in a machine',
      'Did you mean "MPa"? A viscosity is in "mPa*s".',
    );
  }
  if (text === "MPa*s") {
    throw new Refusal('"MPa*s" is a million Pa*s, far above any lubricant', 'Did you mean "mPa*s"?');
  }
}

export function parseUnit(typed: string): Unit {
  const text = typed && standardSpelling(typed);
  if (text === "" || text === "1" || text === "-") return NO_UNIT;
  refuseCaseSlip(text);
  const { factor, dimension, offset = 0 } = multiplyOut(text);
  return { text, factor: snapToDecimal(factor), offset, dimension };
}

const FAMILIAR: [kind: string, siUnit: string][] = [
  ["a length", "m"],
  ["a force", "N"],
  ["a pressure", "Pa"],
  ["a time", "s"],
  ["an angle", "rad"],
  ["a speed", "m/s"],
  ["a speed of rotation", "rad/s"],
  ["a frequency", "1/s"],
  ["a travel per turn", "m/rad"],
  ["a force per length", "N/m"],
  ["a torque or energy", "N*m"],
  ["a power", "W"],
  ["a mass", "kg"],
  ["a temperature", "K"],
  ["an area", "m^2"],
  ["a volume", "m^3"],
  ["a density", "kg/m^3"],
  ["a dynamic viscosity", "Pa*s"],
  ["a kinematic viscosity", "m^2/s"],
  ["a pressure coefficient", "1/Pa"],
  ["an acceleration", "m/s^2"],
  ["a pure number", ""],
];

function findFamiliar(dimension: Dimension): [string, string] | undefined {
  return FAMILIAR.find(([, unit]) => sameDimension(parseUnit(unit).dimension, dimension));
}

export function siUnit(dimension: Dimension): Unit {
  return { text: findFamiliar(dimension)?.[1] ?? inBaseUnits(dimension), factor: 1, offset: 0, dimension };
}

/** Such as "a length". */
export function describeDimension(dimension: Dimension): string {
  return findFamiliar(dimension)?.[0] ?? `a quantity in ${inBaseUnits(dimension)}`;
}

export function scaleOf({ text, factor, offset }: UnitScale): UnitScale {
  return { text, factor, offset };
}
