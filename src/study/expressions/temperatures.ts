import { type MistakeLog, Refusal } from "../mistakes.js";
import { combine, isPure, LENGTH, sameDimension, TEMPERATURE } from "../units/dimension.js";
import { parseUnit, type Unit } from "../units/unit.js";
import {
  asSpread,
  COLDEST_MACHINE,
  commonTraits,
  isOnTemperatureScale,
  isTemperatureDifference,
  numberTerm,
  operate,
  refuseMultipleOfTemperature,
  requireLike,
  type Term,
  type Traits,
  traitsOf,
  unitTraits,
  zerosIn,
} from "./term.js";

// Every temperature is held in kelvin, and "5 degC" may be a temperature or a rise. Counting how often a sum holds
// the scale's zero tells which: none is a difference, and one is a temperature, as in (a + b) / 2.

const KELVIN = unitTraits(parseUnit("K"));
const DIFFERENCE: Traits = { ...KELVIN, isTemperatureStep: true };

function traitsWithZeros(scale: Unit, count: number): Traits {
  if (Math.abs(count) < 1e-9) return DIFFERENCE;
  if (Math.abs(count - 1) < 1e-9) return unitTraits(scale);
  return { type: "number", dimension: TEMPERATURE, scaleZeros: { scale, count } };
}

/** Sums of a temperature and more degrees. They stay open until it is clear that no division makes them a mean. */
const raisedTemperatures = new WeakSet<Term>();

/** `T + 5 degC` is a temperature, 5 K above T. */
export function settleTemperature(term: Term): Term {
  if (!term.scaleZeros || !raisedTemperatures.has(term)) return term;
  const { scale, count } = term.scaleZeros;
  if (Number.isNaN(count)) refuseMultipleOfTemperature();
  return operate("subtract", [term, numberTerm((count - 1) * scale.offset)], unitTraits(scale));
}

export function negateTemperature(term: Term): Term {
  const { scale, count } = zerosIn(term) as NonNullable<Traits["scaleZeros"]>;
  // "-20 degC" is a temperature below freezing, not minus 293.15 K.
  if (count === 1) return operate("subtract", [numberTerm(2 * scale.offset), term], traitsOf(term));
  return operate("negate", [term], traitsWithZeros(scale, -count));
}

function addKelvins(op: "add" | "subtract", left: Term, right: Term, user: string): Term {
  const isAbsolute = (term: Term): boolean =>
    !term.isTemperatureStep && (term.constant ?? 0) >= COLDEST_MACHINE;
  const isRise = (term: Term): boolean =>
    term.isTemperatureStep || (term.constant ?? Infinity) < COLDEST_MACHINE;
  const traits = commonTraits([left, right], user);
  const isTemperatureStep =
    (op === "subtract" && isAbsolute(right)) || (traits.isTemperatureStep && isRise(left) && isRise(right));
  const unit = traits.unit?.text.startsWith("deg") ? KELVIN.unit : traits.unit;
  const mayBeRise = [left, right].every((term) => term.isTemperatureStep || isBareKelvins(term));
  return operate(op, [left, right], { ...traits, unit, isTemperatureStep, mayBeRise });
}

function addAcrossScales(op: "add" | "subtract", left: Term, right: Term): Term {
  const areTemperatures = isOnTemperatureScale(left) && isOnTemperatureScale(right);
  if (areTemperatures && op === "subtract") return operate(op, [left, right], DIFFERENCE);
  throw new Refusal(
    "a sum of degC and degF is ambiguous: either may be the rise",
    "Give the rise in K, or both on one scale.",
  );
}

export function addTemperatures(op: "add" | "subtract", left: Term, right: Term, user: string): Term {
  const [leftZeros, rightZeros] = [zerosIn(left), zerosIn(right)];
  const scale = (leftZeros ?? rightZeros)?.scale;
  if (!scale) return addKelvins(op, left, right, user);
  for (const term of [left, right]) requireLike(term, KELVIN, user);
  if (leftZeros && rightZeros && rightZeros.scale.offset !== scale.offset)
    return addAcrossScales(op, left, right);
  const operands = [left, right];
  if (op === "subtract" && isOnTemperatureScale(left) && !rightZeros && !right.isTemperatureStep) {
    if (right.constant === 0) return operate(op, operands, KELVIN);
    if ((right.constant ?? 0) >= COLDEST_MACHINE) return operate(op, operands, DIFFERENCE);
  }
  if (op === "subtract" && !leftZeros) {
    const isRise = left.isTemperatureStep || !isOnTemperatureScale(right);
    return operate(op, [left, isRise ? asSpread(right) : right], isRise ? traitsOf(left) : DIFFERENCE);
  }
  const count = (leftZeros?.count ?? 0) + (op === "add" ? 1 : -1) * (rightZeros?.count ?? 0);
  const sum = operate(op, operands, traitsWithZeros(scale, count));
  if (operands.some((term) => isOnTemperatureScale(term) || raisedTemperatures.has(term)))
    raisedTemperatures.add(sum);
  return sum;
}

function isExpansionCoefficient({ dimension }: Term): boolean {
  const expansion = combine(dimension, TEMPERATURE);
  return isPure(expansion) || sameDimension(expansion, LENGTH);
}

/** A product or quotient of which at least one side is in degC or degF. */
export function multiplyTemperatures(
  op: "multiply" | "divide",
  left: Term,
  right: Term,
  log: MistakeLog,
): Term {
  const [temperature, other] = zerosIn(left) ? [left, right] : [right, left];
  const { scale, count } = zerosIn(temperature) as NonNullable<Traits["scaleZeros"]>;
  if (isPure(other.dimension) && (op === "multiply" || temperature === left)) {
    const factor = other.constant ?? Number.NaN;
    const traits = traitsWithZeros(scale, op === "multiply" ? count * factor : count / factor);
    const isMean = !raisedTemperatures.has(temperature) || !traits.scaleZeros;
    if (isMean) return operate(op, [left, right], traits);
    const settled = settleTemperature(temperature);
    return temperature === left
      ? multiplyTemperatures(op, settled, right, log)
      : multiplyTemperatures(op, left, settled, log);
  }
  const dimension = combine(left.dimension, right.dimension, op === "divide" ? -1 : 1);
  const traits: Traits = { type: "number", dimension };
  // A difference is measured in degrees of difference: (T - T0) / (10 degC).
  if (op === "divide" && isTemperatureDifference(left) && right.formula.op === "number") {
    return operate(op, [left, asSpread(right)], traits);
  }
  if (
    op === "divide" &&
    right.formula.op === "number" &&
    zerosIn(right) &&
    asSpread(right).constant === scale.factor
  ) {
    const mend = "For the number of degrees Celsius, write (T - 0 degC) / (1 K); for kelvins, T / (1 K).";
    throw new Refusal(`a division by 1 ${scale.text} is ambiguous`, mend);
  }
  if (op === "multiply" && (isExpansionCoefficient(other) || sameDimension(other.dimension, LENGTH))) {
    throw new Refusal(
      `this product is ambiguous: a value in ${scale.text} may be a temperature or a rise`,
      "Give a rise in K, or as a difference: (T - 20 degC). For the absolute temperature, write (T - 0 K).",
    );
  }
  const isInKelvins = op === "divide" && right.formula.op === "number" && right.unit?.text === "K";
  if (!isInKelvins) {
    log.warn(
      "A product takes a temperature in degC or degF as absolute (20 degC is 293.15 K). Give a rise in K.",
    );
  }
  return operate(op, [left, right].map(settleTemperature), traits);
}

/** Kelvins such as power over conductance, or a model's output: most often a rise, but nothing says so. */
export function isBareKelvins(term: Traits): boolean {
  if (!sameDimension(term.dimension, TEMPERATURE) || term.isTemperatureStep || zerosIn(term)) return false;
  return !term.unit || term.mayBeRise === true;
}

/** Terms that are compared or chosen between. Beside a difference, a fixed "30 degC" is a difference too. */
export function alignTemperatures(typed: Term[], log: MistakeLog): Term[] {
  const terms = typed.map(settleTemperature);
  if (terms.some(isTemperatureDifference)) {
    return terms.map((term) => (term.constant === undefined ? term : asSpread(term)));
  }
  if (terms.some((term) => term.scaleZeros)) refuseMultipleOfTemperature();
  if (terms.some(isBareKelvins) && terms.some(isOnTemperatureScale)) {
    log.warn(
      "A value in K is compared with degC or degF as an absolute temperature. If it is a rise, give its limit in K.",
    );
  }
  return terms;
}
