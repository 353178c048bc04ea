import type { Evaluator } from "../../engine/evaluator.js";
import { countNotes, emptyNoteCounts } from "../../engine/notes.js";
import { defineTask } from "../../engine/task.js";
import type { Workbench } from "../../engine/workbench.js";
import { sobolSlices } from "../../numeric/sampling/sliced-designs.js";
import { rowsInSlice } from "../../numeric/sampling/slices.js";
import { BLOCK_ROWS, drawColumns } from "../../numeric/sampling/unit-sampler.js";
import { gather } from "../../numeric/sums.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { upstreamOf } from "../../problem/queries.js";
import { mapGroupValues } from "./estimators.js";
import {
  addGroups,
  emptySobolTally,
  evaluationsPerGroup,
  type Groups,
  type SobolDesign,
  type SobolPlan,
  type SobolTally,
} from "./tally.js";

export interface SobolRequest {
  /** Of evaluations. */
  count: number;
  firstGroup: number;
  design: SobolDesign;
}

function withoutLost(groups: Groups, isLost: Uint8Array): Groups {
  if (!isLost.includes(1)) return groups;
  const complete = [...isLost.keys()].filter((group) => isLost[group] === 0);
  const keep = (column: Float64Array): Float64Array => gather(column, complete);
  const outputs = groups.outputs.map((values) => mapGroupValues(values, keep));
  return { ...groups, a: groups.a.map(keep), b: groups.b.map(keep), outputs };
}

/** The inputs whose values do not depend on other inputs. A mixed point copies those, and need not draw them again. */
function copiedInputs(problem: Problem, inputs: Slot[]): Slot[] {
  return inputs.filter((slot) =>
    upstreamOf(problem, [slot]).every((other) => other === slot || !inputs.includes(other)),
  );
}

interface Evaluators {
  /** For the points a and b. */
  drawing: Evaluator;
  mixing: Evaluator;
  copied: Slot[];
}

async function evaluateGroups(
  { drawing, mixing, copied }: Evaluators,
  { inputs, outputs, secondOrder }: SobolDesign,
  slice: number,
  columns: Float64Array[],
): Promise<Groups> {
  const [a, b] = [columns.slice(0, inputs.length), columns.slice(inputs.length)];
  const count = a[0].length;
  const notes = emptyNoteCounts();
  const isLost = new Uint8Array(count);
  const evaluateOn = async (evaluator: Evaluator): Promise<Float64Array[]> => {
    await evaluator.evaluate(count);
    const { texts } = evaluator.notes;
    const codes = evaluator.notes.codes.subarray(0, count);
    countNotes(notes, { codes, texts });
    if (texts.length > 1) for (let row = 0; row < count; row++) isLost[row] |= +(codes[row] < 0);
    return outputs.map((slot) => evaluator.column(slot).slice(0, count));
  };
  const evaluateDrawn = async (
    probabilities: Float64Array[],
  ): Promise<{ results: Float64Array[]; toMix: Float64Array[] }> => {
    for (const [input, slot] of inputs.entries()) drawing.probabilities(slot).set(probabilities[input]);
    const results = await evaluateOn(drawing);
    const toMix = inputs.map((slot, input) =>
      copied.includes(slot) ? drawing.column(slot).slice(0, count) : probabilities[input],
    );
    return { results, toMix };
  };
  const targets = inputs.map((slot) =>
    copied.includes(slot) ? mixing.column(slot) : mixing.probabilities(slot),
  );
  const evaluateMixed = async (own: Float64Array[], other: Float64Array[]): Promise<Float64Array[][]> => {
    const results: Float64Array[][] = [];
    for (const [input, target] of targets.entries()) target.set(own[input]);
    for (const [input, target] of targets.entries()) {
      target.set(other[input]);
      results.push(await evaluateOn(mixing));
      target.set(own[input]);
    }
    return results;
  };

  const atA = await evaluateDrawn(a);
  const atB = await evaluateDrawn(b);
  const aWithB = await evaluateMixed(atA.toMix, atB.toMix);
  const bWithA = secondOrder ? await evaluateMixed(atB.toMix, atA.toMix) : [];
  const values = outputs.map((_, output) => ({
    a: atA.results[output],
    b: atB.results[output],
    aWithB: aWithB.map((results) => results[output]),
    bWithA: bWithA.map((results) => results[output]),
  }));
  return withoutLost({ slice, count, notes, a, b, outputs: values }, isLost);
}

function sweepGroups(
  bench: Workbench,
  request: SobolRequest,
  visit: (groups: Groups) => void,
): Promise<void> {
  const { design, firstGroup } = request;
  const { inputs } = design;
  const endGroup = firstGroup + request.count / evaluationsPerGroup(design);
  const { sequences, copied } = bench.memo(["sobol", inputs], () => ({
    sequences: sobolSlices(`${bench.problem.seed}/indices`, 2 * inputs.length),
    copied: copiedInputs(bench.problem, inputs),
  }));
  const sweep = async (evaluators: Evaluators): Promise<void> => {
    for (const [slice, sequence] of sequences.entries()) {
      const end = rowsInSlice(slice, endGroup);
      for (let firstRow = rowsInSlice(slice, firstGroup); firstRow < end; firstRow += BLOCK_ROWS) {
        const count = Math.min(BLOCK_ROWS, end - firstRow);
        const columns = drawColumns(sequence, 2 * inputs.length, count, firstRow);
        visit(await evaluateGroups(evaluators, design, slice, columns));
      }
    }
  };
  const mixed = { given: copied, drawn: inputs.filter((slot) => !copied.includes(slot)) };
  return bench.withEvaluator({ drawn: inputs }, (drawing) =>
    bench.withEvaluator(mixed, (mixing) => sweep({ drawing, mixing, copied })),
  );
}

/** Draws and evaluates groups of points, and returns them all. */
async function runSobolGroups(bench: Workbench, request: SobolRequest): Promise<Groups[]> {
  const parts: Groups[] = [];
  await sweepGroups(bench, request, (groups) => parts.push(groups));
  return parts;
}

/** Draws and evaluates groups of points, and returns only their sums. */
async function runSobolSums(
  bench: Workbench,
  request: SobolRequest & { plan: SobolPlan },
): Promise<SobolTally> {
  const tally = emptySobolTally(request.design);
  await sweepGroups(bench, request, (groups) => addGroups(tally, request.plan, groups));
  return tally;
}

export const sobolGroupsTask = defineTask("sobolGroups", runSobolGroups);

export const sobolSumsTask = defineTask("sobolSums", runSobolSums);
