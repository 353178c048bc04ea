import * as z from "zod";

const numbers = z.array(z.number());
/** It becomes a key of an object. */
const name = z.string().refine((text) => text !== "__proto__");

const axis = z.object({ name, min: z.number(), max: z.number(), isLog: z.boolean(), span: z.string() });

export const storedUnseen = z.object({ error: z.number(), inputs: z.array(z.string()) });

const surface = z.object({
  name,
  isLog: z.boolean(),
  lengths: numbers,
  nugget: z.number().optional(),
  mean: z.number(),
  weights: numbers,
  actual: numbers,
  predicted: numbers,
  fittedError: z.number(),
  error: z.number(),
  unseen: storedUnseen.optional(),
});

export const storedTableSource = z.object({
  kind: z.literal("table"),
  file: z.string(),
  axes: z.array(axis).min(1),
  points: numbers,
  failedPoints: numbers,
  spacing: z.number(),
  surfaces: z.array(surface),
});
