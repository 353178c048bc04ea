import { levelValue, positionOf, valueAt } from "../domain.js";
import { compileFixed, compileScalar, isPlainValue } from "../expressions/compile.js";
import { asSpread, commonTraits, requireLike, type Term, type Traits } from "../expressions/term.js";
import { LIMITS } from "../limits.js";
import { at, type Path, quoted, Refusal } from "../mistakes.js";
import type { Domain } from "../problem.js";
import type { Scalar, VariableSpec } from "../schema.js";
import type { Meaning, Scope } from "../scope.js";

type TypedDomain = [Domain, Traits];

/** In a list, whatever is not a number with its unit is a word. */
function listedTerm(typed: Scalar, scope: Scope): Term {
  const isWord = typeof typed === "string" && (scope.isMaterial(typed) || !isPlainValue(typed, scope));
  return isWord ? scope.wordTerm(typed.trim()) : compileScalar(typed, scope);
}

function listedDomain(listed: Scalar[], path: Path, scope: Scope): TypedDomain {
  const terms = listed.map((typed, index) => at([...path, "values", index], () => listedTerm(typed, scope)));
  const traits = commonTraits(terms, "each listed value");
  const values = [...new Set(terms.map((term) => term.constant as number))];
  if (values.length < terms.length) throw new Refusal("a value is listed twice", "Remove one of the two.");
  // A search takes neighbours in the list for neighbours in size.
  if (traits.type === "number") values.sort((a, b) => a - b);
  return [{ kind: "listed", values }, traits];
}

function rangedDomain(spec: VariableSpec, path: Path, scope: Scope): TypedDomain {
  const [min, max] = (["min", "max"] as const).map((key) => {
    const typed = spec[key];
    if (typed === undefined) throw new Refusal(`${key} is missing`, "Give min and max, or a list of values.");
    return at([...path, key], () => compileFixed(typed, scope));
  });
  const traits = commonTraits([min, max], "each of min and max");
  if (min.constant > max.constant)
    throw new Refusal(`min (${spec.min}) is above max (${spec.max})`, "Swap them.");
  if (!Number.isFinite(max.constant - min.constant)) throw new Refusal("min and max are too far apart");
  if (min.constant === max.constant) return [{ kind: "listed", values: [min.constant] }, traits];
  if (spec.step === undefined) return [{ kind: "continuous", min: min.constant, max: max.constant }, traits];

  return at([...path, "step"], () => {
    const stepTerm = asSpread(compileFixed(spec.step as Scalar, scope));
    requireLike(stepTerm, traits, "a step");
    const step = Number((stepTerm.constant as number).toPrecision(traits.unit?.offset ? 12 : 17));
    if (!(step > 0)) throw new Refusal("a step must be above 0");
    const count = Math.floor((max.constant - min.constant) / step + 1e-9) + 1;
    if (count > LIMITS.evaluations)
      throw new Refusal("the step is too fine", "Leave it out for a continuous variable.");
    const domain: Domain = { kind: "stepped", min: min.constant, step, count };
    // Rounding must not carry the last value past the bound.
    const overshoots = levelValue(domain, count - 1) > max.constant;
    return [overshoots ? { ...domain, step: (max.constant - min.constant) / (count - 1) } : domain, traits];
  });
}

function startValue(typed: Scalar, [domain, traits]: TypedDomain, scope: Scope): number {
  const term = traits.type === "number" ? compileFixed(typed, scope) : listedTerm(typed, scope);
  commonTraits([{ ...traits, formula: term.formula }, term], "a start");
  const start = term.constant as number;
  const position = positionOf(domain, start);
  const nearest = valueAt(domain, position);
  const isOnLevel = domain.kind === "continuous" || Math.abs(nearest - start) <= 1e-9 * Math.abs(start);
  if (!(position >= 0 && position <= 1 && isOnLevel)) {
    throw new Refusal(
      `${quoted(String(typed))} is not one of the variable's values`,
      "Choose a start that it can take.",
    );
  }
  return domain.kind === "continuous" ? start : nearest;
}

export function buildVariable(spec: VariableSpec, path: Path, scope: Scope): Meaning {
  if (spec.values && (spec.min ?? spec.max ?? spec.step) !== undefined) {
    throw new Refusal("a list of values excludes min, max and step", "Give one or the other.");
  }
  const typedDomain = spec.values ? listedDomain(spec.values, path, scope) : rangedDomain(spec, path, scope);
  const typedStart = spec.start;
  const start =
    typedStart === undefined
      ? undefined
      : at([...path, "start"], () => startValue(typedStart, typedDomain, scope));
  return { definition: { kind: "variable", domain: typedDomain[0], start }, traits: typedDomain[1] };
}
