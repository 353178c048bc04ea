import {
  type ColumnLoop,
  columnCell,
  columnLoop,
  type LoopBody,
  once,
} from "../../numeric/simd/column-loop.js";
import { atOffset, getLocal, I32, integer, simd } from "../../numeric/simd/encoding.js";
import { allocate } from "../../numeric/simd/heap.js";
import { type Lanes, LOCAL } from "../../numeric/simd/lanes.js";
import type { AnyModel } from "../define-model.js";
import { Verdict } from "./verdicts.js";

/** The names of a model's inputs and outputs. */
export type NamesOf<Model extends AnyModel> = (keyof Model["inputs"] | keyof Model["outputs"]) & string;

/**
 * Some of a model's equations, without a branch. It reads inputs, constants and the results of earlier passes; an
 * optional input that is left out is NaN. Keep passes short, because the processor overlaps the turns of a short loop
 * and would wait on one long chain of operations. Keep apart what is usually fixed, which is then computed only once.
 */
export type Pass<Name extends string> = (
  values: Record<Name, Lanes>,
  rows: Verdict,
) => Partial<Record<Name, Lanes>>;

export interface CompiledPass {
  reads: string[];
  writes: string[];
  run: ColumnLoop;
}

const MOST_CELLS = 96;
const I32_LOAD = 0x28;

/** One kernel runs at a time and keeps nothing between runs, so all use the same cells. */
const sharedCells: Float64Array[] = [];

/** For each cell, the mask on a row's offset: all bits if the cell varies, else none. So one loop serves both cases. */
const offsetMasks = once(() => {
  const { buffer, byteOffset } = allocate(MOST_CELLS / 2);
  return new Int32Array(buffer, byteOffset, MOST_CELLS);
});

function loadCell(body: LoopBody, index: number): Lanes {
  const maskAddress = offsetMasks().byteOffset + index * Int32Array.BYTES_PER_ELEMENT;
  const offset = [...getLocal(LOCAL.offset), ...integer(0), I32_LOAD, ...atOffset(maskAddress), I32.and];
  return body.compute([...offset, ...simd("v128.load"), ...atOffset(sharedCells[index].byteOffset)]);
}

/** A kernel's passes, as far as they have been compiled. */
export class Program {
  readonly passes: CompiledPass[] = [];
  /** Of the values, each with the index of its cell. */
  private readonly names = new Map<string, number>();

  constructor(private readonly cautions: string[]) {}

  /** A value that is the same in all rows fills only the first two. */
  cell(name: string): Float64Array {
    return sharedCells[this.names.get(name) as number];
  }

  gives(name: string): boolean {
    return this.passes.some((pass) => pass.writes.includes(name));
  }

  /** Gives a function that sets the passes to read these cells row by row, and the others at their start. */
  marker(varying: Set<string>): () => void {
    const masks = Int32Array.from(this.names.keys(), (name) => (varying.has(name) ? -1 : 0));
    return () => offsetMasks().set(masks);
  }

  add<Name extends string>(pass: Pass<Name>): void {
    const loaded: Record<string, Lanes> = {};
    const writes: string[] = [];
    const run = columnLoop((body) => {
      const load = (_: unknown, name: string): Lanes => {
        loaded[name] ??= loadCell(body, this.names.get(name) ?? this.addCell(name));
        return loaded[name];
      };
      const verdict = new Verdict(body, this.cautions);
      const results = pass(new Proxy({}, { get: load }) as Record<Name, Lanes>, verdict);
      for (const [name, value] of Object.entries(results)) {
        body.store(sharedCells[this.addCell(name)], value as Lanes);
        writes.push(name);
      }
      verdict.record();
    });
    this.passes.push({ reads: Object.keys(loaded), writes, run });
  }

  private addCell(name: string): number {
    const index = this.names.size;
    if (this.names.has(name)) throw new Error(`A pass gives ${name}, which is already in use`);
    if (index === MOST_CELLS) throw new RangeError(`A kernel has at most ${MOST_CELLS} values`);
    sharedCells[index] ??= columnCell();
    this.names.set(name, index);
    return index;
  }
}
