// What one row, or a count of parts, says about one constraint. An estimate with an interval is judged in assessment/.

import type { Rows } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import { Z_95 } from "../../numeric/probability/normal.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import { clearOf } from "../../numeric/statistics/interval.js";
import { plainName } from "../../problem/load-cases.js";
import type { Constraint, Problem } from "../../problem/problem.js";
import {
  doesScatter,
  fewestMeasurements,
  scatters,
  sidesOf,
  slotsOfKind,
  statisticAt,
  statisticsBehind,
  titleOf,
} from "../../problem/queries.js";
import { counted, listed } from "../../wording/format.js";
import { whereGoverned } from "../show/case-margins.js";
import { formatMargin, formatRate } from "../show/format.js";
import type { Check } from "./grade.js";

/** A constraint with less than this share of its limit to spare is binding. */
export const BINDING = 0.01;
/** Where no part may fail and none does, the samples must be enough to show that fewer than this share do. */
const SHOWN_SHARE = 0.01;
const PARTS_TO_SHOW = Math.ceil(Z_95 ** 2 * (1 / SHOWN_SHARE - 1));

/** Undefined unless a model's limit reads a property that the material lacks. */
export function checkLacking(problem: Problem, constraint: Constraint, row: Rows): Check | undefined {
  const lacking =
    constraint.modelLimit?.needs?.filter((slot) => Number.isNaN(row.values.get(slot)?.[0])) ?? [];
  if (lacking.length === 0) return undefined;
  const names = listed([...new Set(lacking.map((slot) => plainName(problem.quantities[slot])))]);
  const mend = `Give it, or set the limit aside with "waive: [${constraint.modelLimit?.name}]".`;
  const reason = `"${titleOf(constraint)}" is not confirmed: the material has no value for ${names}. ${mend}`;
  return { grade: "unconfirmed", reason, isDoubt: true };
}

/** By the values in one row, as they stand. */
export function checkRow(problem: Problem, constraint: Constraint, row: Rows): Check {
  const { value, relative, isMet } = marginOf(constraint, row, 0);
  if (isMet) return checkLacking(problem, constraint, row) ?? { grade: "met", isBinding: relative < BINDING };
  const margin = formatMargin(problem, constraint, value) + whereGoverned(constraint, row);
  return { grade: "failed", reason: `"${titleOf(constraint)}" is violated: its margin is ${margin}.` };
}

/** One design by itself. What scatters has then been seen for the median part only, and a statistic has no interval. */
export function checkDesign(problem: Problem, constraint: Constraint, row: Rows): Check {
  const check = checkRow(problem, constraint, row);
  if (check.grade !== "met") return check;
  const start = `"${titleOf(constraint)}" is not confirmed`;
  if (doesScatter(problem, constraint) && !constraint.modelLimit) {
    const mend =
      'Add a monte-carlo or a stack step, or say for what share of the parts it must hold, as in "for: 99 %".';
    return {
      grade: "unconfirmed",
      reason: `${start}: it is checked only with the uncertain inputs at their medians. ${mend}`,
    };
  }
  const operands = statisticsBehind(problem, sidesOf([constraint])).map(
    (slot) => statisticAt(problem, slot).of,
  );
  if (!operands.some((slot) => scatters(problem, slot))) return check;
  return {
    grade: "unconfirmed",
    reason: `${start}: it holds on the samples, whose error has not been allowed for. Run this design to settle it.`,
  };
}

/** Some parts that were tried. */
export interface TriedParts {
  /** The share of them that fails a constraint. */
  failures: Estimate;
  /** What they are called, such as "500 samples". */
  name: string;
  /** How many plain samples they are. Left out where they were aimed at the failures. */
  count?: number;
}

function checkAllowedShare(
  problem: Problem,
  constraint: Constraint,
  { failures, name }: TriedParts,
  allowed: number,
): Check {
  const [value, low, high] = [failures.value, failures.low, failures.high].map(formatRate);
  const found = `${value} of ${name} fail (95 % interval ${low} to ${high}), where ${formatRate(allowed)} may`;
  if (failures.high <= allowed) return { grade: "met", isBinding: failures.value > (1 - BINDING) * allowed };
  const title = titleOf(constraint);
  if (failures.low > allowed)
    return {
      grade: "failed",
      reason: `"${title}" is violated: ${found}.`,
      isClear: clearOf(failures).low > allowed,
    };
  const measured = fewestMeasurements(problem, sidesOf([constraint]));
  const mend =
    measured < Infinity
      ? `It rests on ${counted(measured, "measurement")}: measure more`
      : "More samples would settle it";
  return { grade: "unconfirmed", reason: `"${title}" is not confirmed: ${found}. ${mend}.` };
}

/** No part has failed. A fit's own error is allowed for by the assessment. */
function checkNoneFailing(
  problem: Problem,
  constraint: Constraint,
  { failures, name, count }: TriedParts,
): Check {
  const measured = fewestMeasurements(problem, sidesOf([constraint]), true);
  const isFitted = fewestMeasurements(problem, sidesOf([constraint])) < Infinity;
  const isEnough = count === undefined ? isFitted || failures.high <= SHOWN_SHARE : count >= PARTS_TO_SHOW;
  if (isEnough && measured >= PARTS_TO_SHOW) return { grade: "met" };
  const mend =
    measured < PARTS_TO_SHOW
      ? `They come from ${counted(measured, "measured value")}; ${PARTS_TO_SHOW} would settle it, or a distribution that is fitted to them (fit)`
      : `${PARTS_TO_SHOW} samples would settle it`;
  const found = `none of ${name} fails, which leaves room for ${formatRate(failures.high)} of all parts to`;
  return { grade: "unconfirmed", reason: `"${titleOf(constraint)}" is not confirmed: ${found}. ${mend}.` };
}

/** By the share of parts that fails it. Undefined where that share cannot decide, as for a limit on a mean. */
export function checkFailingShare(
  problem: Problem,
  constraint: Constraint,
  parts: TriedParts,
): Check | undefined {
  const { failures, name } = parts;
  const isOfEachPart = doesScatter(problem, constraint);
  const allowed = constraint.perPart || isOfEachPart ? constraint.allowed : undefined;
  const isOfEachRow = isOfEachPart || (!constraint.perPart && slotsOfKind(problem, "variable").length > 0);
  const hasNoFailure = failures.value === 0 && (allowed ?? SHOWN_SHARE) >= SHOWN_SHARE;
  if (isOfEachRow && hasNoFailure)
    return { ...checkNoneFailing(problem, constraint, parts), isConclusive: true };
  if (allowed) return { ...checkAllowedShare(problem, constraint, parts, allowed), isConclusive: true };
  if (failures.value === 0 || !(isOfEachRow || allowed === 0)) return undefined;
  const reason = `${formatRate(failures.value)} of ${name} fail "${titleOf(constraint)}".`;
  return { grade: "failed", reason, isClear: true, isConclusive: true };
}
