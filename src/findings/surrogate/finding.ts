import * as z from "zod";
import { anyNumber } from "../../problem/problem.js";
import { storedUnseen } from "../../problem/table-model/stored.js";
import { storedColumn } from "../show/stored-parts.js";

/** How well a surrogate predicts one output. */
const fit = z.object({
  slot: z.int(),
  /** How many runs it is fitted to. */
  rows: z.int(),
  /** The cross-validated root mean square error, over the output's sd. */
  error: anyNumber,
  /** Each run's value, and its prediction by a fit that has not seen it. */
  actual: storedColumn,
  predicted: storedColumn,
  /** Of a polynomial chaos expansion: its size and moments, its runs' extremes, and the share of each input they span. */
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
  /** Of a table that is a model: its file. */
  table: z.string().optional(),
  /** Of a table whose layout hides a greater error than `error`, which then holds only on its levels. */
  unseen: storedUnseen.optional(),
});
export type SurrogateFit = z.infer<typeof fit>;

/** The fits that a step's answer rests on. */
export const storedSurrogate = z.object({ kind: z.literal("surrogate"), fits: z.array(fit) });
export type SurrogateFinding = z.infer<typeof storedSurrogate>;
