import type { Lanes } from "../../numeric/simd/lanes.js";
import type { LoopBody } from "../../numeric/simd/loop-body.js";
import type { AnyModel } from "../define-model.js";
import { RowJudge, storeVerdicts } from "./row-judge.js";

/** The names of a model's inputs and outputs. */
export type NamesOf<Model extends AnyModel> = (keyof Model["inputs"] | keyof Model["outputs"]) & string;

/**
 * Some of a model's equations, without a branch. It reads inputs, constants and the results of earlier passes; an
 * optional input that is left out is NaN. Each pass is a stage of the loop, so keep it short.
 */
export type Pass<Name extends string> = (
  values: Record<Name, Lanes>,
  rows: RowJudge,
) => Partial<Record<Name, Lanes>>;

export interface Program<Name extends string> {
  /** The texts, in the order in which `evaluate` raises them. */
  cautions: Record<string, string>;
  /** These always count, since they decide which rows are valid and which cautioned. */
  passes: Pass<Name>[];
  /** These count only for an output that is wanted. */
  extras: Pass<Name>[];
}

interface WrittenPass {
  isExtra: boolean;
  reads: string[];
  writes: string[];
  verdict: RowJudge;
}

function passesThatCount(written: WrittenPass[], outputs: string[]): WrittenPass[] {
  const wanted = new Set(outputs);
  return written.toReversed().filter(({ isExtra, reads, writes }) => {
    if (isExtra && !writes.some((name) => wanted.has(name))) return false;
    for (const name of reads) wanted.add(name);
    return true;
  });
}

/**
 * Writes the loop for a call in which the `varying` inputs are columns, and all others numbers.
 * It gives false if no pass gives one of the outputs.
 */
export function writeProgram<Name extends string>(
  body: LoopBody,
  { cautions, passes, extras }: Program<Name>,
  varying: string[],
  outputs: string[],
): boolean {
  const values = new Map<string, Lanes>();
  const missing = new Set(outputs);
  const written: WrittenPass[] = [];
  const essential = new RowJudge(body, Object.values(cautions));
  for (const pass of [...passes, ...extras]) {
    const isExtra = written.length >= passes.length;
    if (isExtra && missing.size === 0) break;
    body.nextStage();
    const reads: string[] = [];
    const read = (_: unknown, name: string): Lanes => {
      reads.push(name);
      if (!values.has(name)) values.set(name, varying.includes(name) ? body.column(name) : body.number(name));
      return values.get(name) as Lanes;
    };
    const verdict = isExtra ? new RowJudge(body, Object.values(cautions)) : essential;
    const results = pass(new Proxy({}, { get: read }) as Record<Name, Lanes>, verdict) as Record<
      string,
      Lanes
    >;
    for (const [name, value] of Object.entries(results)) {
      if (values.has(name)) throw new Error(`A pass gives ${name}, which is already in use`);
      values.set(name, value);
      if (missing.delete(name)) body.store(name, value);
    }
    written.push({ isExtra, reads, writes: Object.keys(results), verdict });
  }
  const verdicts = new Set(passesThatCount(written, outputs).map((pass) => pass.verdict));
  const bits = [...verdicts].flatMap((verdict) => verdict.bits());
  storeVerdicts(body, bits);
  return missing.size === 0;
}
