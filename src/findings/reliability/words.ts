import { invalidCount, invalidReason } from "../../engine/notes.js";
import { columnOf, type Rows } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import { normalQuantile } from "../../numeric/probability/normal.js";
import type { Problem } from "../../problem/problem.js";
import { freeInputs, partConstraints, titleOf } from "../../problem/queries.js";
import { formatCount, formatPercent, listed, someOf } from "../../wording/format.js";
import type { StepFacts } from "../kind.js";
import { whereGoverned } from "../show/case-margins.js";
import { shownValue } from "../show/cells.js";
import { describeShareInterval, digitsFor, formatRate } from "../show/format.js";
import type { Entry, Passage } from "../show/passage.js";
import type { Verdict } from "../verdict/grade.js";
import { isNews } from "../verdict/grade.js";
import type { ReliabilityFinding } from "./finding.js";

const MOST_INPUTS = 8;

/** The generalised reliability index β: as many standard deviations as leave the same tail. */
export function reliabilityIndex(failure: number): number {
  if (failure <= 0) return Infinity;
  return failure >= 1 ? -Infinity : -normalQuantile(failure);
}

function summaryLine({ failure, likeliest, unused }: ReliabilityFinding, problem: Problem): string {
  const isFixed = unused.length === freeInputs(problem).length;
  if (failure.value === 1) return "Every part that was tried fails.";
  if (failure.value > 0) return `The reliability index β is ${reliabilityIndex(failure.value).toFixed(2)}.`;
  if (isFixed) return "No part can fail, since no constraint depends on an input that scatters.";
  return likeliest ? "Some parts fail, but too few were found to count them." : "No failing part was found.";
}

function ratePassage(
  finding: ReliabilityFinding,
  { problem, notes }: StepFacts,
  { checks }: Verdict,
): Passage {
  const { failure, rates, invalid } = finding;
  const shown = rates.filter(({ constraint }) => isNews(problem.constraints[constraint], checks[constraint]));
  const entries = shown.map((rate): Entry => {
    const value = Number.isNaN(rate.value) ? "too few fail to count" : `${formatRate(rate.value)} fail`;
    return {
      term: titleOf(problem.constraints[rate.constraint]),
      check: checks[rate.constraint],
      value: [value],
      remark: rates.length > 1 ? [describeShareInterval(rate, formatRate)] : undefined,
    };
  });
  const lines = [summaryLine(finding, problem)];
  if (invalidCount(notes) > 0)
    lines.push(
      `Invalid parts count as failing. Extreme parts are tried on purpose: of all parts, at most ${formatRate(invalid.high)} are invalid.`,
    );
  const allowsNone = rates.some(
    ({ constraint, value }) =>
      value > 0 && !problem.constraints[constraint].perPart && !problem.constraints[constraint].allowed,
  );
  if (allowsNone && failure.value < 0.01)
    lines.push(
      'A plain constraint allows no failure. To allow some, give it a share, as in "for: 99.999 %".',
    );
  const note = `of the parts fail (${describeShareInterval(failure, formatRate)})`;
  return {
    heading: "Reliability",
    headline: formatRate(failure.value),
    note,
    entries,
    lines,
    topic: "yield",
  };
}

function faultOf(problem: Problem, part: Rows): string {
  const reason = invalidReason(part.notes, 0);
  if (reason !== undefined) return `It is invalid: ${reason}.`;
  const broken = partConstraints(problem).filter((each) => !each.implicit && !marginOf(each, part, 0).isMet);
  const failures = broken.map((each) => `"${titleOf(each)}"${whereGoverned(each, part)}`);
  return `It is among the failures of ${listed(failures)}.`;
}

function causePassages(
  { likeliest, median, importance, unused }: ReliabilityFinding,
  problem: Problem,
): Passage[] {
  if (!likeliest || !median) return [];
  const ranked = importance.filter(({ slot }) => !unused.includes(slot)).sort((a, b) => b.value - a.value);
  const inputs =
    ranked.length > 0
      ? ranked.map(({ slot }) => slot)
      : freeInputs(problem).filter((slot) => !unused.includes(slot));
  const entries = inputs.slice(0, MOST_INPUTS).map((slot, rank): Entry => {
    const { name, unit } = problem.quantities[slot];
    const [cell, usual] = [likeliest, median].map((part) =>
      shownValue(problem, slot, columnOf(part, slot)[0]),
    );
    const digits = digitsFor(cell, Math.abs(Number(cell) - Number(usual)));
    const share = ranked.at(rank)?.value;
    return {
      term: name,
      value: [{ cell, unit: unit.text, digits }],
      role: share === undefined ? undefined : [`importance ${formatPercent(share, 0)}`],
      remark: ["median ", { cell: usual, unit: unit.text, digits }],
    };
  });
  const lines = [faultOf(problem, likeliest)];
  if (inputs.length > MOST_INPUTS)
    lines.push(`The other ${formatCount(inputs.length - MOST_INPUTS)} inputs are in summary.json.`);
  const note = ranked.length > 0 ? "its inputs, by their share in the failures" : undefined;
  return [{ heading: "Likeliest failing part", note, entries, lines, topic: "likeliest" }];
}

export function reliabilityPassages(
  finding: ReliabilityFinding,
  step: StepFacts,
  verdict: Verdict,
): Passage[] {
  const { problem } = step;
  const rate = ratePassage(finding, step, verdict);
  const { unused } = finding;
  const names = unused.map((slot) => problem.quantities[slot].name);
  if (unused.length > 0 && unused.length < freeInputs(problem).length)
    rate.lines?.push(`No constraint depends on ${someOf(names, MOST_INPUTS)}.`);
  return [rate, ...causePassages(finding, problem)];
}
