import * as z from "zod";
import { rowsPerEvaluation } from "../../engine/task-size.js";
import { wholeNumber } from "../../study/schema.js";
import { counted } from "../../wording/format.js";
import { defineDriver, refuseTooMany } from "../driver.js";
import { refuseTooManyKept } from "../memory.js";
import { gridSize } from "../search/grid-points.js";
import { sweepDesigns } from "../search/sweep-designs.js";

export const grid = defineDriver({
  type: "grid",
  options: z.object({ points: wholeNumber(2).default(21) }),
  plan({ points }, { problem }) {
    const total = gridSize(problem, points);
    refuseTooMany(
      total * rowsPerEvaluation(problem),
      "Take fewer points or coarser steps, or a driver that searches.",
    );
    refuseTooManyKept(problem, total);
    return {
      isSearch: problem.objectives.length > 0,
      description: counted(total, "design"),
      run: (engine) => sweepDesigns(engine, { grid: { points } }, total),
    };
  },
});
