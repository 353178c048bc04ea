import { snapToDecimal } from "../../numeric/decimal.js";
import { fromSi, PURE_NUMBER, toSi, type UnitScale } from "../../numeric/unit-scale.js";
import { levelCount, levelValue, positionOf, valueAt } from "../../problem/domain.js";
import { LIMITS } from "../../problem/limits.js";
import type { Domain } from "../../problem/problem.js";
import { compileConstant, compileFixed } from "../expressions/compile.js";
import {
  asSpread,
  commonTraits,
  refuseMultipleOfTemperature,
  requireLike,
  type Term,
  type Traits,
  zerosIn,
} from "../expressions/term.js";
import { at, type Path, quoted, Refusal, unlessRefused } from "../mistakes.js";
import type { Scalar, VariableSpec } from "../schema.js";
import type { Meaning, Scope } from "../scope.js";
import { splitValue } from "../units/value.js";

type TypedDomain = [Domain, Traits];

type Stepped = Domain & { kind: "stepped" };

/** A listed text that is no value and no fixed formula is a label, whatever marks it holds. */
function listedTerm(typed: Scalar, scope: Scope): Term {
  const fixed = (): Term => compileConstant(typed, scope, "List numbers, words or parameters.");
  if (typeof typed !== "string" || splitValue(typed) || scope.has(typed.trim())) return fixed();
  return unlessRefused(fixed) ?? scope.wordTerm(typed.trim());
}

function listedDomain(listed: Scalar[], path: Path, scope: Scope): TypedDomain {
  const read = listed.map((typed, index) => at([...path, "values", index], () => listedTerm(typed, scope)));
  const hasLabels = read.some((term) => term.type === "word");
  // Among labels, one such as "+1+1" only happens to be a formula.
  const terms = read.map((term, index) =>
    hasLabels && "operands" in term.formula ? scope.wordTerm(String(listed[index]).trim()) : term,
  );
  const traits = commonTraits(terms, "each listed value");
  const values = [...new Set(terms.map((term) => term.constant as number))];
  if (values.length < terms.length) {
    const repeat = listed[terms.findIndex((term, index) => term.constant !== values[index])];
    throw new Refusal(`${quoted(String(repeat))} is listed twice`, "Remove one of the two.");
  }
  // A search takes neighbours in the list for neighbours in size.
  if (traits.type === "number") values.sort((a, b) => a - b);
  return [{ kind: "listed", values }, traits];
}

/** Beyond this many, steps are too fine for a limit to fall exactly on one. */
const MOST_LISTED_STEPS = 1000;

/** Steps of 5 deg do not add up to exactly 45 deg in radians; listed, each equals the same value typed anywhere else. */
function withExactLevels(domain: Stepped, unit: UnitScale, max: number): Domain {
  const isDecimalUnit = unit.offset === 0 && Number.isInteger(Math.log10(unit.factor));
  if (isDecimalUnit || domain.count > MOST_LISTED_STEPS) return domain;
  const [min, step] = [fromSi(domain.min, unit), snapToDecimal(domain.step / unit.factor)];
  const values = Array.from({ length: domain.count }, (_, level) => {
    const value = toSi(levelValue({ ...domain, min, step }, level), unit);
    return Math.max(domain.min, Math.min(max, value));
  });
  return values.every((value, level) => value === levelValue(domain, level))
    ? domain
    : { kind: "listed", values, isRange: true };
}

function steppedDomain(min: number, max: number, typed: Term, traits: Traits): Domain {
  const term = asSpread(typed);
  requireLike(term, { ...traits, unit: traits.unit && { ...traits.unit, offset: 0 } }, "a step");
  const zeros = zerosIn(typed);
  // Taking the scale's zero off leaves rounding noise of that zero's size.
  const factor = zeros?.scale.factor ?? 1;
  const step = zeros
    ? snapToDecimal((term.constant as number) / factor, 1000) * factor
    : (term.constant as number);
  if (!(step > 0)) throw new Refusal("a step must be above 0", "Leave it out for a continuous variable.");
  const steps = (max - min) / step;
  const count = Math.floor(steps + 1e-9 + (4 * Number.EPSILON * Math.max(-min, max)) / step) + 1;
  if (count > LIMITS.evaluations)
    throw new Refusal("the step is too fine", "Leave it out for a continuous variable.");
  const domain: Stepped = { kind: "stepped", min, step, count };
  // Rounding must not carry the last value past the bound.
  const overshoots = count > 1 && levelValue(domain, count - 1) > max;
  const exact = withExactLevels(domain, traits.unit ?? PURE_NUMBER, max);
  return exact === domain && overshoots ? { ...domain, step: (max - min) / (count - 1) } : exact;
}

function logDomain(min: number, max: number, { unit }: Traits): Domain {
  if (unit && unit.offset !== 0)
    throw new Refusal(
      `a log scale does not suit ${unit.text}, whose zero is arbitrary`,
      "Give the range in K.",
    );
  if (min <= 0) throw new Refusal("a log scale needs a min above 0", "Raise min, or leave scale out.");
  if (!Number.isFinite(max / min)) throw new Refusal("min and max are too far apart", "Narrow the range.");
  return { kind: "continuous", min, max, isLog: true };
}

function rangedDomain(spec: VariableSpec, path: Path, scope: Scope): TypedDomain {
  const [min, max] = (["min", "max"] as const).map((key) => {
    const typed = spec[key];
    if (typed === undefined) throw new Refusal(`${key} is missing`, "Give min and max, or a list of values.");
    return at([...path, key], () => compileFixed(typed, scope));
  });
  if (min.scaleZeros || max.scaleZeros) refuseMultipleOfTemperature();
  const traits = commonTraits([min, max], "each of min and max");
  if (min.constant > max.constant)
    throw new Refusal(`min (${spec.min}) is above max (${spec.max})`, "Swap them, or check their units.");
  if (!Number.isFinite(max.constant - min.constant))
    throw new Refusal("min and max are too far apart", "Narrow the range.");
  if (min.constant === max.constant) return [{ kind: "listed", values: [min.constant] }, traits];
  if (spec.scale === "log")
    return [at([...path, "scale"], () => logDomain(min.constant, max.constant, traits)), traits];
  if (spec.step === undefined) return [{ kind: "continuous", min: min.constant, max: max.constant }, traits];

  const typedStep = spec.step;
  const domain = at([...path, "step"], () =>
    steppedDomain(min.constant, max.constant, compileFixed(typedStep, scope), traits),
  );
  if (levelCount(domain) === 1)
    scope.log.warn(`${path.at(-1)} takes only its min, since its step is larger than its range.`);
  return [domain, traits];
}

function startValue(typed: Scalar, [domain, traits]: TypedDomain, scope: Scope): number {
  const term = traits.type === "number" ? compileFixed(typed, scope) : listedTerm(typed, scope);
  commonTraits([{ ...traits, formula: term.formula }, term], "a start");
  const start = term.constant as number;
  if (domain.kind === "continuous") {
    if (start >= domain.min && start <= domain.max) return start;
    throw new Refusal(`${quoted(String(typed))} is not between min and max`, "Choose a start in that range.");
  }
  const levels = domain.kind === "listed" ? domain.values : [valueAt(domain, positionOf(domain, start))];
  const isNear = (level: number): boolean => Math.abs(level - start) <= 1e-12 * Math.abs(start);
  const level = levels.find(isNear);
  if (level !== undefined) return level;
  throw new Refusal(
    `${quoted(String(typed))} is not one of the variable's values`,
    "Choose a start that it can take.",
  );
}

export function buildVariable(spec: VariableSpec, path: Path, scope: Scope): Meaning {
  if (spec.values && (spec.min ?? spec.max ?? spec.step) !== undefined) {
    throw new Refusal("a list of values excludes min, max and step", "Give one or the other.");
  }
  if (spec.scale === "log" && (spec.values ?? spec.step) !== undefined) {
    throw new Refusal(
      "a log scale is for a continuous range, without step or values",
      "Leave scale out and list the sizes, such as values: [1, 2, 5, 10, 20]; a search takes them as evenly spaced.",
    );
  }
  const typedDomain = spec.values ? listedDomain(spec.values, path, scope) : rangedDomain(spec, path, scope);
  const typedStart = spec.start;
  const start =
    typedStart === undefined
      ? undefined
      : at([...path, "start"], () => startValue(typedStart, typedDomain, scope));
  return { definition: { kind: "variable", domain: typedDomain[0], start }, traits: typedDomain[1] };
}
