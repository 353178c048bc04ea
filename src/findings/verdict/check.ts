// What one piece of evidence says about one constraint.

import { invalidReason } from "../../engine/notes.js";
import { columnOf, type Rows } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import { atMostAsSureAs, type Estimate, wilsonInterval } from "../../numeric/statistics/interval.js";
import { allowedFailures } from "../../problem/allowed-failures.js";
import { constraintByCase } from "../../problem/load-cases.js";
import { statisticsIn } from "../../problem/part-constraints.js";
import type { Constraint, Problem } from "../../problem/problem.js";
import { fewestMeasurements, scatters, sidesOf, slotsOfKind } from "../../problem/queries.js";
import { governingCase, whereGoverned } from "../show/case-margins.js";
import { formatMargin, formatRate } from "../show/format.js";
import { counted, formatCount } from "../show/wording.js";
import type { Check } from "./grade.js";

/** A constraint with less than this share of its limit to spare is binding. */
const BINDING = 0.01;
/** Samples confirm a limit on failures if their interval ends no higher than this multiple of it. */
const CONFIRMING_REACH = 1.25;
/** The same for importance sampling, which can afford a narrower interval. */
export const TAIL_REACH = 1.1;

export function doesScatter(problem: Problem, constraint: Constraint): boolean {
  return sidesOf([constraint]).some((slot) => scatters(problem, slot));
}

/** By the values in one row, as they stand. */
export function checkRow(problem: Problem, constraint: Constraint, row: Rows): Check {
  const { value, relative, isMet } = marginOf(constraint, row, 0);
  if (isMet) return { grade: "met", isBinding: relative < BINDING };
  const margin = formatMargin(problem, constraint, value) + whereGoverned(constraint, row);
  return { grade: "failed", reason: `"${constraint.text}" is violated: its margin is ${margin}.` };
}

/** By the share of some samples that fails the condition behind a statistic. */
function checkFailures(
  problem: Problem,
  constraint: Constraint,
  failures: Estimate,
  allowed: number,
  samples: string,
  reach: number = CONFIRMING_REACH,
): Check {
  const [value, low, high] = [failures.value, failures.low, failures.high].map(formatRate);
  const found = `${value} of ${samples} fail (95 % interval ${low} to ${high}), where ${formatRate(allowed)} may`;
  if (failures.low > allowed || (allowed === 0 && failures.value > 0))
    return { grade: "failed", reason: `"${constraint.text}" is violated: ${found}.` };
  if (failures.value <= allowed && failures.high <= reach * allowed)
    return { grade: "met", isBinding: failures.high > allowed };
  const measured = fewestMeasurements(problem, sidesOf([constraint]));
  const lacksParts =
    measured < Infinity && wilsonInterval(allowed * measured, measured).high > CONFIRMING_REACH * allowed;
  const ofSamples =
    failures.value > allowed ? "That is within the samples' error" : "The samples are too few to show it";
  const cause = lacksParts
    ? `It rests on ${counted(measured, "measurement")}, too few to settle it`
    : ofSamples;
  return { grade: "unconfirmed", reason: `"${constraint.text}" is not confirmed: ${found}. ${cause}.` };
}

/** Adds to the reason in which load case most parts fail. */
export function namingCase(check: Check, loadCase: string | undefined): Check {
  if (check.reason === undefined || loadCase === undefined) return check;
  return { ...check, reason: `${check.reason} Most fail in the case ${loadCase}.` };
}

/** Statistics in one row that were taken on `count` samples. */
export interface SampledRow {
  row: Rows;
  count: number;
  /** What the samples are called, such as "fresh samples". */
  name: string;
  /** The half-width of the margin's interval, where it is known. */
  error?: number;
  /** The share of parts that fails, where importance sampling has estimated it. */
  tail?: Estimate;
}

/** By statistics, allowing for the error of their samples. */
function checkSampled(problem: Problem, constraint: Constraint, sampled: SampledRow): Check {
  const { row, count, error } = sampled;
  const { text, inequalities } = constraint;
  const samples = `${formatCount(count)} ${sampled.name}`;
  const invalid = invalidReason(row.notes, 0);
  if (invalid !== undefined)
    return { grade: "failed", reason: `The design is invalid on ${samples}: ${invalid}.` };
  const allowed = allowedFailures(problem, constraint);
  if (allowed && sampled.tail)
    return checkFailures(problem, constraint, sampled.tail, allowed.share, "the parts", TAIL_REACH);
  const byCase = allowed ? [] : constraintByCase(constraint);
  if (byCase.some(([, inCase]) => allowedFailures(problem, inCase))) {
    // The cases allow different shares of failures, so each is judged by itself.
    const checks = byCase.map(([name, inCase]) =>
      checkSampled(problem, { ...inCase, text: `${text}, in the case ${name}` }, sampled),
    );
    const worst =
      checks.find(({ grade }) => grade === "failed") ?? checks.find(({ grade }) => grade !== "met");
    return worst ?? { grade: "met", isBinding: checks.some(({ isBinding }) => isBinding) };
  }
  const trials = Math.min(count, fewestMeasurements(problem, sidesOf([constraint])));
  const hasScatter = statisticsIn(problem, constraint).some(({ of }) => scatters(problem, of));
  if (allowed?.shareAt && hasScatter) {
    const [lesser, greater] = [inequalities[0].lesser, inequalities[0].greater].map(
      (slot) => columnOf(row, slot)[0],
    );
    const share = Math.min(1, Math.round(allowed.shareAt(lesser, greater) * count) / count);
    const failures = atMostAsSureAs(wilsonInterval(share * count, count), trials);
    return namingCase(
      checkFailures(problem, constraint, failures, allowed.share, samples),
      governingCase(constraint, row),
    );
  }
  const check = checkRow(problem, constraint, row);
  if (check.grade === "met") {
    // A quantile further out than the samples reach is only their extreme.
    const isTooFar =
      hasScatter && allowed && allowed.share > 0 && wilsonInterval(0, trials).high > allowed.share;
    const reason = `"${text}" is not confirmed: ${formatCount(trials)} values are too few to show that quantile.`;
    return isTooFar ? { grade: "unconfirmed", reason } : check;
  }
  const { value } = marginOf(constraint, row, 0);
  const margin = `on ${samples} its margin is ${formatMargin(problem, constraint, value)}${whereGoverned(constraint, row)}`;
  const isProven = constraint.implicit || allowed?.share === 0 || (error !== undefined && !(-value <= error));
  if (isProven) return { grade: "failed", reason: `"${text}" is violated: ${margin}.` };
  const within =
    error === undefined ? "" : `, within their error of ${formatMargin(problem, constraint, error)}`;
  return { grade: "unconfirmed", reason: `"${text}" is not confirmed: ${margin}${within}.` };
}

/** One design by itself. A limit on something that scatters has then been seen for the median part only. */
export function checkDesign(
  problem: Problem,
  constraint: Constraint,
  row: Rows,
  sampled?: SampledRow,
): Check {
  const check = checkRow(problem, constraint, row);
  if (check.grade === "failed") return check;
  if (doesScatter(problem, constraint)) return checkedAtMedians(constraint);
  if (!constraint.implicit && statisticsIn(problem, constraint).length === 0) return check;
  const again = checkSampled(
    problem,
    constraint,
    sampled ?? { row, count: problem.innerSamples, name: "samples" },
  );
  return again.grade === "met" ? { ...again, isBinding: again.isBinding || check.isBinding } : again;
}

export function checkedAtMedians({ text }: Constraint): Check {
  const reason = `"${text}" is not confirmed: it is checked only with the uncertain inputs at their medians.`;
  return { grade: "unconfirmed", reason };
}

/** By the share of parts that fails it. Undefined where that share cannot decide, as for a limit on a mean. */
export function checkFailingShare(
  problem: Problem,
  constraint: Constraint,
  failures: Estimate,
  samples: string,
  reach: number = CONFIRMING_REACH,
): Check | undefined {
  const allowed = constraint.perPart && allowedFailures(problem, constraint);
  if (allowed && allowed.share > 0)
    return {
      ...checkFailures(problem, constraint, failures, allowed.share, samples, reach),
      isConclusive: true,
    };
  const isOfEachPart = doesScatter(problem, constraint) || slotsOfKind(problem, "variable").length > 0;
  if ((allowed || isOfEachPart) && failures.value > 0)
    return {
      grade: "failed",
      reason: `${formatRate(failures.value)} of ${samples} fail "${constraint.text}".`,
    };
  return isOfEachPart ? { grade: "met", isConclusive: true } : undefined;
}
