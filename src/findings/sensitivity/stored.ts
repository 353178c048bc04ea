import * as z from "zod";
import { anyNumber, storing } from "../../problem/schema.js";
import { storedEstimate } from "../show/stored-parts.js";
import { MEASURES, type SensitivityFinding } from "./finding.js";

const swing = z.object({
  output: z.int(),
  input: z.int(),
  nominal: anyNumber,
  inputLow: anyNumber,
  inputHigh: anyNumber,
  atLow: anyNumber,
  atHigh: anyNumber,
});

export const storedSensitivity = storing<SensitivityFinding>()(
  z.object({
    kind: z.literal("sensitivity"),
    rows: z.array(
      storedEstimate.extend({ output: z.int(), inputs: z.array(z.int()), measure: z.enum(MEASURES) }),
    ),
    swings: z.array(swing).optional(),
  }),
);
