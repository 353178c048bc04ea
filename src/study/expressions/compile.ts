import { quoted, Refusal } from "../mistakes.js";
import type { Scalar } from "../schema.js";
import type { Scope } from "../scope.js";
import { isUnitSymbol } from "../units/unit.js";
import { parseValue, splitValue } from "../units/value.js";
import { callFunction } from "./functions.js";
import { applyOperator, compareChain } from "./operators.js";
import { parseExpression, type Syntax } from "./syntax.js";
import { CONDITION, numberTerm, requireType, type Term, valueTerm } from "./term.js";

export function compileSyntax(syntax: Syntax, scope: Scope): Term {
  if (syntax.kind === "value") return valueTerm(syntax.value);
  if (syntax.kind === "word") return scope.wordTerm(syntax.word);
  if (syntax.kind === "name") {
    return syntax.name === "pi" && !scope.has("pi") ? numberTerm(Math.PI) : scope.resolve(syntax.name);
  }
  const [first] = syntax.operands;
  if (
    syntax.kind === "operator" &&
    syntax.operator === "-" &&
    syntax.operands.length === 1 &&
    first.kind === "value"
  ) {
    return valueTerm({ ...first.value, number: -first.value.number });
  }
  const operands = syntax.operands.map((operand) => compileSyntax(operand, scope));
  if (syntax.kind === "call") return callFunction(syntax.name, operands, scope);
  if (syntax.kind === "comparison") return compareChain(syntax.comparators, operands);
  return applyOperator(syntax.operator, operands, (text) => scope.log.warn(text));
}

export function parseInScope(text: string, scope: Scope): Syntax {
  return parseExpression(text, (name) => scope.has(name));
}

/** Whether a text is one number and its unit, which may then have a decimal comma or spaces, and no formula. */
export function isPlainValue(text: string, scope: Scope): boolean {
  const rest = splitValue(text)?.[1];
  if (rest === undefined) return false;
  const withoutPowers = rest.replace(/\^\(?-?[\d.]+\)?|(?<=\p{L})-?[1-4]\b|^1 ?(?=\/)/gu, "");
  if (/^[-*^]|[\d+<>=?,"']/.test(withoutPowers)) return false;
  const [first, ...others] = withoutPowers.match(/[\p{L}°%_]+/gu) ?? [];
  const isName = (word: string): boolean => scope.has(word) || word === "pi";
  const startsWithName = first !== undefined && isName(first) && (rest[0] === "/" || !isUnitSymbol(first));
  return !startsWithName && !others.some(isName);
}

/** A value or an expression. */
export function compileScalar(typed: Scalar, scope: Scope): Term {
  if (typeof typed === "boolean") return numberTerm(Number(typed), CONDITION);
  if (typeof typed === "number" || isPlainValue(typed, scope)) return valueTerm(parseValue(typed));
  return compileSyntax(parseInScope(typed, scope), scope);
}

/** Where a material, class or option may stand: a declared name is that quantity, and any other word is literal. */
export function compileWordOrScalar(typed: Scalar, scope: Scope): Term {
  if (typeof typed !== "string") return compileScalar(typed, scope);
  const text = typed.trim();
  if (scope.has(text)) return scope.resolve(text);
  const isOneWord = /^\p{L}[\p{L}\p{N}_ .-]*$/u.test(text) && text !== "pi" && !text.includes(" -");
  const isDifference = text.split("-").every((part) => scope.has(part) || /^[\d.]+$/.test(part));
  const isWord = scope.isMaterial(text) || (isOneWord && !isDifference);
  return isWord ? scope.wordTerm(text) : compileScalar(text, scope);
}

/** A number that must be known at load, such as a bound. */
export function compileFixed(typed: Scalar, scope: Scope): Term & { constant: number } {
  const term = requireType(compileScalar(typed, scope), "number", "it");
  const { constant } = term;
  if (constant === undefined) {
    throw new Refusal(`${quoted(String(typed))} is not a fixed value`, "Use numbers and parameters here.");
  }
  if (!Number.isFinite(constant)) throw new Refusal(`${quoted(String(typed))} is not a finite number`);
  return { ...term, constant };
}
