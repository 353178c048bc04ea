// The limits that models declare become constraints of the study.

import type { LimitDeclaration } from "../../models/define-model.js";
import { constant, joined, operation, read } from "../../problem/formulas.js";
import type { Inequality, ModelLimit, Slot } from "../../problem/problem.js";
import { upstreamOf } from "../../problem/queries.js";
import { parseInScope } from "../expressions/compile.js";
import { namesIn } from "../expressions/syntax.js";
import { about, offer, quoted, Refusal } from "../mistakes.js";
import { limitsOf } from "../model-inputs.js";
import type { StudySpec } from "../schema.js";
import type { Scope } from "../scope.js";
import { type BuiltConstraint, buildConstraint } from "./goals.js";
import type { ModelBinding } from "./model-binding.js";

/** A limit must hold for 99 % of the parts. */
const ALLOWED_SHARE = 0.01;

/** The same constraint, with an infinite margin in the rows in which a side has no value for want of a property. */
function openWhereLacking(
  built: BuiltConstraint,
  firstOwnSlot: Slot,
  needsBySlot: Map<Slot, Slot[]>,
  scope: Scope,
): BuiltConstraint {
  const { quantities } = scope;
  const isModels = (slot: Slot): boolean => slot < firstOwnSlot;

  function openSide(side: Slot, whenLacking: number): Slot {
    const reads = upstreamOf({ quantities, calls: [] }, [side], isModels);
    const needs = reads.flatMap((slot) => needsBySlot.get(slot) ?? []);
    if (needs.length === 0) return side;
    // A side's own formula is taken over, since as a quantity it would make the row invalid when it has no value.
    const { definition } = quantities[side];
    const usual = definition.kind === "formula" && !isModels(side) ? definition.formula : read(side);
    const isLacking = joined(
      "or",
      needs.map((slot) => operation("isNaN", read(slot))),
    );
    const formula = operation("choose", isLacking, constant(whenLacking), usual);
    const traits = scope.traits[side];
    return scope.slotOf(
      scope.add(quantities[side].name, "internal", { definition: { kind: "formula", formula }, traits }),
    );
  }

  function open(inequality: Inequality): Inequality {
    const lesser = openSide(inequality.lesser, -Infinity);
    const greater = openSide(inequality.greater, Infinity);
    return {
      ...inequality,
      lesser,
      greater,
      limit: inequality.limit === inequality.lesser ? lesser : greater,
    };
  }

  const { constraint } = built;
  const cases = constraint.cases?.map((each) => ({ ...each, inequalities: each.inequalities.map(open) }));
  const inequalities = cases?.flatMap((each) => each.inequalities) ?? constraint.inequalities.map(open);
  return { ...built, constraint: { ...constraint, inequalities, ...(cases && { cases }) } };
}

/** Undefined if it reads an input or output that this study does not have. */
function buildLimit(
  { require: text, optional }: LimitDeclaration,
  limit: ModelLimit,
  binding: ModelBinding,
  valueless: ReadonlySet<string>,
  scope: Scope,
): BuiltConstraint | undefined {
  const { inputs, outputs } = binding.use.declaration;
  const names = Object.keys({ ...inputs, ...outputs });
  const needsBySlot = new Map<Slot, Slot[]>();
  const view = scope.view(names, (name) => {
    const term = binding.termOf(name);
    const needs = binding.lackingBehind(name).map((input) => scope.slotOf(binding.termOf(input)));
    if (needs.length > 0) needsBySlot.set(scope.slotOf(term), needs);
    return term;
  });
  const reads = namesIn(parseInScope(text, view)).filter((name) => names.includes(name));
  const withValue = binding.namesWithValue(valueless);
  if (!reads.every((name) => withValue.includes(name))) return undefined;
  if (optional && reads.some((name) => binding.isUnstated(name))) return undefined;

  const firstOwnSlot = scope.quantities.length;
  const built = openWhereLacking(buildConstraint(text, view), firstOwnSlot, needsBySlot, scope);
  if (scope.quantities.slice(firstOwnSlot).some(({ definition }) => definition.kind === "statistic"))
    throw new Refusal(
      "it holds for each single part, so it cannot have a statistic",
      "Compare the value itself.",
    );
  const needs = optional ? [] : [...new Set([...needsBySlot.values()].flat())];
  const constraint = {
    ...built.constraint,
    name: `${limit.name} limit of ${limit.model}`,
    allowed: ALLOWED_SHARE,
    modelLimit: { ...limit, ...(needs.length > 0 && { needs }) },
  };
  return { ...built, constraint };
}

/** `pv` is that limit of every model, and `front.pv` of one. */
function namesOf({ model, name }: ModelLimit): string[] {
  return [name, `${model}.${name}`];
}

function checkWaivers(waive: StudySpec["waive"], limits: ModelLimit[], hasKeys: boolean, scope: Scope): void {
  const known = limits.flatMap(namesOf);
  const offered = new Set(hasKeys ? known : limits.map(({ name }) => name));
  for (const [index, typed] of waive.entries()) {
    if (typed === undefined || known.includes(typed.trim())) continue;
    const mend = offer(typed, offered) ?? "Remove it: no model of this study has limits.";
    scope.log.add(["waive", index], `waive: ${quoted(typed)} is not a limit of a model of this study`, mend);
  }
}

/** Call it once every name is built. `valueless` are the names for which a value only stands in. */
export function buildModelLimits(
  bindings: ModelBinding[],
  waive: StudySpec["waive"],
  valueless: ReadonlySet<string>,
  scope: Scope,
): { constraints: BuiltConstraint[]; waived: ModelLimit[] } {
  const declared = bindings.flatMap((binding) =>
    limitsOf(binding.use.declaration).map((stated) => {
      const { name, caution } = stated;
      const limit: ModelLimit = { model: binding.use.label, name, ...(caution && { caution }) };
      return { binding, stated, limit };
    }),
  );
  const limits = declared.map(({ limit }) => limit);
  const hasKeys = bindings.some(({ use }) => use.prefix !== "");
  checkWaivers(waive, limits, hasKeys, scope);
  const constraints: BuiltConstraint[] = [];
  const waived: ModelLimit[] = [];
  for (const { binding, stated, limit } of declared) {
    const { path, declaration } = binding.use;
    const build = (): BuiltConstraint | undefined => buildLimit(stated, limit, binding, valueless, scope);
    const built = scope.log.attempt(path, () => about(`${declaration.name}: the limit ${limit.name}`, build));
    if (!built) continue;
    if (waive.some((typed) => typed && namesOf(limit).includes(typed.trim()))) waived.push(limit);
    else constraints.push(built);
  }
  return { constraints, waived };
}
