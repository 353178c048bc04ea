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
    .replace(/\bdeg ([CF])\b/g, "deg$1")
    .replaceAll("°", "deg")
    .replace(/ ?([*/^]) ?/g, "$1")
    .replace(/(?<=[\p{L}\d)])[ .-](?=[\p{L}(])/gu, "*")
    .replace(/(?<=\p{L})(-?[1-4])(?![\d\p{L}])/gu, "^$1")
    .replace(/^\//, "1/");
}

export function isUnitSymbol(word: string): boolean {
  return UNIT_SYMBOLS.has(standardSpelling(word).replace(/\^.*/, ""));
}

function findSymbol(word: string): UnitSymbol {
  const symbol = word === "1" ? { factor: 1, dimension: DIMENSIONLESS } : UNIT_SYMBOLS.get(word);
  if (symbol) return symbol;
  const sameLetters = [...UNIT_SYMBOLS.keys()].filter((known) => known.toLowerCase() === word.toLowerCase());
  const offered = word === "C" ? "degC" : (sameLetters.at(-1) ?? closest(word, UNIT_SYMBOLS.keys()));
  const mend = offered ? `Did you mean "${offered}"? Letter case matters in units.` : undefined;
  throw new Refusal(`${quoted(word)} is not a known unit`, mend);
}

/** product = power (("*" | "/") power)*;  power = (symbol | "(" product ")") ("^" number)? */
function multiplyOut(text: string): UnitSymbol {
  const tokens = text.match(/\^\(-?[\d.]+\)|\^-?[\d.]+|[*/()]|[^*/()^]+|\^/g) ?? [];
  const malformed = new Refusal(`${quoted(text)} is not a unit`, "Write units as in N/mm^2, Pa*s or 1/GPa.");
  let next = 0;

  function power(): UnitSymbol {
    const token = tokens[next++];
    if (token === undefined || /^[*/)^]/.test(token)) throw malformed;
    const base = token === "(" ? product() : findSymbol(token);
    if (token === "(" && tokens[next++] !== ")") throw malformed;
    if (!tokens[next]?.startsWith("^")) return base;
    const exponent = Number(tokens[next++].replace(/[()^]/g, "") || Number.NaN);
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

  if (tokens.length > 60) throw malformed;
  const unit = product();
  if (next < tokens.length || !(unit.factor > 0 && unit.factor < Infinity)) throw malformed;
  return unit;
}

/** Slips of the shift key that are off by a factor of a thousand million. */
function refuseCaseSlip(text: string): void {
  if (text === "mPa") {
    throw new Refusal('"mPa" is a millipascal, far below any stress in a machine', 'Did you mean "MPa"?');
  }
  if (text === "MPa*s") {
    throw new Refusal('"MPa*s" is a million Pa*s, far above any lubricant', 'Did you mean "mPa*s"?');
  }
}

export function parseUnit(typed: string): Unit {
  const text = standardSpelling(typed);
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
