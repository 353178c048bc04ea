// Of a study's bushes and load cases, the one that is nearest to its end at the run's design.

import { drawerFor } from "../../../engine/draws.js";
import { inputsIn } from "../../../engine/model-call.js";
import { columnOf } from "../../../engine/rows.js";
import { bushing } from "../../../models/bushing.js";
import type { InputValues, OutputValues } from "../../../models/define-model.js";
import { indexesTo } from "../../../numeric/indexes.js";
import type { ModelCall, Problem, Slot } from "../../../problem/problem.js";
import { scatters, slotsOfKind } from "../../../problem/queries.js";
import { evaluatorFor, rowAt } from "../../calculator.js";

export type Inputs = InputValues<typeof bushing.inputs>;
export type Outputs = OutputValues<typeof bushing.outputs>;

export interface Bush {
  call: ModelCall;
  /** With the uncertain inputs at their medians. */
  inputs: Inputs;
  outputs: Outputs;
  /** The study's limit on its play, in metres. */
  playLimit?: number;
}

export const SAMPLED_PARTS = 1024;

export function outputSlot({ outputs }: ModelCall, name: keyof Outputs): Slot | undefined {
  return outputs.find((output) => output.name === name)?.slot;
}

/** Undefined where the bush seizes or binds. */
export function outputsAt(inputs: Inputs): Outputs | undefined {
  const result = bushing.evaluate(inputs, () => {});
  return "invalid" in result ? undefined : result;
}

function inputSlots({ inputs }: ModelCall): Slot[] {
  return inputs.flatMap(({ slot }) => slot ?? []);
}

/** By the share of the allowed play that is used; else by the play; else by the shortness of the life. */
function byNearnessToEnd(a: Bush, b: Bush): number {
  const measures = ({ outputs: { play = 0, frictionPath }, playLimit = Infinity }: Bush): number[] => [
    play / playLimit,
    play,
    -frictionPath,
  ];
  const ofB = measures(b);
  return measures(a).reduce((order, measure, index) => order || ofB[index] - measure, 0) || 0;
}

/** Undefined if any of them is invalid, since that one would govern. */
export async function governingBush(problem: Problem, calls: ModelCall[]): Promise<Bush | undefined> {
  const limits = calls.map((call) => {
    const play = outputSlot(call, "play");
    const bounds = problem.constraints.flatMap((constraint) => constraint.bounds ?? []);
    return bounds.flatMap(({ quantity, limit, isLower }) => (quantity === play && !isLower ? limit : []));
  });
  const row = await rowAt(problem, [...calls.flatMap(inputSlots), ...limits.flat()]);
  const bushes: Bush[] = [];
  for (const [index, call] of calls.entries()) {
    const inputs = inputsIn(row, 0, call) as Inputs | undefined;
    const outputs = inputs && outputsAt(inputs);
    if (!inputs || !outputs) return undefined;
    const limit = Math.min(...limits[index].map((slot) => columnOf(row, slot)[0]));
    bushes.push({ call, inputs, outputs, playLimit: Number.isFinite(limit) ? limit : undefined });
  }
  return bushes.sort(byNearnessToEnd)[0];
}

/** The inputs of the valid ones among `SAMPLED_PARTS` parts; undefined if none of them scatters. */
export async function sampledInputs(problem: Problem, call: ModelCall): Promise<Inputs[] | undefined> {
  const wanted = inputSlots(call);
  if (!wanted.some((slot) => scatters(problem, slot))) return undefined;
  const drawn = slotsOfKind(problem, "uncertain");
  const evaluator = evaluatorFor(problem, { drawn, wanted });
  const draw = drawerFor(problem, {
    sampling: "latin-hypercube",
    inputs: drawn,
    purpose: "play",
    total: SAMPLED_PARTS,
  });
  draw(evaluator, 0, SAMPLED_PARTS);
  await evaluator.evaluate(SAMPLED_PARTS);
  const rows = evaluator.view(SAMPLED_PARTS);
  return indexesTo(SAMPLED_PARTS)
    .flatMap((row) => (inputsIn(rows, row, call) as Inputs | undefined) ?? [])
    .filter((inputs) => outputsAt(inputs) !== undefined);
}
