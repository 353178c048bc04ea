// Which load case governs a constraint.
import type { Rows } from "../../engine/rows.js";
import { marginOf, violationsOf } from "../../engine/scores.js";
import { constraintByCase } from "../../problem/load-cases.js";
import type { Constraint } from "../../problem/problem.js";
import { type ConstraintSummary, figureOf } from "./figures.js";

/** The case in which one design has the least margin. Undefined if the constraint is the same in all, or has no value. */
export function governingCase(constraint: Constraint, row: Rows): string | undefined {
  const margins = constraintByCase(constraint)
    .map(([name, inCase]) => ({ name, ...marginOf(inCase, row, 0) }))
    .filter(({ value }) => !Number.isNaN(value));
  const least = Math.min(...margins.map(({ value }) => value));
  return margins.find(({ value }) => value === least)?.name;
}

/** Such as " in the case hot", to follow a margin. Empty where the cases do not differ. */
export function whereGoverned(constraint: Constraint, row: Rows): string {
  const name = governingCase(constraint, row);
  if (name === undefined) return "";
  // Different parts may fail in different cases, and then the cases together leave less room than any one.
  const margins = constraintByCase(constraint).map(([, inCase]) => marginOf(inCase, row, 0).value);
  const least = Math.min(...margins);
  const isJoint =
    marginOf(constraint, row, 0).value < least - 1e-9 * Math.max(Math.abs(least), constraint.unit.factor);
  if (!isJoint && margins.length > 1 && margins.every((margin) => margin === least)) return " in every case";
  return isJoint ? ` in all cases together, of which ${name} is the worst` : ` in the case ${name}`;
}

/** By case: how many of the valid rows break the constraint there. */
export function breachesByCase(constraint: Constraint, rows: Rows): [name: string, count: number][] {
  return constraintByCase(constraint).map(([name, inCase]) => {
    const violations = rows.count > 0 ? [...violationsOf({ constraints: [inCase] }, rows)] : [];
    return [name, violations.filter((violation) => violation > 0 && violation < Infinity).length];
  });
}

/** The case in which most of the rows break the constraint, if any row does. */
export function mostBrokenCase(constraint: Constraint, rows: Rows): string | undefined {
  const breaches = breachesByCase(constraint, rows);
  const most = Math.max(1, ...breaches.map(([, count]) => count));
  return breaches.find(([, count]) => count === most)?.[0];
}

export function caseMargins(constraint: Constraint, row: Rows): Pick<ConstraintSummary, "case" | "cases"> {
  const margins = constraintByCase(constraint).map(([name, inCase]) => [
    name,
    figureOf(marginOf(inCase, row, 0).value, constraint.unit),
  ]);
  return margins.length > 0
    ? { case: governingCase(constraint, row), cases: Object.fromEntries(margins) }
    : {};
}
