// Of a study's bushes or carriages, and its load cases, the one that is nearest to its end at the run's design.

import { drawerFor } from "../../../engine/draws.js";
import { inputSlots, inputsIn } from "../../../engine/model-call.js";
import { columnOf } from "../../../engine/rows.js";
import type { AnyModel } from "../../../models/define-model.js";
import type { Duty } from "../../../models/laws/bush.js";
import type { BushInputs } from "../../../models/laws/bush-inputs.js";
import { indexesTo } from "../../../numeric/indexes.js";
import type { ModelCall, Problem } from "../../../problem/problem.js";
import { scatters, slotsOfKind } from "../../../problem/queries.js";
import { evaluatorFor, rowAt } from "../../calculator.js";
import { outputAt, slotOf } from "../model-values.js";

export type Inputs = BushInputs & Duty;

export interface Bush {
  model: AnyModel;
  call: ModelCall;
  /** With the uncertain inputs at their medians. */
  inputs: Inputs;
  /** With these inputs, or with some of them changed; NaN where the bush then seizes or binds. */
  output(name: string, changes?: Partial<Inputs>): number;
  /** The study's limit on its play, in metres. */
  playLimit?: number;
}

export const SAMPLED_PARTS = 1024;

function isValid(model: AnyModel, inputs: Inputs | undefined): inputs is Inputs {
  return inputs !== undefined && outputAt(model, inputs, "runningClearance") > 0;
}

/** By the share of the allowed play that is used; else by the play; else by the shortness of the life. */
function byNearnessToEnd(a: Bush, b: Bush): number {
  const measures = ({ inputs, output, playLimit = Infinity }: Bush): number[] => {
    const play = inputs.distance === undefined ? 0 : output("play");
    return [play / playLimit, play, -output("frictionPath")];
  };
  const ofB = measures(b);
  return measures(a).reduce((order, measure, index) => order || ofB[index] - measure, 0) || 0;
}

/** The one that is nearest to its end comes first. None if any of them is invalid, since that one would govern. */
export async function rankedBushes(problem: Problem, model: AnyModel, calls: ModelCall[]): Promise<Bush[]> {
  const limits = calls.map((call) => {
    const play = slotOf(call.outputs, "play");
    const bounds = problem.constraints.flatMap((constraint) => constraint.bounds ?? []);
    return bounds.flatMap(({ quantity, limit, isLower }) => (quantity === play && !isLower ? limit : []));
  });
  const row = await rowAt(problem, [...calls.flatMap(inputSlots), ...limits.flat()]);
  const bushes: Bush[] = [];
  for (const [index, call] of calls.entries()) {
    const inputs = inputsIn(row, 0, call) as Inputs | undefined;
    if (!isValid(model, inputs)) return [];
    const output: Bush["output"] = (name, changes) => outputAt(model, { ...inputs, ...changes }, name);
    const limit = Math.min(...limits[index].map((slot) => columnOf(row, slot)[0]));
    bushes.push({ model, call, inputs, output, playLimit: Number.isFinite(limit) ? limit : undefined });
  }
  return bushes.sort(byNearnessToEnd);
}

/** The inputs of the valid ones among `SAMPLED_PARTS` parts; undefined if none of them scatters. */
export async function sampledInputs(problem: Problem, { model, call }: Bush): Promise<Inputs[] | undefined> {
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
    .map((row) => inputsIn(rows, row, call) as Inputs | undefined)
    .filter((inputs) => isValid(model, inputs));
}
