import { type DrawPlan, drawerFor } from "../draws.js";
import { joinRows, type Rows, sliceRows } from "../rows.js";
import { SampleCounter, type SampleTally, type TallyPlan } from "../tally/sample-tally.js";
import { sampleBlockRows } from "../task-size.js";
import type { RowRange, Workbench } from "../workbench.js";

export interface SamplesRequest extends RowRange {
  draw: DrawPlan;
}

function sweepSamples(bench: Workbench, request: SamplesRequest, visit: (rows: Rows) => void): Promise<void> {
  const fill = bench.memo(request.draw, () => drawerFor(bench.problem, request.draw));
  const blockRows = sampleBlockRows(bench.problem);
  return bench.sweep(request, { drawn: request.draw.inputs, blockRows, fill, visit });
}

/** Draws and evaluates samples, and returns them all. */
export async function samplesTask(bench: Workbench, request: SamplesRequest): Promise<Rows> {
  const parts: Rows[] = [];
  await sweepSamples(bench, request, (rows) => parts.push(sliceRows(rows, 0, rows.count)));
  return joinRows(parts);
}

/** Draws and evaluates samples, and returns only their tally. */
export async function tallyTask(
  bench: Workbench,
  request: SamplesRequest & { plan: TallyPlan },
): Promise<SampleTally> {
  const counter = new SampleCounter(bench.problem, request.plan, request.firstRow);
  await sweepSamples(bench, request, (rows) => counter.add(rows));
  return counter.finish();
}
