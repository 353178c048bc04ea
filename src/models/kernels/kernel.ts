import { FEWEST_LOOP_ROWS, once } from "../../numeric/simd/column-loop.js";
import type { AnyModel } from "../define-model.js";
import { type CompiledPass, type Pass, Program } from "./passes.js";
import {
  type CautionTaker,
  firstVerdictHolds,
  resetVerdicts,
  settleVerdicts,
  spreadFirstVerdict,
} from "./verdicts.js";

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

export interface KernelDefinition<Name extends string, Inputs> {
  model: AnyModel;
  /** The texts, in the order in which `evaluate` raises them. */
  cautions: Record<string, string>;
  /** Turns the choices, which must be fixed, into numbers for the passes; or into undefined, to leave all rows. */
  constants?(choices: Inputs): Partial<Record<Name, number>> | undefined;
  /** These always run, since they decide which rows are valid and which cautioned. */
  passes: Pass<Name>[];
  /** These run only for an output that is wanted. */
  extras: Pass<Name>[];
}

/** What one call needs of a program. */
interface Plan {
  program: Program;
  /** These read nothing that varies, so they run for one row only. */
  fixedPasses: CompiledPass[];
  rowPasses: CompiledPass[];
  /** The inputs and constants that the passes read. */
  given: string[];
  varying: Set<string>;
  /** Tells the passes which cells vary. */
  markVarying(): void;
}

/** Undefined if no pass gives one of the outputs. */
function planFor(program: Program, essentialCount: number, setting: KernelSetting): Plan | undefined {
  const outputs = Object.keys(setting.outputs);
  if (!outputs.every((name) => program.gives(name))) return undefined;

  const wanted = new Set(outputs);
  const needed: CompiledPass[] = [];
  for (const [index, pass] of [...program.passes.entries()].reverse()) {
    if (index >= essentialCount && !pass.writes.some((name) => wanted.has(name))) continue;
    needed.unshift(pass);
    for (const name of pass.reads) wanted.add(name);
  }

  const varying = new Set(Object.keys(setting.varying));
  const fixedPasses: CompiledPass[] = [];
  const rowPasses: CompiledPass[] = [];
  for (const pass of needed) {
    const varies = pass.reads.some((name) => varying.has(name));
    if (varies) for (const name of pass.writes) varying.add(name);
    (varies ? rowPasses : fixedPasses).push(pass);
  }
  const given = [...wanted].filter((name) => !program.gives(name));
  return { program, fixedPasses, rowPasses, given, varying, markVarying: program.marker(varying) };
}

/** Fills the cells. It gives false if the fixed inputs alone leave all rows to `evaluate`. */
function compute(
  plan: Plan,
  setting: KernelSetting,
  constants: Record<string, unknown>,
  count: number,
): boolean {
  plan.markVarying();
  for (const name of plan.given) {
    const cell = plan.program.cell(name);
    if (plan.varying.has(name)) cell.set(setting.varying[name].subarray(0, count));
    else cell[0] = cell[1] = (constants[name] ?? setting.fixed[name] ?? Number.NaN) as number;
  }
  resetVerdicts();
  for (const pass of plan.fixedPasses) pass.run(1);
  if (!firstVerdictHolds()) return false;
  spreadFirstVerdict(count);
  for (const pass of plan.rowPasses) pass.run(count);
  return true;
}

function copyOutputs(plan: Plan, { outputs }: KernelSetting, count: number): void {
  for (const name in outputs) {
    const cell = plan.program.cell(name);
    if (plan.varying.has(name)) outputs[name].set(cell.subarray(0, count));
    else outputs[name].fill(cell[0], 0, count);
  }
}

/** Any numeric input may vary. Nothing is compiled until a run has enough rows to pay for it. */
export function defineKernel<Name extends string, Inputs>(
  definition: KernelDefinition<Name, Inputs>,
): Kernel {
  const { model, passes, extras, constants: constantsFor = () => ({}) } = definition;
  const cautions = Object.values(definition.cautions);
  const program = new Program(cautions);

  /** Compiling takes about a millisecond a pass, so it stops at the last extra that is wanted. */
  function compileFor(outputs: string[]): Program {
    for (const pass of [...passes, ...extras].slice(program.passes.length)) {
      if (extras.includes(pass) && outputs.every((name) => program.gives(name))) break;
      program.add(pass);
    }
    return program;
  }

  return (setting) => {
    if (Object.keys(setting.varying).some((name) => model.inputs[name].kind === "choice")) return undefined;
    const planned = once(() => ({
      plan: planFor(compileFor(Object.keys(setting.outputs)), passes.length, setting),
    }));
    return (count) => {
      if (count < FEWEST_LOOP_ROWS) return undefined;
      const constants = constantsFor(setting.fixed as Inputs);
      const plan = constants && planned().plan;
      if (!plan || !compute(plan, setting, constants, count)) return undefined;
      copyOutputs(plan, setting, count);
      return settleVerdicts(count, cautions, setting.notes);
    };
  };
}
