import { isScalar, type Scalar } from "yaml";
import { quoted } from "../mistakes.js";
import { commaMend } from "../units/value.js";
import type { Fault } from "./parse.js";

// Inside { } and [ ], YAML ends a value at any comma: a decimal one, or one between a function's arguments.

/** A value as it was meant, and how many of the following entries are pieces of it. */
export interface SplitValue {
  whole: string;
  pieces: number;
  fault: Fault;
}

function isPlain(node: unknown): node is Scalar.Parsed {
  return isScalar(node) && node.type === "PLAIN";
}

function hasOpenBracket(text: string): boolean {
  return text.split("(").length > text.split(")").length;
}

function isTightPair(left: unknown, right: unknown): boolean {
  if (!isPlain(left) || !isPlain(right) || right.range[0] !== left.range[1] + 1) return false;
  return /(?:^|[^\p{L}\p{N}_.])\d+$/u.test(left.source.slice(-40)) && /^\d+(?![\d.])/.test(right.source);
}

/** "[1,2,3]" is three numbers. A leading zero, a unit on one side only or a space after other commas tells otherwise. */
function showsDecimalComma(left: string, right: string, hasSpacedCommas: boolean): boolean {
  return hasSpacedCommas || /^0\d/.test(right) || (!/\p{L}/u.test(left) && Number.isNaN(Number(right)));
}

const MOST_PIECES = 20;

/**
 * Whether `value` goes on in the entries after it. `following(0)` is the next entry, where that is a bare value.
 * `list` is given for a list, in which bare values are no fault in themselves.
 */
export function findSplitValue(
  value: unknown,
  following: (index: number) => unknown,
  text: string,
  list?: { hasSpacedCommas: boolean },
): SplitValue | undefined {
  if (!isPlain(value) || !isPlain(following(0))) return undefined;
  const [offset] = value.range;
  let last = value;
  let pieces = 0;
  const typed = (): string => text.slice(offset, last.range[1]);
  for (let next = following(0); isPlain(next) && pieces < MOST_PIECES; next = following(++pieces)) {
    const isNumber =
      isTightPair(last, next) && (!list || showsDecimalComma(last.source, next.source, list.hasSpacedCommas));
    if (!isNumber && !hasOpenBracket(typed())) break;
    last = next;
  }
  if (pieces === 0) return undefined;
  const whole = typed();
  const cause = `YAML splits ${quoted(whole)} at the comma`;
  if (whole.includes("("))
    return { whole, pieces, fault: { offset, cause, mend: "Put the whole value in quotes." } };
  const forList = list ? " For separate values, put a space after every comma, and give each its unit." : "";
  // What stands in for the value only keeps the later checks going; the study is refused all the same.
  const standIn = pieces === 1 ? whole.replace(",", ".") : whole.replaceAll(",", "");
  return { whole: standIn, pieces, fault: { offset, cause, mend: commaMend(whole) + forList } };
}
