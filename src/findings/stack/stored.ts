import * as z from "zod";
import { anyNumber, storing } from "../../problem/schema.js";
import { storedLimits, storedRows } from "../show/stored-parts.js";
import type { StackFinding } from "./finding.js";

const span = z.object({ low: anyNumber, high: anyNumber });

export const storedStack = storing<StackFinding>()(
  z.object({
    kind: z.literal("stack"),
    design: storedRows,
    outputs: z.array(z.object({ slot: z.int(), nominal: anyNumber, worst: span, rss: span })),
    limits: z.array(storedLimits),
    worstParts: z.array(
      z.object({ constraint: z.int(), row: storedRows, leastMargin: anyNumber.optional() }),
    ),
    fullBudget: z.int().optional(),
    invalidPart: storedRows.optional(),
  }),
);
