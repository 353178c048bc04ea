// The functions that range over the load cases, and an objective's worst case.

import { inHalves } from "../../problem/formulas.js";
import type { Objective } from "../../problem/problem.js";
import type { Syntax } from "../expressions/syntax.js";
import {
  CONDITION,
  commonTraits,
  folded,
  numberTerm,
  operate,
  requireType,
  type Term,
} from "../expressions/term.js";
import { Refusal } from "../mistakes.js";
import type { Scope } from "../scope.js";

export const CASE_FUNCTION_NAMES: readonly string[] = ["caseMean", "caseMin", "caseMax"];

function overCases(name: string, terms: Term[], scope: Scope): Term {
  const user = `${name}()`;
  if (name !== "caseMean") return folded(name === "caseMin" ? "min" : "max", terms, user);
  const traits = commonTraits(terms, user);
  // A case without a share is left out, so that an infinite value in it does no harm.
  const weighted = scope.cases.all.flatMap(({ share }, index) =>
    share > 0 ? operate("multiply", [numberTerm(share), terms[index]], traits) : [],
  );
  return folded("add", weighted, user);
}

/** Undefined for any other call. `compile` gives an operand as it is in the current case. */
export function callCaseFunction(
  { name, operands }: Syntax & { kind: "call" },
  compile: (operand: Syntax) => Term,
  scope: Scope,
): Term | undefined {
  if (!CASE_FUNCTION_NAMES.includes(name)) return undefined;
  const user = `${name}()`;
  if (scope.cases.all.length === 0)
    throw new Refusal(`${user} ranges over load cases, and the study has none`, 'Give them under "cases".');
  if (operands.length !== 1)
    throw new Refusal(`${user} takes 1 argument, not ${operands.length}`, `Write ${name}(x).`);
  const terms = scope.cases
    .inEach(() => requireType(compile(operands[0]), "number", user))
    .map(([, term]) => term);
  return terms.length === 1 ? terms[0] : acrossCases(name, terms, scope);
}

/** One of those functions, of a term for each case. As a quantity of its own it is computed once, however many cases read it. */
export function acrossCases(name: string, terms: Term[], scope: Scope): Term {
  return scope.cases.outside(() => stored(overCases(name, terms, scope), scope));
}

function stored(term: Term, scope: Scope): Term {
  return { ...term, formula: { op: "slot", slot: scope.slotOf(term) } };
}

/** The least, the greatest, or the one that is furthest from the target. */
export function worstOf(terms: Term[], objective: Objective, scope: Scope): Term {
  if (objective.goal !== "target")
    return folded(objective.goal === "minimize" ? "max" : "min", terms, "the objective");
  const traits = commonTraits(terms, "the objective");
  const distance = (term: Term): Term =>
    operate("abs", [operate("subtract", [term, numberTerm(objective.value)], traits)], traits);
  return inHalves(terms, (first, second) => {
    const isSecondWorse = operate("less", [distance(first), distance(second)], CONDITION);
    return stored(operate("choose", [isSecondWorse, second, first], traits), scope);
  });
}
