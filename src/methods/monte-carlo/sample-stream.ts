import type { DrawPlan } from "../../engine/draws.js";
import type { Engine } from "../../engine/engine.js";
import { columnOf, joinRows, type Rows, sliceRows, validRows } from "../../engine/rows.js";
import { mostRowsPerTask, rowWidth } from "../../engine/task-size.js";
import { QUANTILE_LEVELS } from "../../findings/scatter/words.js";
import { BLOCK_ROWS } from "../../numeric/sampling/unit-sampler.js";
import { edgesAround, narrowWindow } from "../../numeric/statistics/quantile-window.js";
import { BIN_COUNT, binOf, equalShareEdges, middleRanks } from "../../numeric/statistics/rank-bins.js";
import type { Problem, Slot } from "../../problem/problem.js";
import {
  freeInputs,
  recordedSlots,
  statisticAt,
  statisticsOfConstraints,
  upstreamInPart,
} from "../../problem/queries.js";
import { refuseTooLarge, refuseTooManyKept } from "../memory.js";
import { analysedOutputs, rankedInputs } from "../sampling/analysed.js";
import { MOST_FOR_FIRST_ORDER, planMainEffects } from "./first-order.js";
import {
  type InputPlan,
  mergeTally,
  SampleCounter,
  type SampleTally,
  type TallyPlan,
} from "./sample-tally.js";
import { samplesTask, tallyTask } from "./tasks.js";

/** A run of up to this many samples is held whole. */
const MOST_HELD = 2 ** 17;
/** Of a longer run, this many come first, and set the bins and windows for the rest. */
const PILOT = 2 ** 15;
/** Of wide rows, fewer are held: so many numbers, unless `keep` asks for more. */
const MOST_HELD_CELLS = 2 ** 23;
/** The windows are narrowed each time the samples have grown by this factor. */
const ROUND_GROWTH = 8;
/** Among so many, the assessment finds the part that it tries against the errors of the data. */
const MOST_PARTS = 4096;

export interface SampleRun {
  draw: DrawPlan;
  /** The first samples, whole. */
  head: Rows;
  /** The very first, with their probabilities. */
  parts?: Rows;
  /** For each of the plan's outputs, its valid values in `head`, ascending. */
  sortedHead: Float64Array[];
  plan: TallyPlan;
  /** Of all samples. */
  tally: SampleTally;
}

/** Whether the probability that an input is drawn at orders its values, without ties. */
function probabilityIsRank(problem: Problem, slot: Slot): boolean {
  const { definition } = problem.quantities[slot];
  if (definition.kind === "variable") return definition.domain.kind === "continuous";
  const isFree = (other: Slot): boolean =>
    ["variable", "uncertain"].includes(problem.quantities[other].definition.kind);
  const behind = upstreamInPart(problem, [slot]);
  const isMeasured = definition.kind === "uncertain" && definition.distribution === "measured";
  return !isMeasured && behind.every((other) => other === slot || !isFree(other));
}

function planInput(problem: Problem, slot: Slot, valid: Rows, isComplete: boolean): InputPlan {
  const values = columnOf(valid, slot);
  if (isComplete && probabilityIsRank(problem, slot) && values.some((value) => value !== values[0]))
    return { slot };
  const edges = equalShareEdges(values.slice().sort());
  const counts = new Float64Array(BIN_COUNT);
  for (const value of values) counts[binOf(edges, value)]++;
  return { slot, bins: { edges, ranks: middleRanks(counts) } };
}

function startRun(problem: Problem, draw: DrawPlan, head: Rows, total: number): SampleRun {
  const valid = validRows(head);
  const slots = head.count > 0 ? analysedOutputs(problem) : [];
  const sortedHead = slots.map((slot) => columnOf(valid, slot).slice().sort());
  const outputs = sortedHead.map((sorted, index) => ({
    slot: slots[index],
    edges: equalShareEdges(sorted),
    windows: QUANTILE_LEVELS.map((level) => edgesAround(level, sorted.length, (rank) => sorted[rank])),
  }));
  const ranked = head.count > 0 ? rankedInputs(problem) : [];
  const plan = {
    outputs,
    operands: statisticsOfConstraints(problem).map((slot) => statisticAt(problem, slot).of),
    inputs: ranked.map((slot) => planInput(problem, slot, valid, valid === head)),
    mainEffects: planMainEffects(draw.inputs, slots, sortedHead, total),
  };
  const counter = new SampleCounter(problem, plan, 0);
  for (let first = 0; first < head.count; first += BLOCK_ROWS)
    counter.add(sliceRows(head, first, first + BLOCK_ROWS));
  const parts = sliceRows(head, 0, MOST_PARTS);
  // The probabilities are half of a wide run's memory.
  const held = { ...head, probabilities: new Map() };
  return { draw, head: held, parts, sortedHead, plan, tally: counter.finish() };
}

function narrowed({ plan, tally }: SampleRun): TallyPlan {
  const outputs = plan.outputs.map((output, index) => {
    const tallied = tally.outputs[index];
    tallied.windows = tallied.windows.map((window, which) =>
      narrowWindow(window, QUANTILE_LEVELS[which], tally.validCount),
    );
    return { ...output, windows: tallied.windows.map(({ low, high }) => ({ low, high })) };
  });
  return { ...plan, outputs };
}

function headCountOf(problem: Problem, total: number): number {
  const affordable = Math.max(2 * BLOCK_ROWS, Math.floor(MOST_HELD_CELLS / rowWidth(problem)));
  if (total <= Math.min(MOST_HELD, affordable)) return total;
  return Math.min(total, Math.max(Math.min(PILOT, Math.floor(affordable / 2)), problem.keep));
}

/** Refuses a run whose kept samples, or whose tallies, would not fit in memory. */
export function refuseLargeSample(problem: Problem, total: number): void {
  refuseTooManyKept(problem, total);
  // For each pair of an input and an output, the run and a task each hold two sets of bins.
  const pairs = freeInputs(problem).length * analysedOutputs(problem).length;
  refuseTooLarge(4 * BIN_COUNT * pairs, "List fewer outputs.");
}

/** Draws and evaluates `total` samples. Beyond the first, only tallies come back from the workers. */
export async function streamSamples(
  engine: Engine,
  sampling: DrawPlan["sampling"],
  total: number,
): Promise<SampleRun> {
  const draw = { sampling, inputs: freeInputs(engine.problem), purpose: "samples", total };
  const headCount = headCountOf(engine.problem, total);
  const parts: Rows[] = [];
  const wanted = recordedSlots(engine.problem, true);
  engine.expect(total);
  await engine.stream(
    samplesTask,
    engine.ranges(0, headCount, total),
    (range) => ({ ...range, draw, wanted }),
    (rows) => parts.push(rows),
  );
  const run = startRun(engine.problem, draw, joinRows(parts.splice(0)), total);

  // A tally holds no rows, and that of many inputs is large, so such tasks are fewer and longer.
  const mostRows = 8 * mostRowsPerTask(engine.problem);
  for (let done = headCount; done < total && !engine.isInterrupted; done *= ROUND_GROWTH) {
    const plan = done === headCount ? run.plan : narrowed(run);
    const shortPlan = { ...plan, mainEffects: undefined };
    const ranges = engine.ranges(done, Math.min(total, done * ROUND_GROWTH), total, 1, mostRows);
    await engine.stream(
      tallyTask,
      ranges,
      (range) => ({ ...range, draw, wanted, plan: range.firstRow < MOST_FOR_FIRST_ORDER ? plan : shortPlan }),
      (tally) => mergeTally(run.tally, tally),
    );
  }
  return run;
}
