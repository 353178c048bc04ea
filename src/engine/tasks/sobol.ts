import { sobolSlices } from "../../numeric/sliced-designs.js";
import { rowsInSlice } from "../../numeric/slices.js";
import { mapGroupValues } from "../../numeric/sobol-estimators.js";
import { BLOCK_ROWS, type UnitSampler } from "../../numeric/unit-sampler.js";
import type { Evaluator } from "../evaluator.js";
import { countNotes, emptyNoteCounts } from "../notes.js";
import { gather } from "../rows.js";
import {
  addGroups,
  emptySobolTally,
  evaluationsPerGroup,
  type Groups,
  type SobolDesign,
  type SobolPlan,
  type SobolTally,
} from "../tally/sobol-tally.js";
import type { RowRange, Workbench } from "../workbench.js";

export interface SobolRequest {
  /** Of evaluations. */
  count: number;
  firstGroup: number;
  design: SobolDesign;
}

type Points = Pick<Groups, "a" | "b">;

function drawPoints(sequence: UnitSampler, inputCount: number, { firstRow, count }: RowRange): Points {
  const draw = (firstDimension: number): Float64Array[] =>
    Array.from({ length: inputCount }, (_, input) => {
      const column = new Float64Array(count);
      sequence.fill(firstDimension + input, firstRow, count, column);
      return column;
    });
  return { a: draw(0), b: draw(inputCount) };
}

function withoutLost(groups: Groups, isLost: Uint8Array): Groups {
  if (!isLost.includes(1)) return groups;
  const complete = [...isLost.keys()].filter((group) => isLost[group] === 0);
  const keep = (column: Float64Array): Float64Array => gather(column, complete);
  const outputs = groups.outputs.map((values) => mapGroupValues(values, keep));
  return { ...groups, a: groups.a.map(keep), b: groups.b.map(keep), outputs };
}

async function evaluateGroups(
  evaluator: Evaluator,
  { inputs, outputs, secondOrder }: SobolDesign,
  slice: number,
  { a, b }: Points,
): Promise<Groups> {
  const count = a[0].length;
  const notes = emptyNoteCounts();
  const isLost = new Uint8Array(count);
  const exchanges = (own: Float64Array[], other: Float64Array[]): Float64Array[][] =>
    own.map((_, input) => own.with(input, other[input]));
  const columns = outputs.map((): Float64Array[] => []);
  for (const points of [a, b, ...exchanges(a, b), ...(secondOrder ? exchanges(b, a) : [])]) {
    for (const [input, slot] of inputs.entries()) evaluator.probabilities(slot).set(points[input]);
    await evaluator.evaluate(count);
    const { codes, texts } = evaluator.view(count).notes;
    countNotes(notes, { codes, texts });
    if (texts.length > 1) for (let row = 0; row < count; row++) isLost[row] |= +(codes[row] < 0);
    for (const [output, slot] of outputs.entries())
      columns[output].push(evaluator.column(slot).slice(0, count));
  }
  const values = columns.map(([atA, atB, ...mixed]) => ({
    a: atA,
    b: atB,
    aWithB: mixed.slice(0, inputs.length),
    bWithA: mixed.slice(inputs.length),
  }));
  return withoutLost({ slice, count, notes, a, b, outputs: values }, isLost);
}

function sweepGroups(
  bench: Workbench,
  request: SobolRequest,
  visit: (groups: Groups) => void,
): Promise<void> {
  const { design, firstGroup } = request;
  const inputCount = design.inputs.length;
  const endGroup = firstGroup + request.count / evaluationsPerGroup(design);
  const sequences = bench.memo(["sobol", inputCount], () =>
    sobolSlices(`${bench.problem.seed}/indices`, 2 * inputCount),
  );
  return bench.withEvaluator({ drawn: design.inputs }, async (evaluator) => {
    for (const [slice, sequence] of sequences.entries()) {
      const end = rowsInSlice(slice, endGroup);
      for (let firstRow = rowsInSlice(slice, firstGroup); firstRow < end; firstRow += BLOCK_ROWS) {
        const points = drawPoints(sequence, inputCount, {
          firstRow,
          count: Math.min(BLOCK_ROWS, end - firstRow),
        });
        visit(await evaluateGroups(evaluator, design, slice, points));
      }
    }
  });
}

/** Draws and evaluates groups of points, and returns them all. */
export async function sobolGroupsTask(bench: Workbench, request: SobolRequest): Promise<Groups[]> {
  const parts: Groups[] = [];
  await sweepGroups(bench, request, (groups) => parts.push(groups));
  return parts;
}

/** Draws and evaluates groups of points, and returns only their sums. */
export async function sobolSumsTask(
  bench: Workbench,
  request: SobolRequest & { plan: SobolPlan },
): Promise<SobolTally> {
  const tally = emptySobolTally(request.design);
  await sweepGroups(bench, request, (groups) => addGroups(tally, request.plan, groups));
  return tally;
}
