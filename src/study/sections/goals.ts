import { complementOf } from "../../numeric/decimal.js";
import { asDifference, PURE_NUMBER } from "../../numeric/unit-scale.js";
import type { Constraint, Inequality, Objective, Slot } from "../../problem/problem.js";
import { worstOf } from "../cases/case-functions.js";
import { compileFixed, compileSyntax, parseInScope } from "../expressions/compile.js";
import { namesIn } from "../expressions/syntax.js";
import { alignTemperatures } from "../expressions/temperatures.js";
import {
  asSpread,
  commonTraits,
  isOnTemperatureScale,
  numberTerm,
  PURE,
  requireType,
  type Term,
  traitsOf,
} from "../expressions/term.js";
import { quoted, Refusal } from "../mistakes.js";
import type { ObjectiveSpec, RequirementSpec, Scalar } from "../schema.js";
import { meaningOf, type Scope } from "../scope.js";
import { isPure } from "../units/dimension.js";
import { scaleOf } from "../units/unit.js";

/** The quantity that an objective or `outputs` names. */
function namedQuantity(typed: string, scope: Scope): Term {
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
  if (goal === "target") return { goal, slot, value: targetOf(spec, term, scope).constant as number };
  if (spec.within === undefined) return { goal, slot };
  throw new Refusal("within belongs to a target", "Remove it, or state the limit under constraints.");
}

/** The `value` of a target, as the quantity `term` is compared with it. */
function targetOf(spec: ObjectiveSpec, term: Term, scope: Scope): Term {
  const typed = scope.cases.outside(() => compileFixed(spec.value as string, scope));
  const [, target] = alignTemperatures([term, typed], scope.log);
  commonTraits([term, target], `the target of ${spec.target}`);
  return target;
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
  const names = namesIn(syntax).filter((name) => scope.has(name));
  // A mistake behind one side must not leave the other's names unused.
  for (const name of names) scope.used.add(name);
  const typedSides = syntax.operands.map((operand) =>
    requireType(compileSyntax(operand, scope), "number", "a constraint"),
  );
  const built = comparisonOf(text, typedSides, syntax.comparators, scope);
  return { ...built, named: names.flatMap((name) => slotsNamed(name, scope)) };
}

function comparisonOf(
  text: string,
  typedSides: Term[],
  comparators: string[],
  scope: Scope,
): BuiltConstraint {
  const sides = alignTemperatures(typedSides, scope.log);
  const traits = commonTraits(sides, `each side of ${quoted(text)}`);
  const slots = sides.map((side) => {
    const slot = scope.slotOf({ ...side, dimension: traits.dimension, unit: side.unit ?? traits.unit });
    scope.quantities[slot].name ||= text;
    return slot;
  });
  const isFixed = sides.map((side) => side.constant !== undefined);
  const subjectIndex = sides.length > 2 || (isFixed[0] && !isFixed[1]) ? 1 : 0;
  const inequalities = comparators.map((comparator, index): Inequality => {
    const [left, right] = [slots[index], slots[index + 1]];
    const [lesser, greater] = comparator[0] === "<" ? [left, right] : [right, left];
    return { lesser, greater, strict: comparator.length === 1, limit: index < subjectIndex ? left : right };
  });
  return { constraint: { text, inequalities }, named: [], subject: slots[subjectIndex] };
}

/** The share of the parts that may fail, from the share that must pass. */
function allowedBy(typed: Scalar, scope: Scope): number {
  const term = scope.cases.outside(() => compileFixed(typed, scope));
  const passing = term.constant;
  if (!isPure(term.dimension) || !(passing > 0 && passing <= 1)) {
    throw new Refusal(
      "for is the share of the parts that must meet the requirement: above 0, and at most 100 %",
      "Write, for example, for: 99 %.",
    );
  }
  if (passing < 0.5)
    scope.log.warn(`"for: ${typed}" is the share of the parts that must pass, so most of them may fail.`);
  return complementOf(passing);
}

export function buildConstraint(entry: string | RequirementSpec, scope: Scope): BuiltConstraint {
  const spec: RequirementSpec = typeof entry === "string" ? { require: entry } : entry;
  const built = inEveryCase(() => constraintInCase(spec.require, scope), scope);
  const name = String(spec.name ?? "").trim();
  const allowed = spec.for === undefined ? 0 : allowedBy(spec.for, scope);
  const text = built.constraint.text + (spec.for === undefined ? "" : ` for ${String(spec.for).trim()}`);
  const constraint = { ...built.constraint, text, ...(name && { name }), ...(allowed > 0 && { allowed }) };
  return { ...built, constraint };
}

/** How far a target may be missed, in SI. A percentage is one of the target's value. */
function reachOf(within: Scalar, target: Term, scope: Scope): Term {
  const reach = asSpread(scope.cases.outside(() => compileFixed(within, scope)));
  if (!((reach.constant as number) >= 0)) throw new Refusal("within is below 0");
  if (reach.unit?.text !== "%") {
    commonTraits([asSpread(target), reach], "each of value and within");
    return reach;
  }
  if (target.unit?.text === "%" || target.constant === 0 || isOnTemperatureScale(target)) {
    throw new Refusal(
      "within in % is a share of the target's value, which has no clear meaning for this one",
      "Give the distance itself: 0.01 for one percentage point, or 2 K for a temperature.",
    );
  }
  return numberTerm((reach.constant as number) * Math.abs(target.constant as number));
}

/** The requirement that a target's `within` states, if it has one. */
export function buildTargetBand(spec: ObjectiveSpec, scope: Scope): BuiltConstraint | undefined {
  const { target: name, value, within } = spec;
  if (name === undefined || value === undefined || within === undefined) return undefined;
  return inEveryCase(() => {
    const term = namedQuantity(name, scope);
    const target = targetOf(spec, term, scope);
    const reach = reachOf(within, target, scope).constant as number;
    const [low, high] = [-reach, reach].map((offset) =>
      numberTerm((target.constant as number) + offset, traitsOf(target)),
    );
    return comparisonOf(
      `${name.trim()} within ${within} of ${value}`,
      [low, term, high],
      ["<=", "<="],
      scope,
    );
  }, scope);
}

/** A constraint must hold in every load case. */
function inEveryCase(build: () => BuiltConstraint, scope: Scope): BuiltConstraint {
  const byCase = scope.cases.inEach(build);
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
