import { Binner } from "../../numeric/binner.js";
import { momentsOf } from "../../numeric/moments.js";
import type { Problem, Slot } from "../../study/problem.js";
import { countNotes, emptyNoteCounts, mergeNoteCounts, type NoteCounts } from "../notes.js";
import { columnOf, type Rows, validRows } from "../rows.js";
import {
  addToMainEffects,
  emptyMainEffects,
  type MainEffects,
  type MainEffectsPlan,
  mergeMainEffects,
} from "./main-effects.js";
import {
  emptyOutputTally,
  mergeOutputTally,
  type OutputPlan,
  type OutputTally,
  outputAdder,
} from "./output-tally.js";
import { countPasses, emptyPasses, mergePasses, type Passes } from "./passes.js";

/** An input's score stands in for its rank. It is the probability that it was drawn at, or else its bin's rank. */
export interface InputPlan {
  slot: Slot;
  bins?: { edges: Float64Array; ranks: Float64Array };
}

export interface TallyPlan {
  inputs: InputPlan[];
  outputs: OutputPlan[];
  /** Left out for the samples that the first-order indices do without. */
  mainEffects?: MainEffectsPlan;
}

/** All that Monte Carlo keeps of a stretch of samples. It is small, and tallies merge. */
export interface SampleTally {
  count: number;
  validCount: number;
  notes: NoteCounts;
  passes: Passes;
  /** For each input, over the valid samples. */
  scoreSquares: number[];
  outputs: OutputTally[];
  mainEffects?: MainEffects;
}

export function emptyTally(problem: Problem, plan: TallyPlan): SampleTally {
  return {
    count: 0,
    validCount: 0,
    notes: emptyNoteCounts(),
    passes: emptyPasses(problem),
    scoreSquares: plan.inputs.map(() => 0),
    outputs: plan.outputs.map((output) => emptyOutputTally(output, plan.inputs.length)),
    mainEffects: plan.mainEffects && emptyMainEffects(plan.mainEffects),
  };
}

function scorerFor({ slot, bins }: InputPlan): (rows: Rows) => Float64Array {
  if (!bins) return (rows) => rows.probabilities.get(slot) as Float64Array;
  const binner = new Binner(bins.edges);
  return (rows) => {
    binner.sort(columnOf(rows, slot));
    return binner.lookUp(bins.ranks);
  };
}

/** Gives a function that adds up to a block of rows to `tally`. The blocks follow on from `firstRow`. */
export function sampleAdder(
  tally: SampleTally,
  problem: Problem,
  plan: TallyPlan,
  firstRow: number,
): (rows: Rows) => void {
  const adders = plan.outputs.map((output, index) => outputAdder(tally.outputs[index], output));
  const scorers = plan.inputs.map(scorerFor);
  return (rows) => {
    const valid = validRows(rows);
    const firstOfBlock = firstRow + tally.count;
    tally.count += rows.count;
    tally.validCount += valid.count;
    countNotes(tally.notes, rows.notes);
    countPasses(tally.passes, problem, rows, firstOfBlock);
    if (tally.mainEffects && plan.mainEffects)
      addToMainEffects(tally.mainEffects, plan.mainEffects, rows, valid, firstOfBlock);
    const scores = scorers.map((scoresOf) => scoresOf(valid));
    for (const [input, column] of scores.entries()) {
      const { squares, finiteMean } = momentsOf(column);
      tally.scoreSquares[input] += squares + column.length * finiteMean * finiteMean;
    }
    for (const [index, add] of adders.entries()) add(columnOf(valid, plan.outputs[index].slot), scores);
  };
}

export function mergeTally(tally: SampleTally, later: SampleTally): void {
  tally.count += later.count;
  tally.validCount += later.validCount;
  mergeNoteCounts(tally.notes, later.notes);
  mergePasses(tally.passes, later.passes);
  if (tally.mainEffects && later.mainEffects) mergeMainEffects(tally.mainEffects, later.mainEffects);
  for (const [input, sum] of later.scoreSquares.entries()) tally.scoreSquares[input] += sum;
  for (const [index, output] of later.outputs.entries()) mergeOutputTally(tally.outputs[index], output);
}
