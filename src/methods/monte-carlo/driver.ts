import * as z from "zod";
import type { DrawPlan } from "../../engine/draws.js";
import { rowsPerEvaluation } from "../../engine/task-size.js";
import type { Problem } from "../../problem/problem.js";
import { slotsOfKind } from "../../problem/queries.js";
import { wholeNumber } from "../../study/schema.js";
import { formatCount } from "../../wording/format.js";
import { defineDriver, refuseTooMany, type StepPlan } from "../driver.js";
import { refuseTooManyKept } from "../memory.js";
import type { DesignSource } from "../search/designs-task.js";
import { gridSize } from "../search/grid-points.js";
import { sweepDesigns } from "../search/sweep-designs.js";
import { sampleOutcome } from "./outcome.js";
import { refuseLargeSample, streamSamples } from "./sample-stream.js";

type Sampling = DrawPlan["sampling"];

/** Beyond this many designs, a repeat is too unlikely to guard against. */
const LARGEST_SHUFFLED = 2 ** 50;

function planSearch(problem: Problem, samples: number, sampling: Sampling): StepPlan {
  const designCount = gridSize(problem, Infinity);
  const total = Math.min(samples, designCount);
  refuseTooManyKept(problem, total);
  const source: DesignSource =
    designCount <= LARGEST_SHUFFLED
      ? { grid: { points: 2, shuffled: total < designCount } }
      : { draw: { sampling, inputs: slotsOfKind(problem, "variable"), purpose: "designs", total } };
  const description = `a search over ${formatCount(total)} designs`;
  return { isSearch: true, description, run: (engine) => sweepDesigns(engine, source, total) };
}

export const monteCarlo = defineDriver({
  type: "monte-carlo",
  drawsFit: true,
  options: z.object({
    samples: wholeNumber(1).default(10_000),
    sampling: z.enum(["random", "latin-hypercube", "sobol"]).default("random"),
  }),
  plan({ samples, sampling }, { problem, followsSearch }) {
    refuseTooMany(samples * (followsSearch ? 1 : rowsPerEvaluation(problem)), "Take fewer samples.");
    const hasFreeVariables = !followsSearch && slotsOfKind(problem, "variable").length > 0;
    if (hasFreeVariables && problem.objectives.length > 0) return planSearch(problem, samples, sampling);
    refuseLargeSample(problem, samples);
    return {
      holdsDesign: true,
      drawsParts: true,
      description: `${formatCount(samples)} samples`,
      async run(engine) {
        return sampleOutcome(engine.problem, await streamSamples(engine, sampling, samples));
      },
    };
  },
});
