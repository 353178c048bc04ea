import { LIMITS } from "../../problem/limits.js";
import { quoted, Refusal } from "../mistakes.js";
import { COUNT_WORDS } from "../units/symbols.js";
import { plainTypography } from "../units/typography.js";
import { isUnitSymbol, parseUnit } from "../units/unit.js";
import { GROUPED_DIGITS, parseNumber, type TypedValue } from "../units/value.js";
import { settleCommas } from "./commas.js";

export type Leaf =
  { kind: "value"; value: TypedValue } | { kind: "name"; name: string } | { kind: "word"; word: string };

export type Token = Leaf | { kind: "mark"; mark: string };

export type IsDeclared = (name: string) => boolean;

export const KEYWORDS = ["and", "or", "not"];

const DIGITS = String.raw`(?:${GROUPED_DIGITS}(?:\.\d+)?|\d+(?:\.\d+){2,6}|\d+(?:\.\d*)?|\.\d+)`;
const NUMBER = new RegExp(String.raw`${DIGITS}(?:[eE][+-]?\d+)?`, "y");
/** As in "2.1*10^5 MPa". It is one number only before a unit, which an exponent cannot have. */
const TIMES_TEN = new RegExp(String.raw`(?:${DIGITS} ?[*x] ?)?10\^[+-]?\d+(?= ?[\p{L}°]| 1/\p{L})`, "uy");
const NAME = /[\p{L}_][\p{L}\p{N}_]*(?:\.[\p{L}_][\p{L}\p{N}_]*){0,2}(?:@[\p{L}\p{N}_]+)?/uy;
const WORD = /"([^"]*)"|'([^']*)'/y;
const MARK = /<=|>=|==|!=|[-+*/^(),?:<>]/y;

const POWER = String.raw`(?:\^-?\d+(?:\.\d+)?|\^\(-?\d+(?:[./]\d+)?\))?`;
const SYMBOL = String.raw`[\p{L}°%][\p{L}\p{N}_.]*${POWER}`;
const GROUP = String.raw`\(${SYMBOL}(?:[*/ ]${SYMBOL}){0,9}\)${POWER}`;
const FIRST_FACTOR = new RegExp(` ?(?:[rU]/min\\b|(?:(?<= )1/)?${SYMBOL})`, "uy");
const NEXT_FACTOR = new RegExp(`[*/](?:${SYMBOL}|${GROUP})|[ -]${SYMBOL}`, "uy");
const RECIPROCAL = new RegExp(` ?/${SYMBOL}| 1/${GROUP}`, "uy");
const SYMBOL_WORDS = /[\p{L}°%][\p{L}\p{N}_.]*/gu;
export const LONGEST_UNIT = 200;

function matchAt(pattern: RegExp, text: string, position: number): RegExpExecArray | null {
  pattern.lastIndex = position;
  return pattern.exec(text);
}

/** After a bare "/", as in "2e-8/Pa". Of single letters only K and s: "1/t" more likely lacks its name than means tonnes. */
export function isUnitAfterStroke(word: string, isDeclared: IsDeclared): boolean {
  return !isDeclared(word) && isUnitSymbol(word) && (word.length > 1 || "Ks°".includes(word));
}

/** A count such as "cycles" is a unit only in a study that has no such name. */
function isUnitIn(word: string, isDeclared: IsDeclared): boolean {
  return isUnitSymbol(word) && !(COUNT_WORDS.includes(word) && isDeclared(word));
}

function firstFactor(text: string, start: number, isDeclared: IsDeclared): string {
  const reciprocal = matchAt(RECIPROCAL, text, start)?.[0];
  if (reciprocal) {
    const [word] = reciprocal.match(SYMBOL_WORDS) as string[];
    const isUnit = reciprocal.startsWith(" 1") || isUnitAfterStroke(word, isDeclared);
    return isUnit && text[start + reciprocal.length] !== "(" ? reciprocal : "";
  }
  const factor = matchAt(FIRST_FACTOR, text, start)?.[0] ?? "";
  if (factor === "" || KEYWORDS.includes(factor.trim().toLowerCase())) return "";
  const [word] = factor.match(SYMBOL_WORDS) as string[];
  const isRate = factor.endsWith("/min") || (isUnitSymbol(word) && text[start + factor.length] === "/");
  const isName = !isRate && !isUnitIn(word, isDeclared) && (isDeclared(word) || word === "pi");
  if (isName || text[start + factor.length] === "(") {
    throw new Refusal(`a number stands right before ${quoted(word)}`, 'Put "*" between them to multiply.');
  }
  return factor;
}

/** The run of units that follows a number at `start`. It ends before a name, a call or another number. */
function unitRun(text: string, start: number, isDeclared: IsDeclared): string {
  let run = firstFactor(text, start, isDeclared);
  while (run !== "" && run.length < LONGEST_UNIT) {
    const factor = matchAt(NEXT_FACTOR, text, start + run.length)?.[0] ?? "";
    const words = factor.match(SYMBOL_WORDS) ?? [];
    const isCall = text[start + run.length + factor.length] === "(";
    if (factor === "" || isCall || !words.every((word) => isUnitIn(word, isDeclared))) break;
    // A name cannot follow a value after a mere space, so "5 N m" has only one reading; "5 mm-h" subtracts.
    const clash = factor[0] === " " ? undefined : words.find(isDeclared);
    if (clash && factor[0] === "-") break;
    if (clash) {
      throw new Refusal(
        `${quoted((run + factor).trim())} is ambiguous: ${quoted(clash)} is both a unit and a name in this study`,
        `For the name, put spaces round the "${factor[0]}". For the unit, rename ${quoted(clash)}.`,
      );
    }
    run += factor;
  }
  return run;
}

const TOLERANCE_MEND =
  "A tolerance goes under uncertain: { distribution: tolerance, nominal: 40 mm, upper: 0.1 mm, lower: -0.1 mm }.";

/** What other languages and drawings use, longest first. */
const FOREIGN_MARKS: [mark: string, mend: string][] = [
  ["+/-", TOLERANCE_MEND],
  ["+-", `${TOLERANCE_MEND} To add a negative number, put a space after the "+".`],
  ["±", TOLERANCE_MEND],
  ["**", 'Write "^" for a power.'],
  ["<>", 'Write "!=".'],
  ["=<", 'Write "<=".'],
  ["=>", 'Write ">=".'],
];

const CHARACTER_MENDS: [characters: string, mend: string][] = [
  ["=", 'Compare with "<=", ">=" or "==". A formula needs no "=" before it.'],
  ["&", 'Write "and".'],
  ["|", 'Write "or", or abs(…).'],
  ["!", 'Write "not".'],
  ["\"'", 'Close the quotation. For inches, write "in".'],
  ["%", "A percentage follows its number. For a remainder, write a - b * floor(a / b)."],
  [";", "Separate arguments with a comma and a space."],
  ["[]{}", "Use round brackets, and none round a unit."],
  ["√", "Write sqrt(…)."],
  ["°", 'To give a name or a bracket a unit, write "* (1 deg)".'],
];

function readMark(text: string, position: number): string {
  const foreign = FOREIGN_MARKS.find(([mark]) => text.startsWith(mark, position));
  const mark = foreign ? undefined : matchAt(MARK, text, position)?.[0];
  if (mark) return mark;
  const typed = foreign?.[0] ?? String.fromCodePoint(text.codePointAt(position) as number);
  const mend = (foreign ?? CHARACTER_MENDS.find(([characters]) => characters.includes(typed)))?.[1];
  throw new Refusal(`${quoted(typed)} has no meaning in an expression`, mend ?? "Remove it.");
}

/** "1/2 mm" and "3 mm ^ 2" each have two readings, with different values. */
function refuseLooseUnit(text: string, start: number, end: number): void {
  const typed = text.slice(start, end);
  const above = /(?<![\p{L}\p{N}_.^/])\d+\/$/u.exec(text.slice(Math.max(0, start - 20), start))?.[0];
  const [, below, unit] = /^(\d+) ?([^\d.eE ].*)/.exec(typed) ?? [];
  if (above && below) {
    const mend = `Write ${above}${below} * (1 ${unit}) for a fraction of the unit, or ${above}(${typed}) to divide by it.`;
    throw new Refusal(`${quoted(above + typed)} is ambiguous`, mend);
  }
  if (/^ ?\^/.test(text.slice(end, end + 2))) {
    const mend = `Write (${typed})^… to raise the value, or put a number after the unit's "^" without spaces.`;
    throw new Refusal(`the "^" after ${quoted(typed)} is ambiguous`, mend);
  }
}

function readValue(
  text: string,
  position: number,
  isDeclared: IsDeclared,
): [Token, length: number] | undefined {
  for (const pattern of [TIMES_TEN, NUMBER]) {
    const number = matchAt(pattern, text, position)?.[0];
    if (!number) continue;
    const unit = unitRun(text, position + number.length, isDeclared);
    if (pattern === TIMES_TEN && unit === "") continue;
    const length = number.length + unit.length;
    const value = { number: parseNumber(number), unit: parseUnit(unit) };
    if (unit !== "") refuseLooseUnit(text, position, position + length);
    return [{ kind: "value", value }, length];
  }
  return undefined;
}

function readToken(text: string, position: number, isDeclared: IsDeclared): [Token, length: number] {
  const value = readValue(text, position, isDeclared);
  if (value) return value;
  const name = matchAt(NAME, text, position)?.[0];
  if (name) {
    const mark = isDeclared(name) ? undefined : KEYWORDS.find((keyword) => keyword === name.toLowerCase());
    return [mark ? { kind: "mark", mark } : { kind: "name", name }, name.length];
  }
  const word = matchAt(WORD, text, position);
  if (word) return [{ kind: "word", word: (word[1] ?? word[2]).trim() }, word[0].length];
  const mark = readMark(text, position);
  return [{ kind: "mark", mark }, mark.length];
}

export function tokenize(typed: string, isDeclared: IsDeclared): Token[] {
  const text = settleCommas(plainTypography(typed));
  const tokens: Token[] = [];
  for (let position = 0; position < text.length; ) {
    const [token, length] = readToken(text, position, isDeclared);
    if (tokens.push(token) > LIMITS.expressionParts) {
      throw new Refusal(
        `the expression has more parts than the limit of ${LIMITS.expressionParts}`,
        "Split it into several derived names.",
      );
    }
    position += length;
    if (text[position] === " ") position++;
  }
  return tokens;
}
