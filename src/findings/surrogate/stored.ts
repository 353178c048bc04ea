import * as z from "zod";
import { anyNumber, storing } from "../../problem/schema.js";
import { storedUnseen } from "../../problem/table-model/stored.js";
import type { SurrogateFinding } from "./finding.js";

const column = z.custom<Float64Array>((value) => value instanceof Float64Array);

const fit = z.object({
  slot: z.int(),
  rows: z.int(),
  error: anyNumber,
  actual: column,
  predicted: column,
  polynomial: z
    .object({
      terms: z.int(),
      mean: anyNumber,
      sd: anyNumber,
      min: anyNumber,
      max: anyNumber,
      seen: z.number().optional(),
    })
    .optional(),
  table: z.string().optional(),
  unseen: storedUnseen.optional(),
});

export const storedSurrogate = storing<SurrogateFinding>()(
  z.object({
    kind: z.literal("surrogate"),
    fits: z.array(fit),
  }),
);
