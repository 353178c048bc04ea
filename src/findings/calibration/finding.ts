import * as z from "zod";
import { anyNumber } from "../../problem/problem.js";
import { drawnInput } from "../../problem/revision.js";
import { storedListedDesigns } from "../design/finding.js";
import { storedQuantityEstimate } from "../show/stored-parts.js";

/** One measured cell. `row` is its line in the file. */
const fittedCell = z.object({
  output: z.int(),
  row: z.int(),
  measured: anyNumber,
  fitted: anyNumber,
  /** Of a censored cell, only what lies on the wrong side of its bound. */
  residual: anyNumber,
  /** The truth lies below or above `measured`. */
  censored: z.enum(["below", "above"]).optional(),
  /** The fitted values leave it out. */
  isOutlier: z.boolean().optional(),
});
export type FittedCell = z.infer<typeof fittedCell>;

const calibration = z.object({
  fitted: z.array(storedQuantityEstimate),
  /** The significant digits that the values need to reproduce the fit, where that is more than `USUAL_FIT_DIGITS`. */
  digits: z.int().optional(),
  /** The half-axes of their 95 % ellipsoid, in the coordinates of the fit. Left out unless each has an interval. */
  axes: z.array(z.array(anyNumber)).optional(),
  /** How far its middle lies from the fitted values, likewise. With outliers it is the fit to all readings. */
  offset: z.array(anyNumber).optional(),
  /** The same uncertainty as distributions, and the correlations of their normal scores. */
  draws: z.object({ inputs: z.array(drawnInput), correlations: z.array(z.array(anyNumber)) }).optional(),
  /** As a residual: how far 95 % of single readings lie from the fit. */
  singlePart: anyNumber.optional(),
  /** The input that the residuals follow, where the model does not fit. */
  trendWith: z.int().optional(),
  residual: z.enum(["relative", "absolute"]),
  /** Logarithms for relative residuals; for absolute ones, in the unit that the output is shown in. */
  rmse: anyNumber,
  maxResidual: anyNumber,
  points: z.array(fittedCell),
});
export type Calibration = z.infer<typeof calibration>;

/** Constants fitted to measurements. `designs` is the table at those values, and `best` the study's nominal point. */
export const storedCalibration = storedListedDesigns.extend({
  kind: z.literal("calibration"),
  ...calibration.shape,
  /** What follows from the fitted values at the study's nominal point. */
  prediction: z.object({ outputs: z.array(storedQuantityEstimate) }).optional(),
});
export type CalibrationFinding = z.infer<typeof storedCalibration>;
