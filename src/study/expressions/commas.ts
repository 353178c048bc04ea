import { quoted, Refusal } from "../mistakes.js";
import { parseNumber } from "../units/value.js";

/** The functions with more than one argument, in whose brackets a comma may separate them. */
const TAKES_SEVERAL = /(?:min|max|atan2|hypot|quantile|Limit) ?$/;

/** A quoted word, a name, digits with marks between them, a bracket or a comma. */
const PIECES = /"[^"]*"|'[^']*'|[\p{L}_][\p{L}\p{N}_]*|\d+(?:[.,]\d+)*|[(),]/gu;

interface Bracket {
  takesSeveral: boolean;
  commas: number;
  /** A space after a comma, or a leading zero, is a sign that a comma between digits may be a decimal mark. */
  hasSign?: boolean;
  /** Digits with a comma between them, which may be one number or two. */
  doubtful?: string;
}

function refuseDoubtful(digits: string): never {
  const mend = "Write a point for the decimals, and a space after each comma that separates.";
  throw new Refusal(`${quoted(digits)} is ambiguous between a function's arguments`, mend);
}

/**
 * Turns decimal commas into points. Between a function's arguments a comma separates them; but one between two
 * digits is refused where the call reads well without it, so that `max(0,5, x)` never becomes max(0, 5, x).
 */
export function settleCommas(text: string): string {
  if (!/\d,\d/.test(text)) return text;
  const brackets: Bracket[] = [];
  return text.replace(PIECES, (piece: string, offset: number) => {
    const bracket = brackets.at(-1);
    if (piece === "(") {
      brackets.push({
        takesSeveral: TAKES_SEVERAL.test(text.slice(Math.max(0, offset - 10), offset)),
        commas: 0,
      });
    }
    if (piece === ")") brackets.pop();
    if (!/^[\d,]/.test(piece) || !piece.includes(",")) return piece;
    if (!bracket?.takesSeveral) return piece === "," ? piece : asPointNumber(piece);
    const numbers = piece.split(",");
    bracket.commas += numbers.length - 1;
    const isWhole = (index: number): boolean => /^\d+$/.test(numbers[index] ?? "");
    if (numbers.some((_, index) => isWhole(index) && isWhole(index + 1)))
      bracket.doubtful ??= piece.slice(0, 40);
    const isSpaced = text[offset + piece.length] === " ";
    bracket.hasSign ||= isSpaced || /^0,\d|,0\d/.test(piece);
    if (bracket.doubtful && bracket.commas > 1 && bracket.hasSign) refuseDoubtful(bracket.doubtful);
    return piece;
  });
}

/** In plain digits, since an exponent may follow. */
function asPointNumber(digits: string): string {
  const number = parseNumber(digits);
  return /^\d+,\d+$/.test(digits) ? digits.replace(",", ".") : String(number);
}
