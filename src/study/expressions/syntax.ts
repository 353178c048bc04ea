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
import { LIMITS } from "../limits.js";
import { quoted, Refusal } from "../mistakes.js";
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
    if (depth < 0) throw new Refusal('a ")" closes no bracket');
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

/** `a + b - c + …` leans left as deep as it is long, but it is not nested. */
function continuesRun(node: OperatorNode, operand: MathNode): boolean {
  const level = (operator: string): string => operator.replace("-", "+").replace("/", "*");
  const left = operand as OperatorNode;
  const isBinary = operand.type === "OperatorNode" && left.args.length === 2 && node.args.length === 2;
  return isBinary && operand === node.args[0] && level(left.op) === level(node.op);
}

const LONGEST_RUN = LIMITS.names / 2;

function convert(node: MathNode, tokens: Token[], depth: number): Syntax {
  if (depth > LIMITS.nesting) throw tooDeep();
  const convertAll = (nodes: MathNode[]): Syntax[] => nodes.map((child) => convert(child, tokens, depth + 1));
  switch (node.type) {
    case "SymbolNode":
      return tokens[Number((node as SymbolNode).name.slice(1))] as Leaf;
    case "ParenthesisNode":
      return convert((node as ParenthesisNode).content, tokens, depth);
    case "ConditionalNode": {
      const { condition, trueExpr, falseExpr } = node as ConditionalNode;
      return { kind: "operator", operator: "?", operands: convertAll([condition, trueExpr, falseExpr]) };
    }
    case "RelationalNode": {
      const { conditionals, params } = node as RelationalNode;
      const comparators = conditionals.map((name) => COMPARATORS[name] as Comparator);
      return { kind: "comparison", comparators, operands: convertAll(params) };
    }
    case "FunctionNode": {
      const [callee, ...operands] = convertAll([(node as FunctionNode).fn, ...(node as FunctionNode).args]);
      if (callee.kind !== "name")
        throw new Refusal('a value stands right before a "("', 'Put "*" between them.');
      return { kind: "call", name: callee.name, operands };
    }
    case "OperatorNode": {
      const operator = node as OperatorNode;
      if (operator.implicit)
        throw new Refusal("two values stand side by side", 'Put an operator such as "*" between them.');
      const operands = operator.args.map((operand) =>
        convert(
          operand,
          tokens,
          depth + (continuesRun(operator, operand) ? LIMITS.nesting / LONGEST_RUN : 1),
        ),
      );
      const comparator = COMPARATORS[operator.fn];
      if (comparator) return { kind: "comparison", comparators: [comparator], operands };
      return { kind: "operator", operator: operator.op, operands };
    }
    default:
      throw new Refusal('":" belongs only in a choice', 'Write "condition ? a : b".');
  }
}

export function parseExpression(text: string, isDeclared: IsDeclared): Syntax {
  const tokens = tokenize(text, isDeclared);
  if (tokens.length === 0) throw new Refusal("the expression is empty");
  checkBrackets(tokens);
  return convert(parseMarks(tokens, text), tokens, 0);
}

/** The names that an expression mentions, in the order written. */
export function namesIn(syntax: Syntax): string[] {
  if (syntax.kind === "name") return [syntax.name];
  return "operands" in syntax ? syntax.operands.flatMap(namesIn) : [];
}
