// The stack of one output, once its worst cases are known.

import { sum } from "simple-statistics";
import { columnOf, type Rows } from "../../engine/rows.js";
import type { Measure, Sensitivity } from "../../findings/sensitivity/finding.js";
import { formatQuantity } from "../../findings/show/format.js";
import type { OutputStack } from "../../findings/stack/finding.js";
import { digitsForStack } from "../../findings/stack/words.js";
import { coded, type Warning } from "../../findings/warning.js";
import { slopeThrough } from "../../numeric/calculus/finite-difference.js";
import { indexesTo } from "../../numeric/indexes.js";
import { varies } from "../../numeric/statistics/moments.js";
import { isLinearInScatter } from "../../problem/linearity.js";
import type { Slot } from "../../problem/problem.js";
import { doesNotVary, namesOf } from "../sampling/analysed.js";
import type { Process } from "./ranges.js";
import { rootSumOfSquares, squaresOf, type Tie } from "./rss.js";
import { type Target, valuesOf, type Worst, type WorstCases } from "./worst-case.js";

/** RSS misleads where it is off by more than this share of its own reach. */
const TOLERATED = 0.1;

/** What all outputs' stacks are made from. */
export interface Survey {
  worstCases: WorstCases;
  middle: Rows;
  /** The rows of `alongAxes`: at the ends of the ranges, and `step` from the middle. */
  ends: Rows;
  near: Rows;
  step: number;
  ties: Tie[];
  /** By axis. */
  processes: Process[];
}

export interface Stacked {
  stack: OutputStack;
  shares: Sensitivity[];
  warnings: Warning[];
}

/** By axis: half of what the output would rise over the whole range, at its slope in the middle. */
function effectsIn(rows: Rows, slot: Slot, step: number): number[] {
  const values = valuesOf(rows, { plus: slot });
  return indexesTo(rows.count / 2).map(
    (axis) => slopeThrough([{ run: 2 * step, rise: values[2 * axis + 1] - values[2 * axis] }]) / 2,
  );
}

/** By axis: how far the worst case comes back when that input alone returns to the middle. */
async function reliefsAt({ worstCases }: Survey, worst: Worst, target: Target): Promise<number[]> {
  const moved = [...worst.point.keys()].filter((axis) => worst.point[axis] !== 0.5);
  const reliefs = worst.point.map(() => 0);
  if (moved.length === 0) return reliefs;
  const values = valuesOf(
    await worstCases.box.evaluate(moved.map((axis) => worst.point.with(axis, 0.5))),
    target,
  );
  for (const [row, axis] of moved.entries()) reliefs[axis] = Math.max(0, worst.value - values[row]) || 0;
  return reliefs;
}

function sharesOf(parts: number[], inputs: Slot[], output: Slot, measure: Measure): Sensitivity[] {
  const total = sum(parts);
  return parts.map((part, axis) => {
    const value = total > 0 ? part / total : Number.NaN;
    return { output, inputs: [inputs[axis]], measure, value, low: value, high: value };
  });
}

/** Whether straight lines miss the worst case, or the ends of single inputs. */
function isCurved({ ends }: Survey, { slot, nominal, worst, rss }: OutputStack, effects: number[]): boolean {
  const reach = sum(effects.map(Math.abs));
  const missed = Math.max(Math.abs(worst.high - nominal - reach), Math.abs(nominal - worst.low - reach));
  const values = valuesOf(ends, { plus: slot });
  const bends = effects.map((_, axis) => (values[2 * axis] + values[2 * axis + 1]) / 2 - nominal || 0);
  return missed > TOLERATED * reach || Math.hypot(...bends) > TOLERATED * (rss.high - nominal);
}

/** RSS takes each input to be centred, with its limits at ±3 sd. */
function processWarning(survey: Survey, stack: OutputStack, effects: number[]): string[] {
  const { processes, ties, worstCases } = survey;
  const { inputs, engine } = worstCases.box;
  const shift = sum(effects.map((effect, axis) => effect * processes[axis].offset));
  const spreads = effects.map((effect, axis) => effect * processes[axis].spread);
  const reach = rootSumOfSquares(spreads, ties);
  const causes = inputs.filter((_, axis) => {
    const { offset, spread } = processes[axis];
    return effects[axis] !== 0 && (Math.abs(offset) > 0.01 || spread > 1.01);
  });
  const isTooNarrow = Math.abs(shift) + reach > (1 + TOLERATED) * (stack.rss.high - stack.nominal);
  if (!isTooNarrow || causes.length === 0) return [];
  const { problem } = engine;
  const [low, high] = [-reach, reach].map((side) =>
    formatQuantity(problem, stack.slot, stack.nominal + shift + side, digitsForStack(problem, stack)),
  );
  return [
    `RSS misleads for ${problem.quantities[stack.slot].name}: it assumes centred inputs with their limits at ±3 sd, which does not hold for ${namesOf(problem, causes)}. With their own means and spreads, ±3 sd is ${low} to ${high}.`,
  ];
}

function warningsOn(survey: Survey, stack: OutputStack, effects: number[], isLinear: boolean): string[] {
  const { name } = survey.worstCases.box.engine.problem.quantities[stack.slot];
  const hasRss = Number.isFinite(stack.rss.low);
  if (!Number.isFinite(stack.worst.high - stack.worst.low))
    return [
      `${name} is infinite for some parts within the limits, so its RSS ${hasRss ? "misleads" : "is undefined"}.`,
    ];
  if (!hasRss) return [`${name} has no slope at mid-tolerance, so its RSS is undefined.`];
  if (isLinear || !isCurved(survey, stack, effects)) return processWarning(survey, stack, effects);
  return [
    `RSS misleads for ${name}: it is curved over the tolerances, and RSS takes it to be straight. Go by the worst case, or by monte-carlo.`,
  ];
}

export async function stackOf(survey: Survey, slot: Slot): Promise<Stacked> {
  const { worstCases, middle, ends, near, step, ties } = survey;
  const { inputs, engine } = worstCases.box;
  const isLinear = isLinearInScatter(engine.problem, slot);
  const hasExactSlopes = isLinear && ends.notes.codes.every((code) => code >= 0);
  const effects = hasExactSlopes ? effectsIn(ends, slot, 0.5) : effectsIn(near, slot, step);
  // The middle is valid, so each target has a worst case.
  const [lowest, highest] = [{ minus: slot }, { plus: slot }].map((target) => worstCases.of(target) as Worst);
  const [nominal] = columnOf(middle, slot);
  const root = rootSumOfSquares(effects, ties);
  const reach = Number.isFinite(root) ? root : Number.NaN;
  const stack: OutputStack = {
    slot,
    nominal,
    worst: { low: -lowest.value, high: highest.value },
    rss: { low: nominal - reach, high: nominal + reach },
  };
  const sharesBy = (ofWorst: number[], ofRss: number[]): Sensitivity[] => [
    ...sharesOf(ofWorst, inputs, slot, "worstShare"),
    ...sharesOf(ofRss, inputs, slot, "rssShare"),
  ];
  if (!varies({ min: stack.worst.low, max: stack.worst.high })) {
    const none = effects.map(() => 0);
    const warnings = coded("sensitivity", doesNotVary(engine.problem, slot));
    return { stack, shares: sharesBy(none, none), warnings };
  }

  let parts = effects.map(Math.abs);
  if (!isLinear) {
    const below = await reliefsAt(survey, lowest, { minus: slot });
    const above = await reliefsAt(survey, highest, { plus: slot });
    parts = below.map((relief, axis) => relief + above[axis]);
  }
  const shares = sharesBy(parts, squaresOf(effects, ties));
  return { stack, shares, warnings: coded("rss-misleads", ...warningsOn(survey, stack, effects, isLinear)) };
}
