import * as z from "zod";
import { samplerFor } from "../../engine/draws.js";
import type { Engine } from "../../engine/engine.js";
import type { Rows } from "../../engine/rows.js";
import { rowWidth } from "../../engine/task-size.js";
import { normalCdf } from "../../numeric/probability/normal.js";
import { drawColumns } from "../../numeric/sampling/unit-sampler.js";
import type { Slot } from "../../problem/problem.js";
import { recordedSlots, sourcesOf } from "../../problem/queries.js";
import { Refusal } from "../../study/mistakes.js";
import { wholeNumber } from "../../study/schema.js";
import { formatCount } from "../../wording/format.js";
import { defineDriver } from "../driver.js";
import { refuseTooLarge } from "../memory.js";
import { inputsToVary, refuseCorrelated } from "../sampling/analysed.js";
import { chaosOutcome, FEWEST_RUNS } from "./outcome.js";
import { tailScores } from "./tails.js";

/** The fit holds all runs at once. A model that can afford more is fast enough for `sobol`. */
const MOST_RUNS = 10_000;
/** An input has up to two bases of 21 columns, and a fold takes a copy of one. */
const COLUMNS_PER_INPUT = 63;

/** Sobol points, whose leading part is evenly spread too, should the run be interrupted. The `tails` come last. */
async function evaluateRuns(engine: Engine, inputs: Slot[], count: number, tails: number[][]): Promise<Rows> {
  const { problem } = engine;
  const sampler = samplerFor(problem, { sampling: "sobol", inputs, purpose: "polynomial-chaos" });
  const columns = drawColumns(sampler, inputs.length, count);
  for (const [dimension, column] of columns.entries()) {
    const inTails = tails.map((scores) => normalCdf(scores[dimension]));
    column.set(inTails, count - tails.length);
  }
  const probabilities = new Map(inputs.map((slot, dimension) => [slot, columns[dimension]]));
  const distributionArguments = inputs.flatMap((slot) => sourcesOf(problem, slot));
  const wanted = [...new Set([...recordedSlots(problem, true), ...distributionArguments])];
  engine.expect(count);
  return engine.evaluate({ count, probabilities, wanted });
}

export const polynomialChaos = defineDriver({
  type: "polynomial-chaos",
  drawsFit: true,
  options: z.object({ samples: wholeNumber(FEWEST_RUNS).default(100) }),
  plan({ samples }, setting) {
    const { problem } = setting;
    refuseCorrelated("polynomial-chaos", problem);
    const inputs = inputsToVary("polynomial-chaos", setting);
    if (samples > MOST_RUNS) {
      throw new Refusal(
        `polynomial-chaos takes at most ${formatCount(MOST_RUNS)} samples`,
        "Take fewer, or use sobol, which suits a model that is this fast.",
      );
    }
    refuseTooLarge(samples * (rowWidth(problem) + COLUMNS_PER_INPUT * inputs.length), "Take fewer samples.");
    const tails = tailScores(problem, inputs, samples);
    const design = { inputs, evenCount: samples - tails.length, tails };
    return {
      holdsDesign: true,
      description: `${formatCount(samples)} evaluations`,
      run: async (engine) =>
        chaosOutcome(engine.problem, design, await evaluateRuns(engine, inputs, samples, tails)),
    };
  },
});
