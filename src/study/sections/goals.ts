import { asDifference, PURE_NUMBER } from "../../numeric/unit-scale.js";
import type { Constraint, Inequality, Objective, Slot } from "../../problem/problem.js";
import { worstOf } from "../cases/case-functions.js";
import { compileFixed, compileSyntax, parseInScope } from "../expressions/compile.js";
import { namesIn } from "../expressions/syntax.js";
import { alignTemperatures } from "../expressions/temperatures.js";
import { commonTraits, numberTerm, PURE, requireType, type Term } from "../expressions/term.js";
import { quoted, Refusal } from "../mistakes.js";
import type { ObjectiveSpec } from "../schema.js";
import { meaningOf, type Scope } from "../scope.js";
import { scaleOf } from "../units/unit.js";

/** The quantity that an objective or `outputs` names. */
export function namedQuantity(typed: string, scope: Scope): Term {
  const name = typed.trim();
  if (!scope.has(name) && /^[^()]*,/.test(name)) {
    throw new Refusal(`${quoted(name)} is several names`, 'Give each its own entry, starting with "- ".');
  }
  if (!scope.has(name) && /[-+*/^()<>?]/.test(name)) {
    throw new Refusal(
      `${quoted(name)} is a formula, where a name belongs`,
      "Give it a name under derived, and use that.",
    );
  }
  return scope.resolve(name);
}

/** A name's quantity, or its quantity in each load case. */
export function slotsNamed(typed: string, scope: Scope): Slot[] {
  return scope.cases.inEach(() => scope.slotOf(namedQuantity(typed, scope))).map(([, slot]) => slot);
}

function objectiveInCase(spec: ObjectiveSpec, scope: Scope): Objective {
  const [goal, ...others] = (["maximize", "minimize", "target"] as const).filter(
    (key) => spec[key] !== undefined,
  );
  if (!goal || others.length > 0) {
    throw new Refusal(
      "each entry has one of maximize, minimize and target",
      'Start each objective with its own "- ".',
    );
  }
  const term = requireType(namedQuantity(spec[goal] as string, scope), "number", "an objective");
  const slot = scope.slotOf(term);
  if ((goal === "target") !== (spec.value !== undefined)) {
    throw new Refusal(
      "target and value go together",
      "Write, for example, { target: kpf, value: 0.35 mm/rev }.",
    );
  }
  if (goal !== "target") return { goal, slot };
  const [, target] = alignTemperatures(
    [term, scope.cases.outside(() => compileFixed(spec.value as string, scope))],
    (text) => scope.log.warn(text),
  );
  commonTraits([term, target], `the target of ${spec.target}`);
  return { goal, slot, value: target.constant as number };
}

export interface BuiltObjective {
  objective: Objective;
  /** Of one that differs between the load cases: its quantity in each. */
  inCases: Slot[];
}

/** An objective that differs between the load cases is their worst, under its own name. */
export function buildObjective(spec: ObjectiveSpec, scope: Scope): BuiltObjective {
  const byCase = scope.cases.inEach(() => objectiveInCase(spec, scope));
  const [[firstCase, first]] = byCase;
  if (firstCase === undefined) return { objective: first, inCases: [] };
  const name = (spec[first.goal] as string).trim();
  const terms = scope.cases.inEach(() => scope.build(name)).map(([, term]) => term);
  const isTaken = scope.quantities.some((each) => each.name === name && each.section !== "internal");
  const meaning = meaningOf(worstOf(terms, first, scope));
  const slot = scope.slotOf(scope.add(isTaken ? `${name} (${first.goal})` : name, "derived", meaning));
  return { objective: { ...first, slot }, inCases: byCase.map(([, each]) => each.slot) };
}

export interface BuiltConstraint {
  constraint: Omit<Constraint, "unit">;
  /** The quantities that its text names. */
  named: Slot[];
  /** The side that is limited, whose unit the margin takes. */
  subject: Slot;
}

function constraintInCase(typed: string, scope: Scope): BuiltConstraint {
  const text = typed.trim();
  const syntax = parseInScope(text, scope);
  if (syntax.kind !== "comparison" || syntax.comparators.some((comparator) => !/[<>]/.test(comparator))) {
    const isEquality = syntax.kind === "comparison";
    const mend = isEquality
      ? 'For an equality, give a band: "a <= x <= b".'
      : 'Write one comparison to an entry, such as "x <= 5 mm"; for a condition, "(condition ? 1 : 0) >= 1".';
    throw new Refusal(`${quoted(text)} is not a comparison with <=, >=, < or >`, mend);
  }
  const typedSides = syntax.operands.map((operand) =>
    requireType(compileSyntax(operand, scope), "number", "a constraint"),
  );
  const sides = alignTemperatures(typedSides, (warning) => scope.log.warn(warning));
  const traits = commonTraits(sides, `each side of ${quoted(text)}`);
  const slots = sides.map((side) => {
    const slot = scope.slotOf({ ...side, dimension: traits.dimension, unit: side.unit ?? traits.unit });
    scope.quantities[slot].name ||= text;
    return slot;
  });
  const isFixed = sides.map((side) => side.constant !== undefined);
  const subjectIndex = sides.length > 2 || (isFixed[0] && !isFixed[1]) ? 1 : 0;
  const inequalities = syntax.comparators.map((comparator, index): Inequality => {
    const [left, right] = [slots[index], slots[index + 1]];
    const [lesser, greater] = comparator[0] === "<" ? [left, right] : [right, left];
    return { lesser, greater, strict: comparator.length === 1, limit: index < subjectIndex ? left : right };
  });
  const names = namesIn(syntax).filter((name) => scope.has(name));
  const named = names.flatMap((name) => slotsNamed(name, scope));
  return { constraint: { text, inequalities }, named, subject: slots[subjectIndex] };
}

/** A constraint must hold in every load case. */
export function buildConstraint(typed: string, scope: Scope): BuiltConstraint {
  const byCase = scope.cases.inEach(() => constraintInCase(typed, scope));
  const [[firstCase, first]] = byCase;
  if (firstCase === undefined) return first;
  const cases = byCase.map(([name, { constraint }]) => ({
    name: name as string,
    inequalities: constraint.inequalities,
  }));
  const inequalities = cases.flatMap((each) => each.inequalities);
  return { ...first, constraint: { ...first.constraint, inequalities, cases } };
}

export function withMarginUnit({ constraint, subject }: BuiltConstraint, scope: Scope): Constraint {
  return { ...constraint, unit: asDifference(scaleOf(scope.quantities[subject].unit)) };
}

/** A design with too many invalid inner samples is infeasible; as a constraint, a search can find its way back. */
export function invalidShareConstraint(allowedInvalid: number, scope: Scope): Constraint {
  const lesser = scope.slotOf(scope.addInternal({ kind: "invalid-share" }, PURE));
  const greater = scope.slotOf(numberTerm(allowedInvalid));
  return {
    text: `share of invalid samples <= ${allowedInvalid} (allowedInvalid)`,
    inequalities: [{ lesser, greater, strict: false, limit: greater }],
    unit: PURE_NUMBER,
    implicit: true,
  };
}
