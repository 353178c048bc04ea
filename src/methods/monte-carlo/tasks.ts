import { type DrawPlan, drawerFor } from "../../engine/draws.js";
import { joinRows, type Rows, sliceRows } from "../../engine/rows.js";
import { defineTask } from "../../engine/task.js";
import { sampleBlockRows } from "../../engine/task-size.js";
import type { RowRange, Workbench } from "../../engine/workbench.js";
import type { Slot } from "../../problem/problem.js";
import { SampleCounter, type SampleTally, type TallyPlan } from "./sample-tally.js";

export interface SamplesRequest extends RowRange {
  draw: DrawPlan;
  wanted: Slot[];
}

function sweepSamples(bench: Workbench, request: SamplesRequest, visit: (rows: Rows) => void): Promise<void> {
  const { draw, wanted } = request;
  const fill = bench.memo(draw, () => drawerFor(bench.problem, draw));
  const blockRows = sampleBlockRows(bench.problem);
  return bench.sweep(request, { drawn: draw.inputs, wanted, blockRows, fill, visit });
}

/** Draws and evaluates samples, and returns them all. */
async function runSamples(bench: Workbench, request: SamplesRequest): Promise<Rows> {
  const parts: Rows[] = [];
  await sweepSamples(bench, request, (rows) => parts.push(sliceRows(rows, 0, rows.count)));
  return joinRows(parts);
}

/** Draws and evaluates samples, and returns only their tally. */
async function runTally(
  bench: Workbench,
  request: SamplesRequest & { plan: TallyPlan },
): Promise<SampleTally> {
  const counter = new SampleCounter(bench.problem, request.plan, request.firstRow);
  await sweepSamples(bench, request, (rows) => counter.add(rows));
  return counter.finish();
}

export const samplesTask = defineTask("samples", runSamples);

export const tallyTask = defineTask("tally", runTally);
