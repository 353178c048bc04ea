// The parts that several kinds of finding store.

import * as z from "zod";
import { anyNumber } from "../../problem/problem.js";

export const storedColumn = z.custom<Float64Array>((value) => value instanceof Float64Array);
const columns = z.map(z.int(), storedColumn);

export const storedRows = z.object({
  count: z.int(),
  values: columns,
  probabilities: columns,
  notes: z.object({
    codes: z.custom<Int32Array>((value) => value instanceof Int32Array),
    texts: z.array(z.array(z.string())),
  }),
});

export const storedEstimate = z.object({ value: anyNumber, low: anyNumber, high: anyNumber });

export const storedLimits = z.object({ slot: z.int(), lower: anyNumber, upper: anyNumber });

export const storedQuantityEstimate = storedEstimate.extend({ slot: z.int() });
