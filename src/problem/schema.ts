import type * as z from "zod";
import type { Problem } from "./problem.js";
import { problemSchema } from "./problem.js";
import { recordedSlots, sourcesOf } from "./queries.js";

/** Each quantity must come after those that it is computed from, but for constants, and each slot must be some quantity's. */
function isInOrder(problem: Problem): boolean {
  const { quantities, calls, correlation } = problem;
  const ports = calls.flatMap(({ inputs, outputs }) => [...inputs, ...outputs].map(({ slot }) => slot ?? 0));
  const slots = [...recordedSlots(problem, true), ...ports, ...(correlation?.slots ?? [])];
  return (
    quantities.every(({ definition }) => definition.kind !== "output" || definition.call < calls.length) &&
    slots.every((slot) => slot < quantities.length) &&
    quantities.every((_, slot) =>
      sourcesOf(problem, slot).every(
        (source) => source < slot || quantities[source]?.definition.kind === "constant",
      ),
    )
  );
}

/** For a problem that was stored or sent. */
export const storedProblem: z.ZodType<Problem> = problemSchema.refine(
  isInOrder,
  "its quantities are out of order",
);
