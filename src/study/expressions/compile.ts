import { callCaseFunction } from "../cases/case-functions.js";
import { closest, quoted, Refusal } from "../mistakes.js";
import type { Scalar } from "../schema.js";
import type { Scope } from "../scope.js";
import { isUnitSymbol } from "../units/unit.js";
import { parseValue, splitValue } from "../units/value.js";
import { callFunction } from "./functions.js";
import { applyOperator, compareChain } from "./operators.js";
import { namesIn, parseExpression, partsOf, type Syntax } from "./syntax.js";
import { settleTemperature } from "./temperatures.js";
import { CONDITION, numberTerm, requireType, type Term, valueTerm } from "./term.js";
import { isUnitAfterStroke, LONGEST_UNIT } from "./tokens.js";

/** A study may give any of these names another meaning. */
const CONSTANTS = new Map<string, Term>([
  ["pi", numberTerm(Math.PI)],
  ["π", numberTerm(Math.PI)],
  ["true", numberTerm(1, CONDITION)],
  ["false", numberTerm(0, CONDITION)],
]);

function constantNamed(name: string, scope: Scope): Term | undefined {
  if (scope.has(name)) return undefined;
  return CONSTANTS.get(/^(?:true|false)$/i.test(name) ? name.toLowerCase() : name);
}

function isChain(syntax: Syntax): boolean {
  return syntax.kind === "comparison" && syntax.comparators.length > 1;
}

function compilePart(syntax: Syntax, scope: Scope): Term {
  if (syntax.kind === "value") return valueTerm(syntax.value);
  if (syntax.kind === "word") return scope.wordTerm(syntax.word);
  if (syntax.kind === "name") return constantNamed(syntax.name, scope) ?? scope.resolve(syntax.name);
  const overCases =
    syntax.kind === "call" && callCaseFunction(syntax, (operand) => compileSyntax(operand, scope), scope);
  if (overCases) return overCases;
  const [first] = syntax.operands;
  if (
    syntax.kind === "operator" &&
    syntax.operator === "-" &&
    syntax.operands.length === 1 &&
    first.kind === "value"
  ) {
    return valueTerm({ ...first.value, number: -first.value.number });
  }
  const operands = syntax.operands.map((operand) => compilePart(operand, scope));
  if (syntax.kind === "operator") return applyOperator(syntax.operator, operands, scope.log);
  const settled = operands.map(settleTemperature);
  if (syntax.kind === "call") return callFunction(syntax.name, settled, scope);
  // A chain reads its middle twice, so chains within chains would double the work at every level.
  const sides = settled.map((side, index): Term => {
    const isShared = isChain(syntax) && partsOf(syntax.operands[index]).some(isChain);
    return isShared ? { ...side, formula: { op: "slot", slot: scope.slotOf(side) } } : side;
  });
  return compareChain(syntax.comparators, sides, scope);
}

export function compileSyntax(syntax: Syntax, scope: Scope): Term {
  // Names are built first, so that the depths of an expression and of those behind its names do not add up.
  const names = namesIn(syntax).filter((name) => scope.has(name));
  for (const name of names) scope.used.add(name);
  for (const name of names) scope.prepare(name);
  return settleTemperature(compilePart(syntax, scope));
}

export function parseInScope(text: string, scope: Scope): Syntax {
  return parseExpression(text, (name) => scope.has(name));
}

/** Whether a text is one number and its unit, which may then have spaces in it, and no formula. */
function isPlainValue(text: string, scope: Scope): boolean {
  const rest = splitValue(text)?.[1];
  if (rest === undefined || rest.length > LONGEST_UNIT) return false;
  const withoutPowers = rest.replace(/(?<=[\p{L})])\^\(?-?[\d.]+\)?|(?<=\p{L})-?[1-4]\b|^1 ?(?=\/)/gu, "");
  if (/^[-*(]|[-*/]$| -|[^\p{L}°%*/(). -]/u.test(withoutPowers)) return false;
  const [first, ...others] = withoutPowers.match(/[\p{L}°%]+/gu) ?? [];
  if (first === undefined) return rest === "";
  const isName = (word: string): boolean => scope.has(word) || CONSTANTS.has(word);
  // "x1" may be a name, though the unit "m2" has the same form.
  if (rest.match(/\p{L}+\d+/gu)?.some(isName) || others.some(isName)) return false;
  if (rest[0] === "/") return isUnitAfterStroke(first, isName) && others.every(isUnitSymbol);
  // In "5 W/mK" the unit is wrong; in "5 W / lenght" the name is.
  const isMeantAsUnit = (word: string): boolean =>
    isUnitSymbol(word) ||
    (!/ [*/]|[*/] /.test(rest) && (word.length < 4 || !closest(word, scope.declarations.keys())));
  return (isUnitSymbol(first) || !isName(first)) && others.every(isMeantAsUnit);
}

/** A value or an expression. */
export function compileScalar(typed: Scalar, scope: Scope): Term {
  if (typeof typed === "boolean") return numberTerm(Number(typed), CONDITION);
  if (typeof typed === "number" || isPlainValue(typed, scope)) return valueTerm(parseValue(typed));
  if (/^[+-]?\.(?:inf|nan)$/i.test(typed)) {
    throw new Refusal(
      `${quoted(typed)} is not a finite number`,
      "Give a number. For no limit, leave the key out.",
    );
  }
  return compileSyntax(parseInScope(typed, scope), scope);
}

/** Where a material, class or option may stand: a declared name is that quantity, and any other word is literal. */
export function compileWordOrScalar(typed: Scalar, scope: Scope): Term {
  if (typeof typed !== "string") return compileScalar(typed, scope);
  const text = typed.trim();
  if (scope.has(text)) return scope.resolve(text);
  if (scope.isKnownWord(text)) return scope.wordTerm(text);
  const isOneWord = /^\p{L}[\p{L}\p{N}_ .-]*$/u.test(text) && !/ -|^not /.test(text);
  // "gap-2 mm" is a formula where gap is a name.
  const [start] = text.split(/[ -]/, 1);
  const isFormula = scope.has(start) || constantNamed(start, scope) !== undefined;
  return isOneWord && !isFormula ? scope.wordTerm(text) : compileScalar(text, scope);
}

/** A number that must be known at load, such as a bound. */
export function compileFixed(typed: Scalar, scope: Scope): Term & { constant: number } {
  const term = requireType(compileScalar(typed, scope), "number", "it");
  const { constant } = term;
  if (constant === undefined) {
    throw new Refusal(`${quoted(String(typed))} is not a fixed value`, "Use numbers and parameters here.");
  }
  if (!Number.isFinite(constant))
    throw new Refusal(
      `${quoted(String(typed))} is not a finite number`,
      "Look for a division by zero, or a root of a negative.",
    );
  return { ...term, constant };
}

/** A number, word or condition that must be known at load. */
export function compileConstant(typed: Scalar, scope: Scope, mend: string): Term {
  const term = compileWordOrScalar(typed, scope);
  if (Number.isFinite(term.constant)) return term;
  throw new Refusal(`${quoted(String(typed))} is not a fixed, finite value`, mend);
}
