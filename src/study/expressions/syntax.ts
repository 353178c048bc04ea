import type {
  ConditionalNode,
  FunctionNode,
  MathNode,
  OperatorNode,
  ParenthesisNode,
  RelationalNode,
  SymbolNode,
} from "mathjs";
import { create, parseDependencies } from "mathjs/number";
import { LIMITS } from "../../problem/limits.js";
import { quoted, Refusal, unlessRefused } from "../mistakes.js";
import { type IsDeclared, type Leaf, type Token, tokenize } from "./tokens.js";

export type Comparator = "<" | "<=" | ">" | ">=" | "==" | "!=";

export type Syntax =
  | Leaf
  | { kind: "operator"; operator: string; operands: Syntax[] }
  | { kind: "call"; name: string; operands: Syntax[] }
  /** One comparator fewer than operands. */
  | { kind: "comparison"; comparators: Comparator[]; operands: Syntax[] };

const COMPARATORS: Record<string, Comparator | undefined> = {
  smaller: "<",
  smallerEq: "<=",
  larger: ">",
  largerEq: ">=",
  equal: "==",
  unequal: "!=",
};

const math = create({ parseDependencies });

function tooDeep(): Refusal {
  const mend = "Split it into several derived names.";
  return new Refusal(`the expression is nested more than ${LIMITS.nesting} deep`, mend);
}

/** mathjs parses by recursion, so the depth is checked before it sees the text. */
function checkBrackets(tokens: Token[]): void {
  let depth = 0;
  for (const token of tokens) {
    if (token.kind !== "mark") continue;
    if (token.mark === "(") depth++;
    if (token.mark === ")") depth--;
    if (depth > LIMITS.nesting) throw tooDeep();
    if (depth < 0) throw new Refusal('a ")" closes no bracket', 'Remove it, or add the missing "(".');
  }
  if (depth > 0) throw new Refusal('a "(" is never closed', 'Add the missing ")".');
}

/**
 * mathjs sees only the marks. Every name, number and word reaches it as a placeholder, so that it takes none
 * for one of its own constants, units or keywords.
 */
function parseMarks(tokens: Token[], text: string): MathNode {
  const masked = tokens.map((token, index) => (token.kind === "mark" ? token.mark : `t${index}`));
  try {
    return math.parse(masked.join(" "));
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep();
    const endsEarly = /end of expression/i.test(String(error));
    const mend = endsEarly
      ? "Something is missing at its end."
      : "Look for a stray or missing operator or comma.";
    throw new Refusal(`${quoted(text)} is not a well-formed expression`, mend);
  }
}

const RUN_LEVELS: Record<string, string | undefined> = {
  "+": "+",
  "-": "+",
  "*": "*",
  "/": "*",
  and: "and",
  or: "or",
};
const INVERSES: Record<string, string> = { "+": "-", "-": "+", "*": "/", "/": "*" };

/** A longer run is worked out in halves, so that a sum of thousands makes no deep formula. */
const LONGEST_RUN = 32;

/** Brackets and runs within their own limits can still add up; this keeps every later recursion short. */
const DEEPEST_FORMULA = 10 * LIMITS.nesting;

/** An operand of a run such as `a + b - c`, with the operator before it. */
type Link = [operator: string, operand: Syntax];

function runLevel(node: MathNode): string | undefined {
  const { type, args, op, implicit } = node as OperatorNode;
  return type === "OperatorNode" && args.length === 2 && !implicit ? RUN_LEVELS[op] : undefined;
}

/** The first link's operator is not read. */
function joinRun(links: Link[]): Syntax {
  if (links.length <= LONGEST_RUN) {
    return links
      .slice(1)
      .reduce<Syntax>(
        (left, [operator, right]) => ({ kind: "operator", operator, operands: [left, right] }),
        links[0][1],
      );
  }
  const middle = Math.ceil(links.length / 2);
  const [operator] = links[middle];
  // … - b + c is … - (b - c).
  const inverts = operator === "-" || operator === "/";
  const rest = links.slice(middle).map(([each, operand]): Link => [inverts ? INVERSES[each] : each, operand]);
  return { kind: "operator", operator, operands: [joinRun(links.slice(0, middle)), joinRun(rest)] };
}

/** A run leans left as deep as it is long, but it is not nested. */
function convertRun(last: MathNode, convertOperand: (node: MathNode) => Syntax): Syntax {
  const links: Link[] = [];
  let node = last;
  for (; runLevel(node) === runLevel(last); node = (node as OperatorNode).args[0]) {
    const { op, args } = node as OperatorNode;
    links.push([op, convertOperand(args[1])]);
  }
  links.push(["", convertOperand(node)]);
  return joinRun(links.reverse());
}

/** `depth` counts what nests without brackets, as `a ? b : c ? …` and `a^b^…` do. */
function convert(node: MathNode, tokens: Token[], depth: number): Syntax {
  if (depth > LIMITS.nesting) throw tooDeep();
  const convertAll = (nodes: MathNode[], inner: number): Syntax[] =>
    nodes.map((child) => convert(child, tokens, inner));
  if (runLevel(node)) return convertRun(node, (operand) => convert(operand, tokens, depth));
  switch (node.type) {
    case "SymbolNode": {
      const leaf = tokens[Number((node as SymbolNode).name.slice(1))];
      if (leaf) return leaf as Leaf;
      const mend = "Put a value on each side of it.";
      throw new Refusal(`${quoted((node as SymbolNode).name)} stands where a value belongs`, mend);
    }
    case "ParenthesisNode":
      return convert((node as ParenthesisNode).content, tokens, 0);
    case "ConditionalNode": {
      const { condition, trueExpr, falseExpr } = node as ConditionalNode;
      return {
        kind: "operator",
        operator: "?",
        operands: convertAll([condition, trueExpr, falseExpr], depth + 1),
      };
    }
    case "RelationalNode": {
      const { conditionals, params } = node as RelationalNode;
      if (conditionals.length > LIMITS.nesting) throw tooDeep();
      const comparators = conditionals.map((name) => COMPARATORS[name] as Comparator);
      return { kind: "comparison", comparators, operands: convertAll(params, depth) };
    }
    case "FunctionNode": {
      const [callee, ...operands] = convertAll(
        [(node as FunctionNode).fn, ...(node as FunctionNode).args],
        0,
      );
      if (callee.kind !== "name")
        throw new Refusal('a value stands right before a "("', 'Put "*" between them.');
      return { kind: "call", name: callee.name, operands };
    }
    case "OperatorNode": {
      const { implicit, fn, op, args } = node as OperatorNode;
      if (implicit) {
        const mend =
          'Put an operator such as "*" between them. To give a name or a bracket a unit, write "* (1 mm)".';
        throw new Refusal("two values stand side by side", mend);
      }
      const comparator = COMPARATORS[fn];
      if (comparator)
        return { kind: "comparison", comparators: [comparator], operands: convertAll(args, depth) };
      return { kind: "operator", operator: op, operands: convertAll(args, depth + 1) };
    }
    default:
      throw new Refusal('":" belongs only in a choice', 'Write "condition ? a : b".');
  }
}

/** All the parts of an expression, each before its operands, in the order written. */
export function partsOf(syntax: Syntax): Syntax[] {
  const parts: Syntax[] = [];
  const visit = (part: Syntax, depth: number): void => {
    if (depth > DEEPEST_FORMULA) throw tooDeep();
    parts.push(part);
    if ("operands" in part) for (const operand of part.operands) visit(operand, depth + 1);
  };
  visit(syntax, 0);
  return parts;
}

export function parseExpression(text: string, isDeclared: IsDeclared): Syntax {
  const tokens = tokenize(text, isDeclared);
  if (tokens.length === 0) throw new Refusal("the expression is empty", "Give a value or a formula.");
  checkBrackets(tokens);
  // Most expressions are one name, and the parser takes a while to wake.
  if (tokens.length === 1 && tokens[0].kind !== "mark") return tokens[0];
  return convert(parseMarks(tokens, text), tokens, 0);
}

/** The names that an expression mentions, in the order written. */
export function namesIn(syntax: Syntax): string[] {
  return partsOf(syntax).flatMap((part) => (part.kind === "name" ? [part.name] : []));
}

/** The same before any name is declared, but for those `assumed`. A faulty text has none, and is reported when compiled. */
export function namesInText(text: unknown, assumed: string[] = []): string[] {
  if (typeof text !== "string") return [];
  return unlessRefused(() => namesIn(parseExpression(text, (name) => assumed.includes(name)))) ?? [];
}
