import { DISTRIBUTIONS, type DistributionName } from "../../numeric/probability/distributions.js";
import { ARGUMENTS } from "../../problem/distribution-arguments.js";
import type { Slot } from "../../problem/problem.js";
import { slotsInFormula } from "../../problem/queries.js";
import { mapTolerance, type ToleranceOf, toleranceArguments } from "../../problem/tolerance.js";
import { compileScalar, compileWordOrScalar } from "../expressions/compile.js";
import { isoLimit } from "../expressions/iso-limit.js";
import {
  asSpread,
  commonTraits,
  numberTerm,
  operate,
  PURE,
  requireLike,
  requireType,
  type Term,
  type Traits,
  traitsOf,
} from "../expressions/term.js";
import { at, type Path, Refusal } from "../mistakes.js";
import type { Scalar, UncertainSpec } from "../schema.js";
import type { Meaning, Scope } from "../scope.js";

export type FormulaicSpec = Exclude<UncertainSpec, { distribution: "measured" }>;
export type ToleranceSpec = UncertainSpec & { distribution: "tolerance" };

interface Draw {
  distribution: DistributionName;
  args: Term[];
  traits: Traits;
  tolerance?: ToleranceOf<Term>;
}

/** Compiles the argument under a key. */
type Argument = (key: string) => Term;

function deviations(
  spec: ToleranceSpec,
  nominal: Term,
  argument: Argument,
  path: Path,
  scope: Scope,
): { upper: Term; lower: Term; className?: Term } {
  const typedClass = spec.class;
  const given = [spec.upper, spec.lower].filter((deviation) => deviation !== undefined).length;
  if (given !== (typedClass === undefined ? 2 : 0)) {
    throw new Refusal(
      "a tolerance needs either upper and lower, or a class",
      "Write upper: 62 um, lower: 0 um; or class: H9.",
    );
  }
  if (typedClass === undefined)
    return { upper: asSpread(argument("upper")), lower: asSpread(argument("lower")) };
  return at([...path, "class"], () => {
    const className = compileWordOrScalar(typedClass, scope);
    return {
      upper: isoLimit(scope, "upper", nominal, className),
      lower: isoLimit(scope, "lower", nominal, className),
      className,
    };
  });
}

/** How the parts of a normal shape lie within their limits. */
function processOf(
  spec: ToleranceSpec,
  argument: Argument,
  width: Term,
  scope: Scope,
): { cpk?: Term; meanShift?: Term } {
  if (spec.shape === "uniform") {
    const needless = (["cpk", "meanShift"] as const).find((key) => spec[key] !== undefined);
    if (needless)
      throw new Refusal(`${needless} has no meaning for a uniform shape`, "Remove one of the two.");
    return {};
  }
  const cpk = spec.cpk === undefined ? numberTerm(1) : argument("cpk");
  requireLike(cpk, PURE, "cpk");
  if (!((cpk.constant ?? 1) > 0)) throw new Refusal("cpk must be above 0");
  if (spec.meanShift === undefined) return { cpk };
  const meanShift = asSpread(argument("meanShift"));
  commonTraits([width, meanShift], "each of nominal and meanShift");
  if (Math.abs(meanShift.constant ?? 0) > (width.constant ?? Infinity) / 2)
    scope.log.warn("A meanShift puts the mean outside its limits. It counts from mid-tolerance, not from 0.");
  return { cpk, meanShift };
}

/** A size as made. Inspection cuts it off at its limits. */
function toleranceDraw(spec: ToleranceSpec, argument: Argument, path: Path, scope: Scope): Draw {
  const nominal = argument("nominal");
  const { upper, lower, className } = deviations(spec, nominal, argument, path, scope);
  const alike = commonTraits([asSpread(nominal), upper, lower], "each of nominal, upper and lower");
  const traits = { ...alike, unit: nominal.unit?.text ? nominal.unit : alike.unit };
  const width = operate("subtract", [upper, lower], alike);
  if ((width.constant ?? 0) < 0)
    throw new Refusal("upper is below lower", "Swap them, or check their signs.");
  const tolerance = { nominal, upper, lower, className, ...processOf(spec, argument, width, scope) };
  const args = toleranceArguments(tolerance, {
    number: numberTerm,
    operate: (op, a, b) => operate(op, [a, b], traits),
  });
  const normal = spec.inspected === false ? "uninspected-normal" : "normal";
  return { distribution: tolerance.cpk ? normal : "uniform", args, traits, tolerance };
}

function drawOf(spec: FormulaicSpec, argument: Argument, path: Path, scope: Scope): Draw {
  const { distribution } = spec;
  if (distribution === "tolerance") return toleranceDraw(spec, argument, path, scope);
  if (distribution === "weibull") {
    const [shape, scale] = [argument("shape"), argument("scale")];
    requireLike(shape, PURE, "shape");
    return { distribution, args: [shape, scale], traits: traitsOf(scale) };
  }
  if (distribution !== "normal" && distribution !== "lognormal" && distribution !== "gumbel") {
    const args = ARGUMENTS[distribution].map(argument);
    return {
      distribution,
      args,
      traits: args.length > 1 ? commonTraits(args, "each argument") : traitsOf(args[0]),
    };
  }
  const [mean, sd] = [argument("mean"), asSpread(argument("sd"))];
  if (sd.unit?.text === "%" && mean.unit?.text !== "%" && sd.formula.op === "number") {
    throw new Refusal(
      "an sd in % could be absolute, or a share of the mean",
      `Give the spread itself, or write: ${sd.constant} * ${spec.mean}`,
    );
  }
  const alike = commonTraits([asSpread(mean), sd], "each of mean and sd");
  const traits = { ...alike, unit: mean.unit?.text ? mean.unit : alike.unit };
  if (spec.distribution !== "normal") return { distribution, args: [mean, sd], traits };
  const min = spec.min === undefined ? numberTerm(-Infinity, traits) : argument("min");
  const max = spec.max === undefined ? numberTerm(Infinity, traits) : argument("max");
  commonTraits([{ ...traits, formula: mean.formula }, min, max], "each of mean, min and max");
  return { distribution, args: [mean, sd, min, max], traits };
}

/** `limits` are a tolerance's lower and upper deviation, where those are fixed; and else NaN. */
export function buildUncertain(
  spec: FormulaicSpec,
  path: Path,
  scope: Scope,
): Meaning & { limits: number[] } {
  const argument: Argument = (key) =>
    at([...path, key], () =>
      requireType(compileScalar((spec as Record<string, Scalar>)[key], scope), "number", "it"),
    );
  const { distribution, args, traits, tolerance } = drawOf(spec, argument, path, scope);
  const constants = args.flatMap((term) => term.constant ?? []);
  const hasNegativeSd =
    (distribution.endsWith("normal") || distribution === "gumbel") && (args[1].constant ?? 0) < 0;
  const knownFault =
    constants.length === args.length ? DISTRIBUTIONS[distribution].fault(constants) : undefined;
  const fault = knownFault ?? (hasNegativeSd ? "sd is below 0" : undefined);
  if (fault)
    throw new Refusal(`${fault}, so this is no ${spec.distribution} distribution`, "Correct its arguments.");
  // A stack has hundreds of these, and none that reads no name needs computing again.
  const isLiteral = (term: Term): boolean =>
    term.constant !== undefined && slotsInFormula(term.formula).length === 0;
  const slotOf = (term: Term): Slot =>
    scope.slotOf(isLiteral(term) ? numberTerm(term.constant as number, traitsOf(term)) : term);
  return {
    definition: {
      kind: "uncertain",
      distribution,
      args: args.map(slotOf),
      ...(tolerance && { tolerance: mapTolerance(tolerance, slotOf) }),
    },
    traits,
    limits: [tolerance?.lower, tolerance?.upper].map((term) => term?.constant ?? Number.NaN),
  };
}
