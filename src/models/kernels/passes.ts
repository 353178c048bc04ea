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
  /** Each of these counts only if it gives an output that is wanted, so none may read the results of another. */
  extras: Pass<Name>[];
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
  const ofExtras = new Set<string>();
  const read = (_: unknown, name: string): Lanes => {
    if (ofExtras.has(name)) throw new Error(`A pass reads ${name}, which an extra pass gives`);
    if (!values.has(name)) values.set(name, varying.includes(name) ? body.column(name) : body.number(name));
    return values.get(name) as Lanes;
  };
  const known = new Proxy({}, { get: read }) as Record<Name, Lanes>;
  const judges = [new RowJudge(body, Object.values(cautions))];
  for (const pass of [...passes, ...extras]) {
    const isExtra = extras.includes(pass);
    if (isExtra && missing.size === 0) break;
    body.nextStage();
    const judge = isExtra ? new RowJudge(body, Object.values(cautions)) : judges[0];
    const results = Object.entries(pass(known, judge) as Record<string, Lanes>);
    if (isExtra) {
      for (const [name] of results) ofExtras.add(name);
      if (!results.some(([name]) => missing.has(name))) continue;
      judges.push(judge);
    }
    for (const [name, value] of results) {
      if (values.has(name)) throw new Error(`A pass gives ${name}, which is already in use`);
      values.set(name, value);
      if (missing.delete(name)) body.store(name, value);
    }
  }
  storeVerdicts(body, judges);
  return missing.size === 0;
}
