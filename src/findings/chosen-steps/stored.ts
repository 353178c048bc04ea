import * as z from "zod";
import { storing } from "../../problem/schema.js";
import type { ChosenStepsFinding } from "./kind.js";

export const storedChosenSteps = storing<ChosenStepsFinding>()(
  z.object({
    kind: z.literal("chosen-steps"),
    steps: z.array(z.object({ driver: z.string(), description: z.string(), reason: z.string() })),
  }),
);
