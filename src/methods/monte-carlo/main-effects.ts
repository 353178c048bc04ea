import { columnOf, type Rows } from "../../engine/rows.js";
import { LONGEST_COLUMN } from "../../numeric/columns.js";
import { SLICES } from "../../numeric/sampling/slices.js";
import { addInto, shifted } from "../../numeric/sums.js";
import type { Slot } from "../../problem/problem.js";

export interface MainEffectsPlan {
  inputs: Slot[];
  /** Values are summed about an origin near their mean, so that a narrow spread keeps its digits. */
  outputs: { slot: Slot; origin: number }[];
  /** Each input's probabilities are cut into this many equal bins. */
  binCount: number;
}

/** How the mean of each output moves with each input. A cell is a bin of one slice: bin × SLICES + slice. */
export interface MainEffects {
  /** By input and cell. */
  counts: Float64Array[];
  /** By output, input and cell. */
  sums: Float64Array[][];
  /** By output and slice. */
  squares: Float64Array[];
}

export function emptyMainEffects({ inputs, outputs, binCount }: MainEffectsPlan): MainEffects {
  const byInput = (): Float64Array[] => inputs.map(() => new Float64Array(binCount * SLICES));
  return {
    counts: byInput(),
    sums: outputs.map(byInput),
    squares: outputs.map(() => new Float64Array(SLICES)),
  };
}

/** Of the block's valid rows. */
const slices = new Uint8Array(LONGEST_COLUMN);
const cells = new Int32Array(LONGEST_COLUMN);

function findSlices(codes: Int32Array, firstSlice: number): void {
  let found = 0;
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] >= 0) slices[found++] = (firstSlice + row) % SLICES;
  }
}

function findAndCountCells(counts: Float64Array, probabilities: Float64Array, binCount: number): void {
  for (let row = 0; row < probabilities.length; row++) {
    const cell = ((probabilities[row] * binCount) | 0) * SLICES + slices[row];
    cells[row] = cell;
    counts[cell]++;
  }
}

function addByCell(sums: Float64Array, values: Float64Array): void {
  for (let row = 0; row < values.length; row++) sums[cells[row]] += values[row];
}

function addSquares(squares: Float64Array, values: Float64Array): void {
  for (let row = 0; row < values.length; row++) squares[slices[row]] += values[row] * values[row];
}

/** Adds up to a block of `rows`, of which `valid` are the valid ones. */
export function addToMainEffects(
  effects: MainEffects,
  plan: MainEffectsPlan,
  rows: Rows,
  valid: Rows,
  firstRow: number,
): void {
  findSlices(rows.notes.codes, (firstRow % SLICES) | 0);
  const outputs = plan.outputs.map(({ slot, origin }) => shifted(columnOf(valid, slot), origin));
  for (const [output, values] of outputs.entries()) addSquares(effects.squares[output], values);
  for (const [input, slot] of plan.inputs.entries()) {
    findAndCountCells(effects.counts[input], valid.probabilities.get(slot) as Float64Array, plan.binCount);
    for (const [output, values] of outputs.entries()) addByCell(effects.sums[output][input], values);
  }
}

export function mergeMainEffects(effects: MainEffects, later: MainEffects): void {
  const arraysOf = ({ counts, sums, squares }: MainEffects): Float64Array[] =>
    [counts, ...sums, squares].flat();
  const terms = arraysOf(later);
  for (const [index, sums] of arraysOf(effects).entries()) addInto(sums, terms[index]);
}
