import * as z from "zod";
import { anyNumber, distributionName } from "../../problem/problem.js";
import { storedRows } from "../show/stored-parts.js";

const deviations = z.object({ upper: anyNumber, lower: anyNumber, className: z.string().optional() });
export type Deviations = z.infer<typeof deviations>;

/** A dimension of one or more stacks. */
const allocatedRow = z.object({
  slot: z.int(),
  nominal: anyNumber,
  distribution: distributionName,
  cpk: anyNumber.optional(),
  meanShift: anyNumber.optional(),
  old: deviations,
  /** Left out where the tolerance stays as it is. */
  chosen: deviations.optional(),
  /** Before it was rounded. */
  exactWidth: anyNumber.optional(),
});
export type AllocatedRow = z.infer<typeof allocatedRow>;

/** Tolerances that were chosen. The step's problem has them already. */
export const storedAllocation = z.object({
  kind: z.literal("allocation"),
  rows: z.array(allocatedRow),
  /** Of the rows that were free. Left out where no tolerances will do. */
  costs: z.object({ old: anyNumber, exact: anyNumber, chosen: anyNumber }).optional(),
  /** The share that fails each constraint, as the allocation reckons it. */
  rates: z.array(z.object({ constraint: z.int(), old: anyNumber, chosen: anyNumber })),
  /** One row: the median part, with the new tolerances. */
  design: storedRows,
});
export type AllocationFinding = z.infer<typeof storedAllocation>;
