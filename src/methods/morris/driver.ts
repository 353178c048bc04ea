import * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import type { Proposal } from "../../engine/evaluate-task.js";
import { invalidCount } from "../../engine/notes.js";
import { columnOf, type Rows } from "../../engine/rows.js";
import { rowsPerEvaluation } from "../../engine/task-size.js";
import type { Outcome } from "../../findings/outcome.js";
import type { Sensitivity } from "../../findings/sensitivity/finding.js";
import { sensitivityFindings } from "../../findings/sensitivity/rows.js";
import { coded } from "../../findings/warning.js";
import { randomStream } from "../../numeric/sampling/random.js";
import { UNDEFINED } from "../../numeric/statistics/interval.js";
import {
  emptyMoments,
  type Moments,
  mergeMoments,
  momentsOf,
  varies,
} from "../../numeric/statistics/moments.js";
import { levelCount } from "../../problem/domain.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { wholeNumber } from "../../study/schema.js";
import { formatCount } from "../../wording/format.js";
import { defineDriver, refuseTooMany } from "../driver.js";
import { refuseTooLarge } from "../memory.js";
import {
  correlationsIgnored,
  doesNotVary,
  inputsToVary,
  NOTHING_VARIES,
  namesOf,
  varyingOutputs,
} from "../sampling/analysed.js";
import { rangeOf, tailsNote } from "../sampling/input-ranges.js";
import { drawTrajectory, muStarOf, sigmaOf, type Trajectory } from "./elementary-effects.js";

/** Trajectories are evaluated about this many rows at a time. */
const BATCH_ROWS = 2 ** 16;
/** Or fewer, where their inputs would make more numbers than this. */
const BATCH_CELLS = 2 ** 21;

interface OutputEffects {
  slot: Slot;
  moments: Moments;
  /** By input: the output's change in each valid step, scaled to the input's whole range. */
  effects: number[][];
}

/** A discrete variable's levels are among its own values, and a list of words keeps all of them. */
function levelProbabilities(problem: Problem, slot: Slot, levels: number): number[] {
  const spaced = (length: number): number[] => Array.from({ length }, (_, level) => level / (length - 1));
  const { definition, type } = problem.quantities[slot];
  const valueCount = definition.kind === "variable" ? levelCount(definition.domain) : Infinity;
  if (valueCount === Infinity) {
    const [low, high] = rangeOf(problem, slot);
    return spaced(levels).map((share) => low + (high - low) * share);
  }
  const length = Math.max(2, type === "word" ? valueCount : Math.min(levels, valueCount));
  return spaced(length).map((share) => (Math.round(share * (valueCount - 1)) + 0.5) / valueCount);
}

/** `grids` holds the probabilities of each input's levels. */
function proposalFor(inputs: Slot[], grids: number[][], batch: Trajectory[]): Proposal {
  const rowsEach = inputs.length + 1;
  const count = batch.length * rowsEach;
  const columns = inputs.map((slot, input): [Slot, Float64Array] => {
    const probabilities = grids[input];
    const column = new Float64Array(count);
    for (const [index, moves] of batch.entries()) {
      const { from, to, step } = moves[input];
      const start = index * rowsEach;
      column
        .fill(probabilities[from], start, start + step)
        .fill(probabilities[to], start + step, start + rowsEach);
    }
    return [slot, column];
  });
  return { count, probabilities: new Map(columns) };
}

/** After an interruption `rows` may stop short of the batch's end. */
function addEffects(output: OutputEffects, rows: Rows, batch: Trajectory[], grids: number[][]): void {
  const values = columnOf(rows, output.slot);
  const isValid = (row: number): boolean => row < rows.count && rows.notes.codes[row] >= 0;
  output.moments = mergeMoments(output.moments, momentsOf(values.filter((_, row) => isValid(row))));
  for (const [index, moves] of batch.entries()) {
    for (const [input, { from, to, step }] of moves.entries()) {
      const row = index * (moves.length + 1) + step;
      if (!isValid(row - 1) || !isValid(row)) continue;
      const grid = grids[input];
      const shareOfRange = (grid[to] - grid[from]) / (grid[grid.length - 1] - grid[0]);
      const isFlat = values[row] === values[row - 1];
      output.effects[input].push(isFlat ? 0 : (values[row] - values[row - 1]) / shareOfRange);
    }
  }
}

function measuresOf(
  problem: Problem,
  inputs: Slot[],
  found: OutputEffects,
  warnings: string[],
): Sensitivity[] {
  const { slot: output, moments, effects } = found;
  const { name } = problem.quantities[output];
  const doesVary = varies(moments);
  if (!doesVary && moments.min <= moments.max) warnings.push(doesNotVary(problem, output));
  const infinite = inputs.filter((_, input) => !effects[input].every(Number.isFinite));
  if (infinite.length > 0) {
    warnings.push(
      `${name} jumps to or from infinity with ${namesOf(problem, infinite)}, so the effect is undefined. Analyse its reciprocal.`,
    );
  }
  const size = Math.max(
    ...[moments.min, moments.finiteMean, moments.max].filter(Number.isFinite).map(Math.abs),
  );
  const noise = 64 * Number.EPSILON * size;
  return inputs.flatMap((slot, input): Sensitivity[] => {
    const isDefined = doesVary && !infinite.includes(slot);
    const sample = Float64Array.from(effects[input]);
    return [
      { output, inputs: [slot], measure: "muStar", ...(isDefined ? muStarOf(sample, noise) : UNDEFINED) },
      { output, inputs: [slot], measure: "sigma", ...(isDefined ? sigmaOf(sample, noise) : UNDEFINED) },
    ];
  });
}

function lostWarning(problem: Problem, inputs: Slot[], trajectories: number, effects: number[][]): string {
  const remaining = inputs.map(
    (slot, input) => `${problem.quantities[slot].name} ${formatCount(effects[input].length)}`,
  );
  return `Steps to or from an invalid evaluation are left out, so the effects describe the valid region only and may be biased. Of ${formatCount(trajectories)} steps for each input there remain: ${remaining.join(", ")}. With fewer than 2, sigma and the intervals are undefined.`;
}

async function screen(
  engine: Engine,
  inputs: Slot[],
  trajectories: number,
  levels: number,
): Promise<Partial<Outcome>> {
  const { problem, notes } = engine;
  const outputs = varyingOutputs(problem).map(
    (slot): OutputEffects => ({ slot, moments: emptyMoments(), effects: inputs.map(() => []) }),
  );
  const grids = inputs.map((slot) => levelProbabilities(problem, slot, levels));
  const returned = outputs.map(({ slot }) => slot);
  const levelCounts = grids.map((grid) => grid.length);
  const stream = randomStream(problem.seed, "morris");
  const batchSize = Math.ceil(Math.min(BATCH_ROWS, BATCH_CELLS / inputs.length) / (inputs.length + 1));
  engine.expect(trajectories * (inputs.length + 1));
  for (let done = 0; done < trajectories && !engine.isInterrupted; done += batchSize) {
    const length = Math.min(batchSize, trajectories - done);
    const batch = Array.from({ length }, () => drawTrajectory(stream, levelCounts));
    const rows = await engine.evaluate({ ...proposalFor(inputs, grids, batch), returned });
    if (rows.count === 0) break;
    for (const output of outputs) addEffects(output, rows, batch, grids);
  }
  if (engine.evaluations === 0) return {};
  if (outputs.length === 0) return { warnings: coded("sensitivity", NOTHING_VARIES) };
  const warnings = [
    ...correlationsIgnored("morris", problem),
    ...tailsNote(problem, inputs, "levels", (slot) => grids[inputs.indexOf(slot)]),
    ...(invalidCount(notes) > 0 ? [lostWarning(problem, inputs, trajectories, outputs[0].effects)] : []),
  ];
  const sensitivity = outputs.flatMap((output) => measuresOf(problem, inputs, output, warnings));
  return { warnings: coded("sensitivity", ...warnings), findings: sensitivityFindings(sensitivity) };
}

export const morris = defineDriver({
  type: "morris",
  drawsFit: true,
  options: z.object({
    trajectories: wholeNumber(2, 100_000).default(50),
    levels: wholeNumber(2, 1000).default(4),
  }),
  plan({ trajectories, levels }, setting) {
    const inputs = inputsToVary("morris", setting);
    const evaluations = trajectories * (inputs.length + 1);
    const weight = setting.followsSearch ? 1 : rowsPerEvaluation(setting.problem);
    refuseTooMany(evaluations * weight, "Take fewer trajectories.");
    refuseTooLarge(
      trajectories * inputs.length * varyingOutputs(setting.problem).length,
      "Take fewer trajectories, or list fewer outputs.",
    );
    return {
      holdsDesign: true,
      description: `${formatCount(trajectories)} trajectories, ${formatCount(evaluations)} evaluations`,
      run: (engine) => screen(engine, inputs, trajectories, levels),
    };
  },
});
