// A model's output depends on all its inputs, as far as the formulas tell. Samples show which do not in fact scatter.

import type { Engine } from "../../engine/engine.js";
import { columnOf, validRows } from "../../engine/rows.js";
import { scoreColumns } from "../../engine/trials.js";
import { indexesTo } from "../../numeric/indexes.js";
import { normalPoint } from "../../numeric/reliability/limit-state.js";
import { randomStream } from "../../numeric/sampling/random.js";
import { momentsOf, varies } from "../../numeric/statistics/moments.js";
import type { Problem, Slot } from "../../problem/problem.js";
import {
  callsProgram,
  hasOwnModels,
  heldAt,
  scatters,
  slotsOfKind,
  upstreamOf,
} from "../../problem/queries.js";

/** A few parts show most outputs to vary, so that a slow model is seldom run for more. */
const ROUNDS = [2, 512];
/** A built-in model is also tried far out, since a flag may turn only there. A user's own may not stand that. */
const EXAGGERATION = 3;

/** The outputs behind `slots` that are the same in every part of the design that `engine` holds. */
export async function steadyOutputs(engine: Engine, slots: Slot[]): Promise<Slot[]> {
  const { problem } = engine;
  const isOutput = (slot: Slot): boolean => problem.quantities[slot].definition.kind === "output";
  let wanted = upstreamOf(problem, slots).filter((slot) => isOutput(slot) && scatters(problem, slot));
  const inputs = slotsOfKind(problem, "uncertain");
  const stream = randomStream(`${problem.seed}/steady`);
  const spreads = hasOwnModels(problem) ? [1] : [1, EXAGGERATION];
  for (const count of callsProgram(problem) ? [] : ROUNDS) {
    if (wanted.length === 0) break;
    const points = indexesTo(count).map((row) =>
      normalPoint(stream, inputs.length, spreads[row % spreads.length]),
    );
    const rows = await engine.evaluate({
      count,
      scores: scoreColumns(inputs, points),
      wanted,
      returned: wanted,
    });
    engine.throwIfInterrupted();
    // An ordinary part that is invalid fails every constraint.
    if (rows.notes.codes.some((code, row) => code < 0 && row % spreads.length === 0)) return [];
    wanted = wanted.filter((slot) => !varies(momentsOf(columnOf(validRows(rows), slot))));
  }
  return callsProgram(problem) ? [] : wanted;
}

/** The problem as it scatters in fact. It serves to ask what scatters, and not to compute. */
export function withSteady(problem: Problem, steady: Slot[]): Problem {
  return heldAt(problem, new Map(steady.map((slot) => [slot, Number.NaN])));
}
