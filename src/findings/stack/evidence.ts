import { boundedInputs } from "../../engine/inner-samples.js";
import { cautionsOf, invalidReason } from "../../engine/notes.js";
import type { Rows } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import type { Variable } from "../../problem/domain.js";
import { levelCount, variablesOf } from "../../problem/domain.js";
import type { Constraint, Problem, Slot } from "../../problem/problem.js";
import {
  allowedInvalidOf,
  fewestMeasurements,
  scatterBehind,
  sidesOf,
  slotsOfKind,
  titleOf,
  upstreamOf,
} from "../../problem/queries.js";
import { someOf } from "../../wording/format.js";
import type { StepFacts } from "../kind.js";
import { whereGoverned } from "../show/case-margins.js";
import { formatMargin } from "../show/format.js";
import { checkDesign, checkRow } from "../verdict/check.js";
import type { Check, Evidence } from "../verdict/grade.js";
import type { StackFinding, WorstPart } from "./finding.js";

export const UNSETTLED =
  "It was still rising, or kept finding new peaks. Leave more margin, narrow the inputs' ranges, or require a probability().";

/** A correlation this close to ±1 leaves one input no freedom of its own. */
const NO_FREEDOM = 1e-3;

/** Whether some of these inputs can only move together, so that not every combination of their values is a part. */
function moveTogether({ correlation }: Problem, inputs: Slot[]): boolean {
  const { slots = [], factor = [], pairings = [] } = correlation ?? {};
  const hasFullTie = factor.some((weights, index) => Math.abs(weights[index]) < NO_FREEDOM);
  const groups = [...pairings.map((pairing) => pairing.slots), ...(hasFullTie ? [slots] : [])];
  return groups.some((group) => group.filter((slot) => inputs.includes(slot)).length > 1);
}

/** The inputs behind these quantities that can lie beyond any range. The next part may lie beyond all measured ones. */
export function withoutLimits(problem: Problem, slots: Slot[]): Slot[] {
  const bounded = boundedInputs(problem);
  return scatterBehind(problem, slots).filter(
    (slot) => !bounded.includes(slot) || fewestMeasurements(problem, [slot]) < Infinity,
  );
}

function checkWorstPart(
  problem: Problem,
  worst: WorstPart,
  { invalidPart, fullBudget }: StackFinding,
): Check {
  const { row: part, leastMargin = Infinity } = worst;
  const constraint = problem.constraints[worst.constraint];
  const { value, isMet } = marginOf(constraint, part, 0);
  const sides = sidesOf([constraint]);
  const margin = `in the worst case its margin is ${formatMargin(problem, constraint, value)}${whereGoverned(constraint, part)}`;
  const unconfirmed = (doubt: string, mend = ""): Check => ({
    grade: "unconfirmed",
    reason: `"${titleOf(constraint)}" is not confirmed: ${margin}, but ${doubt}. ${mend}`.trim(),
  });
  if (!isMet && moveTogether(problem, scatterBehind(problem, sides)))
    return unconfirmed("that combines the limits of inputs which only move together");
  if (!isMet) return { grade: "failed", reason: `"${titleOf(constraint)}" is violated: ${margin}.` };
  if (invalidPart) return unconfirmed("some parts within the limits are invalid");
  const open = withoutLimits(problem, sides).map((slot) => problem.quantities[slot].name);
  if (open.length > 0) return unconfirmed(`${someOf(open)} can lie beyond the range that the stack takes`);
  if (leastMargin === -Infinity)
    return unconfirmed(
      "the search was thin, and can have missed a worse part",
      `For the full search, give stack maxEvaluations: ${fullBudget}.`,
    );
  if (leastMargin < 0)
    return unconfirmed(
      `the search did not settle, and the margin may be as low as ${formatMargin(problem, constraint, leastMargin)}`,
      UNSETTLED,
    );
  return { ...checkRow(problem, constraint, part), isConclusive: true };
}

/** Those behind a constraint that have no start, and that no search has fixed. They stand at mid-range, which nobody has chosen. */
export function openVariables(problem: Problem, constraint: Constraint): Variable[] {
  const upstream = upstreamOf(problem, sidesOf([constraint]));
  return variablesOf(problem).filter(
    ({ slot, start, domain }) => start === undefined && levelCount(domain) > 1 && upstream.includes(slot),
  );
}

function doubtOfOpenDesign(problem: Problem, constraint: Constraint): Check | undefined {
  const open = openVariables(problem, constraint);
  if (open.length === 0) return undefined;
  const names = someOf(open.map(({ name }) => name));
  return {
    grade: "unconfirmed",
    reason: `"${titleOf(constraint)}" is not confirmed: it is checked only with ${names} at mid-range.`,
  };
}

/** Where the study allows a share of invalid parts, only samples can tell whether there are too many. */
function invalidNews(problem: Problem, part: Rows): Check[] {
  if (allowedInvalidOf(problem) > 0) return [];
  const grade = moveTogether(problem, slotsOfKind(problem, "uncertain")) ? "unconfirmed" : "failed";
  return [{ grade, reason: `A part within the limits is invalid: ${invalidReason(part.notes, 0)}.` }];
}

export function stackEvidence(finding: StackFinding, { problem }: StepFacts): Evidence {
  const { design, worstParts, invalidPart } = finding;
  const checks = problem.constraints.map((constraint, index) => {
    const part = worstParts.find((each) => each.constraint === index);
    const check = part ? checkWorstPart(problem, part, finding) : checkDesign(problem, constraint, design);
    return check.grade !== "failed" ? (doubtOfOpenDesign(problem, constraint) ?? check) : check;
  });
  return {
    checks,
    cautions: cautionsOf(design.notes, 0),
    news: invalidPart ? invalidNews(problem, invalidPart) : [],
  };
}
