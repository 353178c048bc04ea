// A model's output depends on all its inputs, as far as the formulas tell. Samples show which do not in fact scatter.

import type { Engine } from "../../engine/engine.js";
import { partsAt } from "../../engine/evaluate-task.js";
import { columnOf, validRows } from "../../engine/rows.js";
import { indexesTo } from "../../numeric/indexes.js";
import { normalPoint } from "../../numeric/reliability/limit-state.js";
import { randomStream } from "../../numeric/sampling/random.js";
import { momentsOf, varies } from "../../numeric/statistics/moments.js";
import type { Problem } from "../../problem/problem.js";
import {
  callsProgram,
  doesScatter,
  hasOwnModels,
  heldAt,
  scatters,
  sidesOf,
  slotsOfKind,
  upstreamOf,
} from "../../problem/queries.js";

/** A few parts show most outputs to vary, so that a slow model is seldom run for more. */
const ROUNDS = [2, 512];
/** A built-in model is also tried far out, since a flag may turn only there. A user's own may not stand that. */
const EXAGGERATION = 3;

/**
 * The problem that `engine` holds a design of, with those outputs behind its constraints fixed that are the same in every
 * part. It serves to ask what scatters, and not to compute.
 */
export async function asItScatters(engine: Engine): Promise<Problem> {
  const { problem } = engine;
  const isOwn = hasOwnModels(problem);
  const asked = problem.constraints.filter(
    (each) => !isOwn || (doesScatter(problem, each) && !each.modelLimit),
  );
  const outputs = slotsOfKind(problem, "output", upstreamOf(problem, sidesOf(asked)));
  let wanted = outputs.filter((slot) => scatters(problem, slot));
  const inputs = slotsOfKind(problem, "uncertain");
  const stream = randomStream(`${problem.seed}/steady`);
  const spreads = isOwn ? [1] : [1, EXAGGERATION];
  for (const count of ROUNDS) {
    if (wanted.length === 0 || callsProgram(problem)) return problem;
    const points = indexesTo(count).map((row) =>
      normalPoint(stream, inputs.length, spreads[row % spreads.length]),
    );
    const rows = await engine.evaluateAll(partsAt(inputs, points, wanted));
    // An ordinary part that is invalid fails every constraint.
    if (rows.notes.codes.some((code, row) => code < 0 && row % spreads.length === 0)) return problem;
    const valid = validRows(rows);
    wanted = wanted.filter((slot) => !varies(momentsOf(columnOf(valid, slot))));
  }
  return heldAt(problem, new Map(wanted.map((slot) => [slot, Number.NaN])));
}
