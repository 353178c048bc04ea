import { boundedInputs } from "../../engine/inner-samples.js";
import { invalidReason } from "../../engine/notes.js";
import type { Rows } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import { variablesOf } from "../../problem/domain.js";
import type { Constraint, Problem, Slot } from "../../problem/problem.js";
import { fewestMeasurements, isStatistic, sidesOf, slotsOfKind, upstreamOf } from "../../problem/queries.js";
import type { StepFacts } from "../kind.js";
import { someOf } from "../sensitivity/shares.js";
import { whereGoverned } from "../show/case-margins.js";
import { formatMargin } from "../show/format.js";
import { checkDesign, checkRow } from "../verdict/check.js";
import type { Check, Evidence } from "../verdict/grade.js";
import type { StackFinding } from "./finding.js";

/** A correlation this close to ±1 leaves one input no freedom of its own. */
const NO_FREEDOM = 1e-3;

/** Whether some of these inputs can only move together, so that not every combination of their values is a part. */
function moveTogether({ correlation }: Problem, inputs: Slot[]): boolean {
  const { slots = [], factor = [], pairings = [] } = correlation ?? {};
  const hasFullTie = factor.some((weights, index) => Math.abs(weights[index]) < NO_FREEDOM);
  const groups = [...pairings.map((pairing) => pairing.slots), ...(hasFullTie ? [slots] : [])];
  return groups.some((group) => group.filter((slot) => inputs.includes(slot)).length > 1);
}

/** Those that can lie beyond the range that the stack takes. The next part may lie beyond all measured ones. */
function withoutLimits(problem: Problem, inputs: Slot[]): Slot[] {
  const bounded = boundedInputs(problem);
  return inputs.filter((slot) => !bounded.includes(slot) || fewestMeasurements(problem, [slot]) < Infinity);
}

function checkWorstPart(problem: Problem, constraint: Constraint, part: Rows, hasInvalid: boolean): Check {
  const { value, isMet } = marginOf(constraint, part, 0);
  const upstream = upstreamOf(problem, sidesOf([constraint]), (slot) => isStatistic(problem, slot));
  const inputs = slotsOfKind(problem, "uncertain").filter((slot) => upstream.includes(slot));
  const margin = `in the worst case its margin is ${formatMargin(problem, constraint, value)}${whereGoverned(constraint, part)}`;
  const unconfirmed = (doubt: string): Check => ({
    grade: "unconfirmed",
    reason: `"${constraint.text}" is not confirmed: ${margin}, but ${doubt}.`,
  });
  if (!isMet && moveTogether(problem, inputs))
    return unconfirmed("that combines the limits of inputs which only move together");
  if (!isMet) return { grade: "failed", reason: `"${constraint.text}" is violated: ${margin}.` };
  if (hasInvalid) return unconfirmed("some parts within the limits are invalid");
  const open = withoutLimits(problem, inputs).map((slot) => problem.quantities[slot].name);
  if (open.length > 0) return unconfirmed(`${someOf(open)} can lie beyond the range that the stack takes`);
  return { ...checkRow(problem, constraint, part), isConclusive: true };
}

/** A variable that has no start, and that no search has fixed, stands at mid-range, which nobody has chosen. */
function doubtOfOpenDesign(problem: Problem, constraint: Constraint): Check | undefined {
  const upstream = upstreamOf(problem, sidesOf([constraint]));
  const open = variablesOf(problem).filter(
    ({ slot, start }) => start === undefined && upstream.includes(slot),
  );
  if (open.length === 0) return undefined;
  const names = someOf(open.map(({ name }) => name));
  return {
    grade: "unconfirmed",
    reason: `"${constraint.text}" is not confirmed: it is checked only with ${names} at mid-range.`,
  };
}

/** Where the study allows a share of invalid parts, only samples can tell whether there are too many. */
function invalidNews(problem: Problem, part: Rows): Check[] {
  const limit = problem.constraints.find(({ implicit }) => implicit)?.inequalities[0].limit;
  const definition = limit === undefined ? undefined : problem.quantities[limit].definition;
  if (definition?.kind === "constant" && definition.value > 0) return [];
  const grade = moveTogether(problem, slotsOfKind(problem, "uncertain")) ? "unconfirmed" : "failed";
  return [{ grade, reason: `A part within the limits is invalid: ${invalidReason(part.notes, 0)}.` }];
}

export function stackEvidence(
  { design, worstParts, invalidPart }: StackFinding,
  { problem }: StepFacts,
): Evidence {
  const checks = problem.constraints.map((constraint, index) => {
    const part = worstParts.find((each) => each.constraint === index)?.row;
    const check = part
      ? checkWorstPart(problem, constraint, part, invalidPart !== undefined)
      : checkDesign(problem, constraint, design);
    return check.grade === "met" ? (doubtOfOpenDesign(problem, constraint) ?? check) : check;
  });
  return { checks, news: invalidPart ? invalidNews(problem, invalidPart) : [] };
}
