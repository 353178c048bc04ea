import { type DrawPlan, drawerFor } from "../../engine/draws.js";
import { columnOf, joinRows, validRows } from "../../engine/rows.js";
import { leadingOutputs } from "../../findings/show/leading-outputs.js";
import { passRate } from "../../methods/monte-carlo/pass-rate.js";
import { SampleCounter } from "../../methods/monte-carlo/sample-tally.js";
import { BLOCK_ROWS } from "../../numeric/sampling/unit-sampler.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import { meanOf, momentsOf, sdOf } from "../../numeric/statistics/moments.js";
import { selectQuantile } from "../../numeric/statistics/quantile.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { heldAt, partConstraints, recordedSlots, scatters, slotsOfKind } from "../../problem/queries.js";
import { evaluatorFor } from "../calculator.js";
import type { WhatIfSetup } from "../page-data.js";

export interface Spread {
  slot: Slot;
  mean: number;
  sd: number;
  /** The quantiles at 5 % and 95 %. */
  low: number;
  high: number;
}

export interface SampledParts {
  count: number;
  validCount: number;
  /** Left out where no part can fail. */
  yield?: Estimate;
  spreads: Spread[];
}

const MOST_SPREADS = 5;

function spreadOf(slot: Slot, values: Float64Array): Spread {
  const moments = momentsOf(values);
  const [low, high] = [0.05, 0.95].map((level) => selectQuantile(values, level));
  return { slot, mean: meanOf(moments), sd: sdOf(moments), low, high };
}

/** Draws and counts parts as `monte-carlo` does. `goesOn` is asked before each block; if it says no, there is no result. */
export async function sampleParts(
  problem: Problem,
  { sampling, samples }: WhatIfSetup,
  goesOn: () => Promise<boolean>,
  statistics: Map<Slot, number>,
): Promise<SampledParts | undefined> {
  const inputs = slotsOfKind(problem, "uncertain");
  const draw: DrawPlan = { sampling, inputs, purpose: "samples", total: samples };
  const fill = drawerFor(problem, draw);
  const evaluator = evaluatorFor(heldAt(problem, statistics), {
    drawn: inputs,
    wanted: recordedSlots(problem, true),
  });
  const plan = { inputs: [], outputs: [], operands: [] };
  const counter = new SampleCounter(problem, plan, 0);
  const shown = leadingOutputs(problem).filter(
    (slot) => problem.quantities[slot].type === "number" && scatters(problem, slot),
  );
  const columns = new Map(shown.slice(0, MOST_SPREADS).map((slot) => [slot, new Float64Array(samples)]));
  let validCount = 0;
  for (let first = 0; first < samples; first += BLOCK_ROWS) {
    if (!(await goesOn())) return undefined;
    const count = Math.min(BLOCK_ROWS, samples - first);
    fill(evaluator, first, count);
    await evaluator.evaluate(count);
    counter.add(evaluator.view(count));
    const valid = validRows(evaluator.view(count));
    for (const [slot, column] of columns) column.set(columnOf(valid, slot), validCount);
    validCount += valid.count;
  }
  const run = { draw, plan, tally: counter.finish(), head: joinRows([]), sortedHead: [] };
  const canFail = validCount < samples || problem.constraints.some(({ implicit }) => !implicit);
  const measured = validCount > 0 ? [...columns] : [];
  return {
    count: samples,
    validCount,
    yield: canFail ? passRate(problem, run, partConstraints(problem), run.tally.passes.all) : undefined,
    spreads: measured.map(([slot, column]) => spreadOf(slot, column.subarray(0, validCount))),
  };
}
