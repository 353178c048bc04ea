import * as z from "zod";
import { hasOwnModels } from "../../problem/queries.js";
import { Refusal } from "../../study/mistakes.js";
import { wholeNumber } from "../../study/schema.js";
import { formatCount } from "../../wording/format.js";
import { defineDriver, refuseTooMany } from "../driver.js";
import { inputsToVary } from "../sampling/analysed.js";
import { analyseReliability } from "./analyse.js";

/** A user's own model may be slow. */
const DEFAULT_BUDGET = { builtIn: 200_000, own: 20_000 };
const LEAST_BUDGET = 20;

export const reliability = defineDriver({
  type: "reliability",
  drawsFit: true,
  options: z.object({
    maxEvaluations: wholeNumber(LEAST_BUDGET).optional(),
    precision: z.number().min(0).lt(1).default(0.01),
  }),
  plan({ maxEvaluations, precision }, setting) {
    const { problem } = setting;
    inputsToVary("reliability", setting);
    if (problem.constraints.every(({ implicit }) => implicit))
      throw new Refusal(
        "reliability needs a constraint, which says when a part fails",
        "Add one under constraints, such as gap >= 0 mm.",
      );
    const budget = maxEvaluations ?? (hasOwnModels(problem) ? DEFAULT_BUDGET.own : DEFAULT_BUDGET.builtIn);
    refuseTooMany(budget, "Lower maxEvaluations.");
    return {
      holdsDesign: true,
      drawsParts: true,
      description: `at most ${formatCount(budget)} evaluations`,
      run: (engine) => analyseReliability(engine, budget, precision),
    };
  },
});
