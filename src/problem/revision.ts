// A step may find how some inputs scatter: constants that it has fitted, or sizes whose tolerances it has chosen.
// The later steps then run on the problem with that written into it.
import * as z from "zod";
import { constant, slotFor, wordIndex } from "./formulas.js";
import { anyNumber, correlation, distributionName, type Problem } from "./problem.js";
import { mapTolerance } from "./tolerance.js";

export const drawnInput = z.object({
  slot: z.int().min(0),
  distribution: distributionName,
  args: z.array(anyNumber),
  tolerance: z
    .object({ nominal: anyNumber, upper: anyNumber, lower: anyNumber, cpk: anyNumber, meanShift: anyNumber })
    .extend({ className: z.string() })
    .partial({ cpk: true, meanShift: true, className: true })
    .optional(),
});
export type DrawnInput = z.infer<typeof drawnInput>;

/** `correlation` takes the place of the problem's. */
export const revisionSchema = z.object({ inputs: z.array(drawnInput), correlation: correlation.optional() });
export type Revision = z.infer<typeof revisionSchema>;

/** Every quantity keeps its slot. The new arguments are constants at the end. */
export function revised(problem: Problem, revisions: Revision[] = []): Problem {
  const next = { ...problem, quantities: [...problem.quantities], words: [...problem.words] };
  for (const { inputs, correlation = next.correlation } of revisions) {
    for (const { slot, distribution, args, tolerance } of inputs) {
      const held = (value: number): number => slotFor(next, constant(value), slot);
      const className = tolerance?.className === undefined ? undefined : wordIndex(next, tolerance.className);
      const limits = tolerance && { tolerance: mapTolerance({ ...tolerance, className }, held) };
      const definition = { kind: "uncertain", distribution, args: args.map(held), ...limits } as const;
      next.quantities[slot] = { ...next.quantities[slot], section: "uncertain", definition };
    }
    next.correlation = correlation;
  }
  return next;
}
