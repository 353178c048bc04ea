// Worst case, RSS and Monte Carlo side by side. They come from two steps, so no single finding can show them.

import type { Problem } from "../../problem/problem.js";
import { slotsOfKind } from "../../problem/queries.js";
import type { SpecLimits } from "../../problem/requirements/bounds.js";
import { findingOf, type StepRecord } from "../outcome.js";
import { describeCapability } from "../scatter/capability.js";
import { QUANTILE_LEVELS } from "../scatter/words.js";
import type { Passage } from "../show/passage.js";
import type { OutputStack, Span } from "./finding.js";
import { leadingStacks, StackFigures } from "./words.js";

const MOST_OUTPUTS = 4;

export interface MethodSpan extends Span {
  method: string;
  /** Undefined where there are no limits, or no span. */
  isWithin?: boolean;
  remark?: string;
}

export interface Comparison {
  /** The index of the `stack` step. */
  step: number;
  problem: Problem;
  stack: OutputStack;
  limits?: SpecLimits;
  spans: MethodSpan[];
  /** The least and greatest sample, if a step has sampled the same design. */
  samples?: Span;
}

function isWithin({ low, high }: Span, { lower, upper }: SpecLimits, rounding: number): boolean {
  return low >= lower - rounding && high <= upper + rounding;
}

/** For the leading outputs of the run's last design: those with limits, if any have them. */
export function comparisonsOf(steps: StepRecord[]): Comparison[] {
  const lastSearch = steps.findLastIndex(({ isSearch }) => isSearch);
  const step = steps.findLastIndex((each) => findingOf(each, "stack"));
  const finding = step > lastSearch ? findingOf(steps[step], "stack") : undefined;
  if (!finding) return [];
  const { problem } = steps[step];
  // Monte Carlo varies the variables that no search has fixed, and the stack does not.
  const ofSameDesign = slotsOfKind(problem, "variable").length > 0 ? [] : steps.slice(lastSearch + 1);
  const scatter = ofSameDesign.map((each) => findingOf(each, "scatter")).findLast((each) => each?.statistics);
  const all = leadingStacks(finding, problem).map((stack): Comparison => {
    const limits = finding.limits.find(({ slot }) => slot === stack.slot);
    const sampled = scatter?.statistics?.find(({ slot }) => slot === stack.slot);
    const [low, high] = [0.001, 0.999].map(
      (level) => sampled?.quantiles[QUANTILE_LEVELS.indexOf(level)] ?? Number.NaN,
    );
    const width = stack.worst.high - stack.worst.low;
    const rounding = Number.isFinite(width) ? 1e-10 * width : 0;
    const spans = [
      { method: "worst case", ...stack.worst },
      { method: "RSS", ...stack.rss },
      ...(scatter && sampled
        ? [{ method: "Monte Carlo", low, high, remark: describeCapability(scatter, stack.slot) }]
        : []),
    ].map((span) => ({
      ...span,
      isWithin: limits && !Number.isNaN(span.low) ? isWithin(span, limits, rounding) : undefined,
    }));
    return {
      step,
      problem,
      stack,
      limits,
      spans,
      samples: sampled && { low: sampled.min, high: sampled.max },
    };
  });
  const limited = all.filter(({ limits }) => limits);
  return (limited.length > 0 ? limited : all).slice(0, MOST_OUTPUTS);
}

export const SAMPLED_SPAN = "Monte Carlo spans the middle 99.8 % of the valid samples.";

export function comparisonPassages(steps: StepRecord[]): Passage[] {
  return comparisonsOf(steps).map(({ problem, stack, limits, spans, samples }) => {
    const figures = new StackFigures(problem, stack);
    const standing = ({ isWithin, remark }: MethodSpan): string => {
      if (isWithin === undefined) return "";
      return [isWithin ? "within" : "beyond", remark].filter(Boolean).join("; ");
    };
    const rows = spans.map((span) => [span.method, figures.span(span), standing(span)]);
    return {
      heading: `Stack of ${figures.header}`,
      note: `nominal ${figures.value(stack.nominal)}`,
      lines: samples ? [SAMPLED_SPAN] : [],
      table: [[limits ? "limits" : "method", limits ? figures.limits(limits) : "range", ""], ...rows],
      topic: `stack of ${stack.slot}`,
      // Without samples, the terminal's table of all stacks has said it all.
      only: samples ? undefined : "report",
    };
  });
}
