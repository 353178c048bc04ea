import { columnOf, type Rows } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import { varies } from "../../numeric/statistics/moments.js";
import { asDifference } from "../../numeric/unit-scale.js";
import type { Constraint, Problem, Slot } from "../../problem/problem.js";
import { sidesOf, slotsOfKind, titleOf, upstreamOf } from "../../problem/queries.js";
import type { SpecLimits } from "../../problem/requirements/bounds.js";
import type { StepFacts } from "../kind.js";
import { whereGoverned } from "../show/case-margins.js";
import { headerOf } from "../show/columns.js";
import { figureOf } from "../show/figures.js";
import { digitsFor, formatCell, formatMargin, formatQuantity } from "../show/format.js";
import { leadingOutputs } from "../show/leading-outputs.js";
import type { Entry, Passage } from "../show/passage.js";
import type { Verdict } from "../verdict/grade.js";
import { stackEvidence } from "./evidence.js";
import type { OutputStack, Span, StackFinding } from "./finding.js";

const MOST_NAMED_INPUTS = 8;

/** The stacks that have a width, the decisive ones first. An input is its own stack, and shown only if all are inputs. */
export function leadingStacks({ outputs }: StackFinding, problem: Problem): OutputStack[] {
  const all = leadingOutputs(problem).flatMap((slot) =>
    outputs.filter((stack) => stack.slot === slot && varies({ min: stack.worst.low, max: stack.worst.high })),
  );
  const inputs = membersIn(problem);
  const computed = all.filter(({ slot }) => !inputs.includes(slot));
  return computed.length > 0 ? computed : all;
}

/** Enough significant digits to show three of the stack's width. */
export function digitsForStack({ quantities }: Problem, { slot, nominal, worst }: OutputStack): number {
  const { unit } = quantities[slot];
  return digitsFor(figureOf(nominal, unit), figureOf((worst.high - worst.low) / 20, asDifference(unit)));
}

/** Sets values of one output alike, without their unit. */
export class StackFigures {
  constructor(
    private readonly problem: Problem,
    private readonly stack: OutputStack,
  ) {}

  get header(): string {
    const { name, unit } = this.problem.quantities[this.stack.slot];
    return headerOf({ name, unit: unit.text });
  }

  value(value: number): string {
    const { problem, stack } = this;
    const isNoise =
      Math.abs(value) < 1e-9 * (stack.worst.high - stack.worst.low) &&
      Number.isFinite(stack.worst.high - stack.worst.low);
    const cell = figureOf(isNoise ? 0 : value, problem.quantities[stack.slot].unit);
    return formatCell(cell, "", digitsForStack(problem, stack));
  }

  span({ low, high }: Span): string {
    return Number.isNaN(low) ? "undefined" : `${this.value(low)} to ${this.value(high)}`;
  }

  limits(limits: SpecLimits | undefined): string {
    if (!limits) return "";
    const { lower, upper } = limits;
    if (lower === -Infinity) return `at most ${this.value(upper)}`;
    return upper === Infinity ? `at least ${this.value(lower)}` : this.span({ low: lower, high: upper });
  }
}

function describePart(problem: Problem, part: Rows, constraint: Constraint): string {
  const upstream = upstreamOf(problem, sidesOf([constraint]));
  const inputs = membersIn(problem).filter((slot) => upstream.includes(slot));
  if (inputs.length > MOST_NAMED_INPUTS) return "";
  const values = inputs.map(
    (slot) => `${problem.quantities[slot].name} ${formatQuantity(problem, slot, columnOf(part, slot)[0], 6)}`,
  );
  return `at ${values.join(", ")}`;
}

/** The uncertain inputs, or their values in each load case where those differ. */
function membersIn(problem: Problem): Slot[] {
  const places = problem.quantities.flatMap(({ definition }) =>
    definition.kind === "drawn" ? definition.place : [],
  );
  return [...slotsOfKind(problem, "uncertain"), ...slotsOfKind(problem, "drawn")].filter(
    (slot) => !places.includes(slot),
  );
}

function marginPassages(finding: StackFinding, step: StepFacts, verdict: Verdict): Passage[] {
  const { problem } = step;
  const { checks } = stackEvidence(finding, step);
  const entries = finding.worstParts.map(({ constraint: index, row }): Entry => {
    const constraint = problem.constraints[index];
    const margin = formatMargin(problem, constraint, marginOf(constraint, row, 0).value);
    const value = [`margin ${margin}${whereGoverned(constraint, row)}`];
    return {
      term: titleOf(constraint),
      check:
        verdict.checks[index]?.isDoubt || checks[index]?.grade === "unconfirmed"
          ? verdict.checks[index]
          : checks[index],
      value,
      remark: [describePart(problem, row, constraint)],
    };
  });
  const hasFailure = entries.some(({ check }) => check?.grade === "failed");
  const lines = hasFailure
    ? ['A constraint must hold for every part. To let a few fail, give it a share, as in "for: 99.9 %".']
    : [];
  return entries.length > 0 ? [{ heading: "Worst case", entries, lines, topic: "worst case" }] : [];
}

export function stackPassages(finding: StackFinding, step: StepFacts, verdict: Verdict): Passage[] {
  const stacks = leadingStacks(finding, step.problem);
  const isOffCentre = stacks.some(({ nominal, drawing = nominal }) => drawing !== nominal);
  const rows = stacks.map((stack) => {
    const figures = new StackFigures(step.problem, stack);
    const limits = figures.limits(finding.limits.find(({ slot }) => slot === stack.slot));
    return [
      figures.header,
      ...(isOffCentre ? [figures.value(stack.drawing ?? Number.NaN)] : []),
      figures.value(stack.nominal),
      figures.span(stack.worst),
      figures.span(stack.rss),
      limits,
    ];
  });
  const middle = isOffCentre ? ["as drawn", "mid-tolerance"] : ["nominal"];
  const header = ["", ...middle, "worst case", "RSS", finding.limits.length > 0 ? "limits" : ""];
  const table = rows.length > 0 ? [{ heading: "Stack", table: [header, ...rows] }] : [];
  return [...marginPassages(finding, step, verdict), ...table];
}
