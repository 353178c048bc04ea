import * as z from "zod";

const numbers = z.array(z.number());
/** It becomes a key of an object. */
export const portName = z.string().refine((text) => text !== "__proto__");

/** One input of a table. The fit sees it on a scale from 0 at `min` to 1 at `max`. `span` is such as "10 to 20 mm". */
const axis = z.object({
  name: portName,
  min: z.number(),
  max: z.number(),
  isLog: z.boolean(),
  span: z.string(),
});
export type TableAxis = z.infer<typeof axis>;

/** What a table's layout hides from cross-validation, such as the curvature between two levels. */
export const storedUnseen = z.object({
  /** The root mean square error to be expected over the table's ranges, over the output's sd. */
  error: z.number(),
  /** The inputs whose effects are not shown in full. */
  inputs: z.array(z.string()),
});
export type Unseen = z.infer<typeof storedUnseen>;

/** A Gaussian process through one output, or through its logarithm. */
const surface = z.object({
  name: portName,
  isLog: z.boolean(),
  lengths: numbers,
  nugget: z.number().optional(),
  mean: z.number(),
  weights: numbers,
  /** By row, in SI: its value, and its prediction from the rows outside its cluster. */
  actual: numbers,
  predicted: numbers,
  /** The root mean square error of those predictions: on the fitted scale, and over the output's sd. */
  fittedError: z.number(),
  error: z.number(),
  unseen: storedUnseen.optional(),
});
export type TableSurface = z.infer<typeof surface>;

/** A surrogate that is fitted to a table of runs. It needs no file, so it can go wherever the problem goes. */
export const storedTableSource = z.object({
  kind: z.literal("table"),
  /** As the study names it. */
  file: z.string(),
  axes: z.array(axis).min(1),
  /** The rows' inputs on the axes' scales, row after row; and those of the rows that have no result. */
  points: numbers,
  failedPoints: numbers,
  /** Nine clusters of rows in ten have another within this distance. */
  spacing: z.number(),
  surfaces: z.array(surface),
});
export type TableSource = z.infer<typeof storedTableSource>;
