import { once } from "../../numeric/once.js";
import { type ColumnLoop, compileBody, FEWEST_LOOP_ROWS } from "../../numeric/simd/column-loop.js";
import { LoopBody } from "../../numeric/simd/loop-body.js";
import type { AnyModel } from "../define-model.js";
import { type Program, writeProgram } from "./passes.js";
import { type CautionTaker, settleVerdicts, VERDICTS, verdictColumn } from "./row-judge.js";

/** What one call of a model gives its kernel. */
export interface KernelSetting {
  /** The inputs that are the same in every row, as `evaluate` would see them. They may change between runs. */
  fixed: Record<string, unknown>;
  /** The other inputs, in SI. */
  varying: Record<string, Float64Array>;
  /** The outputs that are wanted. */
  outputs: Record<string, Float64Array>;
  notes: CautionTaker;
}

/**
 * Computes the first `count` rows, and gives those that it leaves to `evaluate`, in a list that the next run of any
 * kernel overwrites; or undefined if it leaves all.
 */
export type KernelRun = (count: number) => Int32Array | undefined;

/**
 * A model's arithmetic, a column at a time. It leaves to `evaluate`, which stays the reference, every row that may be
 * invalid or that rounding could decide. It gives undefined for a call that it does not suit.
 */
export type Kernel = (setting: KernelSetting) => KernelRun | undefined;

export interface KernelDefinition<Name extends string, Inputs> extends Program<Name> {
  model: AnyModel;
  /** Turns the choices, which must be fixed, into numbers for the passes; or into undefined, to leave all rows. */
  constants?(choices: Inputs): Partial<Record<Name, number>> | undefined;
}

interface CompiledCall {
  run: ColumnLoop<string>;
  /** The names of the numbers that it takes. */
  numbers: string[];
}

const WAYS = 2;
/** A study calls a model in a few ways, but a queue worker sees any number of studies. */
const MOST_KEPT_CALLS = 32;

/** Any numeric input may vary. Nothing is compiled until a run has enough rows to pay for it. */
export function defineKernel<Name extends string, Inputs>(
  definition: KernelDefinition<Name, Inputs>,
): Kernel {
  const { model, constants: constantsFor = () => ({}) } = definition;
  const cautions = Object.values(definition.cautions);
  const calls = new Map<string, CompiledCall | undefined>();

  function compile(varying: string[], outputs: string[]): CompiledCall | undefined {
    const key = `${varying}/${outputs}`;
    if (calls.has(key)) return calls.get(key);
    if (calls.size === MOST_KEPT_CALLS) calls.clear();
    const body = new LoopBody();
    const isWhole = writeProgram(body, definition, varying, outputs);
    calls.set(key, isWhole ? { run: compileBody(body, WAYS), numbers: body.numbers } : undefined);
    return calls.get(key);
  }

  return ({ fixed, varying, outputs, notes }) => {
    if (Object.keys(varying).some((name) => model.inputs[name].kind === "choice")) return undefined;
    const prepared = once(() => ({
      call: compile(Object.keys(varying), Object.keys(outputs)),
      args: { ...varying, ...outputs, [VERDICTS]: verdictColumn() } as Record<string, Float64Array | number>,
    }));
    return (count) => {
      const constants: Record<string, unknown> | undefined =
        count < FEWEST_LOOP_ROWS ? undefined : constantsFor(fixed as Inputs);
      if (!constants) return undefined;
      const { call, args } = prepared();
      if (!call) return undefined;
      for (const name of call.numbers) args[name] = (constants[name] ?? fixed[name] ?? Number.NaN) as number;
      return settleVerdicts(call.run(count, args), cautions, notes);
    };
  };
}
