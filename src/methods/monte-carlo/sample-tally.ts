import { countNotes, emptyNoteCounts, mergeNoteCounts, type NoteCounts } from "../../engine/notes.js";
import { columnOf, type Rows, validRows } from "../../engine/rows.js";
import { Binner } from "../../numeric/statistics/binner.js";
import type { Moments } from "../../numeric/statistics/moments.js";
import { emptyMoments, mergeMoments, momentsOf, sumOfSquares } from "../../numeric/statistics/moments.js";
import type { Problem, Slot } from "../../problem/problem.js";
import {
  addToMainEffects,
  emptyMainEffects,
  type MainEffects,
  type MainEffectsPlan,
  mergeMainEffects,
} from "./main-effects.js";
import { mergeOutputTally, OutputCounter, type OutputPlan, type OutputTally } from "./output-tally.js";
import { countPasses, emptyPasses, mergePasses, type Passes } from "./passes.js";

/** An input's score stands in for its rank. It is the probability that it was drawn at, or else its bin's rank. */
export interface InputPlan {
  slot: Slot;
  bins?: { edges: Float64Array; ranks: Float64Array };
}

export interface TallyPlan {
  inputs: InputPlan[];
  outputs: OutputPlan[];
  /** What the constraints' statistics range over. */
  operands: Slot[];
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
  operands: Moments[];
  mainEffects?: MainEffects;
}

/** Tallies consecutive blocks of samples, from `firstRow` on. */
export class SampleCounter {
  private readonly tally: SampleTally;
  private readonly outputs: OutputCounter[];
  private readonly inputBinners: (Binner | undefined)[];

  constructor(
    private readonly problem: Problem,
    private readonly plan: TallyPlan,
    private readonly firstRow: number,
  ) {
    this.tally = {
      count: 0,
      validCount: 0,
      notes: emptyNoteCounts(),
      passes: emptyPasses(problem),
      scoreSquares: plan.inputs.map(() => 0),
      outputs: [],
      operands: plan.operands.map(emptyMoments),
      mainEffects: plan.mainEffects && emptyMainEffects(plan.mainEffects),
    };
    this.outputs = plan.outputs.map((output) => new OutputCounter(output, plan.inputs.length));
    this.inputBinners = plan.inputs.map(({ bins }) => bins && new Binner(bins.edges));
  }

  add(rows: Rows): void {
    const { tally, plan } = this;
    const valid = validRows(rows);
    const firstOfBlock = this.firstRow + tally.count;
    tally.count += rows.count;
    tally.validCount += valid.count;
    countNotes(tally.notes, rows.notes);
    countPasses(tally.passes, this.problem, rows, firstOfBlock);
    if (tally.mainEffects && plan.mainEffects)
      addToMainEffects(tally.mainEffects, plan.mainEffects, rows, valid, firstOfBlock);
    for (const [index, slot] of plan.operands.entries())
      tally.operands[index] = mergeMoments(tally.operands[index], momentsOf(columnOf(valid, slot)));
    const scores = plan.inputs.map((_, input) => this.scoresOf(input, valid));
    for (let input = 0; input < scores.length; input++)
      tally.scoreSquares[input] += sumOfSquares(scores[input]);
    for (let output = 0; output < this.outputs.length; output++)
      this.outputs[output].add(columnOf(valid, plan.outputs[output].slot), scores);
  }

  finish(): SampleTally {
    for (const binner of this.inputBinners) binner?.close();
    return { ...this.tally, outputs: this.outputs.map((output) => output.finish()) };
  }

  private scoresOf(input: number, rows: Rows): Float64Array {
    const { slot, bins } = this.plan.inputs[input];
    const binner = this.inputBinners[input];
    if (!bins || !binner) return rows.probabilities.get(slot) as Float64Array;
    binner.sort(columnOf(rows, slot));
    return binner.lookUp(bins.ranks);
  }
}

export function mergeTally(tally: SampleTally, later: SampleTally): void {
  tally.count += later.count;
  tally.validCount += later.validCount;
  mergeNoteCounts(tally.notes, later.notes);
  mergePasses(tally.passes, later.passes);
  if (tally.mainEffects && later.mainEffects) mergeMainEffects(tally.mainEffects, later.mainEffects);
  for (const [input, sum] of later.scoreSquares.entries()) tally.scoreSquares[input] += sum;
  tally.operands = tally.operands.map((moments, index) => mergeMoments(moments, later.operands[index]));
  for (const [index, output] of later.outputs.entries()) mergeOutputTally(tally.outputs[index], output);
}
