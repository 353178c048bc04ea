import type { OperationName } from "../../numeric/operations.js";
import { asDifference } from "../../numeric/unit-scale.js";
import type { StatisticName } from "../../problem/problem.js";
import { CASE_FUNCTION_NAMES } from "../cases/case-functions.js";
import { offer, quoted, Refusal } from "../mistakes.js";
import type { Scope } from "../scope.js";
import { ANGLE, isPure, raise, sameDimension, TEMPERATURE } from "../units/dimension.js";
import { parseUnit } from "../units/unit.js";
import { isoLimit } from "./iso-limit.js";
import { alignTemperatures } from "./temperatures.js";
import {
  alikeNumbers,
  asPureNumber,
  describeTerm,
  folded,
  operate,
  PURE,
  requireLike,
  requireType,
  type Term,
  type Traits,
  traitsOf,
  unitTraits,
} from "./term.js";

interface StudyFunction {
  /** How many operands it takes; "many" is two or more. */
  arity: number | "many";
  apply(operands: Term[], scope: Scope, user: string): Term;
}

const ANGLE_TRAITS: Traits = unitTraits(parseUnit("deg"));

function ofPureNumber(op: OperationName, result: Traits = PURE): StudyFunction {
  return {
    arity: 1,
    apply([operand], scope, user) {
      requireType(operand, "number", user);
      if (!isPure(operand.dimension)) {
        const mend = `Divide by a unit first, as in ${op}(${asPureNumber(operand)}).`;
        throw new Refusal(`${user} needs a pure number, not ${describeTerm(operand)}`, mend);
      }
      const jumps = op === "floor" || op === "ceil" || op === "round";
      return operate(op, jumps ? scope.withMagnitude([operand]) : [operand], result);
    },
  };
}

function ofAngle(op: OperationName): StudyFunction {
  return {
    arity: 1,
    apply([operand], _scope, user) {
      requireType(operand, "number", user);
      if (!isPure(operand.dimension) && !sameDimension(operand.dimension, ANGLE)) {
        throw new Refusal(
          `${user} needs an angle or a pure number, not ${describeTerm(operand)}`,
          "Give it in deg or rad, or as a ratio of like quantities.",
        );
      }
      return operate(op, [operand], PURE);
    },
  };
}

function extreme(op: "min" | "max"): StudyFunction {
  return { arity: "many", apply: (typed, { log }, user) => folded(op, alignTemperatures(typed, log), user) };
}

function limitOfClass(side: "upper" | "lower"): StudyFunction {
  return { arity: 2, apply: ([size, className], scope) => isoLimit(scope, side, size, className) };
}

function levelOf(term: Term): number {
  requireLike(term, PURE, "the level of a quantile");
  if (term.constant !== undefined && term.constant >= 0 && term.constant <= 1) return term.constant;
  throw new Refusal(
    "the level of a quantile must be a fixed number from 0 to 1",
    "Write 0.05 or 5 % for the lowest twentieth.",
  );
}

function statistic(name: StatisticName): StudyFunction {
  return {
    arity: name === "quantile" ? 2 : 1,
    apply([operand, level], scope, user) {
      requireType(operand, name === "probability" ? "condition" : "number", user);
      const traits = name === "probability" ? { ...PURE } : traitsOf(operand);
      if (name === "sd" && sameDimension(traits.dimension, TEMPERATURE)) {
        traits.isTemperatureStep = true;
        traits.scaleZeros = undefined;
        traits.unit &&= asDifference(traits.unit);
      }
      const of = scope.slotOf(operand);
      return scope.addInternal(
        { kind: "statistic", statistic: name, of, level: level && levelOf(level) },
        traits,
      );
    },
  };
}

const FUNCTIONS: ReadonlyMap<string, StudyFunction> = new Map<string, StudyFunction>([
  ["abs", { arity: 1, apply: (operands, _, user) => operate("abs", operands, alikeNumbers(operands, user)) }],
  [
    "sqrt",
    {
      arity: 1,
      apply(operands, _, user) {
        const dimension = raise(alikeNumbers(operands, user).dimension, 0.5);
        return operate("sqrt", operands, { type: "number", dimension });
      },
    },
  ],
  ...(["exp", "log", "log10", "sinh", "cosh", "tanh", "erf", "floor", "ceil", "round"] as const).map(
    (op) => [op, ofPureNumber(op)] as const,
  ),
  ...(["sin", "cos", "tan"] as const).map((op) => [op, ofAngle(op)] as const),
  ...(["asin", "acos", "atan"] as const).map((op) => [op, ofPureNumber(op, ANGLE_TRAITS)] as const),
  [
    "atan2",
    {
      arity: 2,
      apply(operands, _, user) {
        alikeNumbers(operands, user);
        return operate("atan2", operands, ANGLE_TRAITS);
      },
    },
  ],
  ["hypot", { arity: "many", apply: (operands, _, user) => folded("hypot", operands, user) }],
  ["min", extreme("min")],
  ["max", extreme("max")],
  ["upperLimit", limitOfClass("upper")],
  ["lowerLimit", limitOfClass("lower")],
  ...(["mean", "sd", "quantile", "probability", "lowest", "highest"] as const).map(
    (name) => [name, statistic(name)] as const,
  ),
]);

const OTHER_NAMES = new Map([
  ["ln", 'The natural logarithm is "log".'],
  ["lg", 'The decimal logarithm is "log10".'],
  ["pow", 'Write "a^b".'],
  ["if", 'Write "condition ? a : b", with the whole value in quotes.'],
  ["std", 'The standard deviation is "sd".'],
  ["stdev", 'The standard deviation is "sd".'],
  ["median", 'Write "quantile(x, 0.5)".'],
  ["tg", 'The tangent is "tan".'],
  ["cot", 'Write "1 / tan(x)".'],
  ["erfc", 'Write "1 - erf(x)".'],
]);

const ARITY_MENDS = new Map([
  ["min", "Over the uncertain inputs, use lowest(x)."],
  ["max", "Over the uncertain inputs, use highest(x)."],
  ["lowest", "For the least of several values, use min(a, b)."],
  ["highest", "For the greatest of several values, use max(a, b)."],
  ["mean", "It ranges over the uncertain inputs. For two values, write (a + b) / 2."],
  ["quantile", "Write quantile(x, 0.05)."],
  ["log", "For another base, write log(x) / log(base)."],
  ["round", "For two decimals, write round(100 * x) / 100."],
  ["hypot", "Write hypot(a, b)."],
  ["atan2", "Write atan2(y, x)."],
  ["upperLimit", 'Write upperLimit(diameter, "H9").'],
  ["lowerLimit", 'Write lowerLimit(diameter, "H9").'],
]);

export function callFunction(name: string, operands: Term[], scope: Scope): Term {
  const studyFunction = FUNCTIONS.get(name);
  if (!studyFunction) {
    const mend =
      scope.has(name) || name === "pi"
        ? 'Put "*" before the bracket to multiply.'
        : (OTHER_NAMES.get(name.toLowerCase()) ?? offer(name, [...FUNCTIONS.keys(), ...CASE_FUNCTION_NAMES]));
    throw new Refusal(`${quoted(name)} is not a function`, mend);
  }
  const { arity } = studyFunction;
  if (arity === "many" ? operands.length < 2 : operands.length !== arity) {
    const wanted = arity === "many" ? "two or more arguments" : `${arity} argument${arity === 1 ? "" : "s"}`;
    const mend = ARITY_MENDS.get(name) ?? `Write ${name}(x).`;
    throw new Refusal(`${name}() takes ${wanted}, not ${operands.length}`, mend);
  }
  return studyFunction.apply(operands, scope, `${name}()`);
}
