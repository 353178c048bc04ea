import { LIMITS } from "../limits.js";
import { quoted, Refusal } from "../mistakes.js";
import { plainTypography } from "../units/typography.js";
import { isUnitSymbol, parseUnit } from "../units/unit.js";
import { parseNumber, type TypedValue } from "../units/value.js";

export type Leaf =
  { kind: "value"; value: TypedValue } | { kind: "name"; name: string } | { kind: "word"; word: string };

export type Token = Leaf | { kind: "mark"; mark: string };

export type IsDeclared = (name: string) => boolean;

export const KEYWORDS = ["and", "or", "not"];

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const NAME = /[\p{L}_][\p{L}\p{N}_]*(?:\.[\p{L}_][\p{L}\p{N}_]*)?/uy;
const WORD = /"([^"]*)"|'([^']*)'/y;
const MARK = /<=|>=|==|!=|[-+*/^(),?:<>]/y;

const SYMBOL = String.raw`[\p{L}°%][\p{L}\p{N}_.]*(?:\^-?\d+(?:\.\d+)?)?`;
const FIRST_FACTOR = new RegExp(` ?(?:(?<= )1/)?${SYMBOL}`, "uy");
const NEXT_FACTOR = new RegExp(String.raw`[*/](?:${SYMBOL}|\(${SYMBOL}(?:[*/]${SYMBOL})*\))`, "uy");
const SYMBOL_WORDS = /[\p{L}°%][\p{L}\p{N}_.]*/gu;

function matchAt(pattern: RegExp, text: string, position: number): RegExpExecArray | null {
  pattern.lastIndex = position;
  return pattern.exec(text);
}

/** The unspaced run of units that follows a number at `start`. It ends before a name, a call or another number. */
function unitRun(text: string, start: number, isDeclared: IsDeclared): string {
  let run = matchAt(FIRST_FACTOR, text, start)?.[0] ?? "";
  if (run === "" || KEYWORDS.includes(run.trim())) return "";
  const [first] = run.match(SYMBOL_WORDS) ?? [""];
  if (!isUnitSymbol(first) && (isDeclared(first) || first === "pi" || text[start + run.length] === "(")) {
    throw new Refusal(`a number stands right before ${quoted(first)}`, 'Put "*" between them to multiply.');
  }
  for (;;) {
    const factor = matchAt(NEXT_FACTOR, text, start + run.length)?.[0] ?? "";
    const words = factor.match(SYMBOL_WORDS) ?? [];
    const isCall = text[start + run.length + factor.length] === "(";
    if (factor === "" || isCall || !words.every(isUnitSymbol)) return run;
    const clash = words.find(isDeclared);
    if (clash) {
      throw new Refusal(
        `${quoted((run + factor).trim())} is ambiguous: ${quoted(clash)} is both a unit and a name in this study`,
        `For the name, put spaces round the "${factor[0]}". For the unit, rename ${quoted(clash)}.`,
      );
    }
    run += factor;
  }
}

function refuseCharacter(character: string): never {
  const mends: Record<string, string> = {
    "=": 'Compare with "<=", ">=" or "==".',
    "&": 'Write "and".',
    "|": 'Write "or", or abs(…).',
    "!": 'Write "not".',
    '"': "Close the quotation.",
  };
  throw new Refusal(`${quoted(character)} has no meaning in an expression`, mends[character]);
}

function readToken(text: string, position: number, isDeclared: IsDeclared): [Token, length: number] {
  const number = matchAt(NUMBER, text, position)?.[0];
  if (number) {
    const unit = unitRun(text, position + number.length, isDeclared);
    const value = { number: parseNumber(number), unit: parseUnit(unit) };
    return [{ kind: "value", value }, number.length + unit.length];
  }
  const name = matchAt(NAME, text, position)?.[0];
  if (name)
    return [KEYWORDS.includes(name) ? { kind: "mark", mark: name } : { kind: "name", name }, name.length];
  const word = matchAt(WORD, text, position);
  if (word) return [{ kind: "word", word: word[1] ?? word[2] }, word[0].length];
  const mark = matchAt(MARK, text, position)?.[0] ?? refuseCharacter(text[position]);
  return [{ kind: "mark", mark }, mark.length];
}

/** A comma between two digits may be a decimal mark: `max(0,5)` must not silently become max(0, 5). */
function refuseDecimalComma(text: string): void {
  const match = /(?<![\p{L}\p{N}_.^])\d+,\d+(?![\d.])/u.exec(text.replace(/"[^"]*"|'[^']*'/g, ""));
  if (!match) return;
  const mend = `Write ${match[0].replace(",", ".")} for one number, or ${match[0].replace(",", ", ")} for two.`;
  throw new Refusal(`${quoted(match[0])} is ambiguous in an expression`, mend);
}

const MOST_TOKENS = 20 * LIMITS.names;

export function tokenize(typed: string, isDeclared: IsDeclared): Token[] {
  const text = plainTypography(typed);
  refuseDecimalComma(text);
  const tokens: Token[] = [];
  for (let position = 0; position < text.length; ) {
    const [token, length] = readToken(text, position, isDeclared);
    if (tokens.push(token) > MOST_TOKENS) {
      throw new Refusal(
        `the expression has more than ${MOST_TOKENS} parts`,
        "Split it into several derived names.",
      );
    }
    position += length;
    if (text[position] === " ") position++;
  }
  return tokens;
}
