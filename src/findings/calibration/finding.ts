import * as z from "zod";
import { anyNumber } from "../../problem/problem.js";
import { storedListedDesigns } from "../design/finding.js";
import { storedQuantityEstimate } from "../show/stored-parts.js";

/** One measured cell. `row` is its line in the file. */
const fittedCell = z.object({
  output: z.int(),
  row: z.int(),
  measured: anyNumber,
  fitted: anyNumber,
  residual: anyNumber,
});
export type FittedCell = z.infer<typeof fittedCell>;

const calibration = z.object({
  fitted: z.array(storedQuantityEstimate),
  /** The significant digits that the values need to reproduce the fit, where that is more than `USUAL_FIT_DIGITS`. */
  digits: z.int().optional(),
  /** The half-axes of their 95 % ellipsoid, in the coordinates of the fit. Left out unless each has an interval. */
  axes: z.array(z.array(anyNumber)).optional(),
  residual: z.enum(["relative", "absolute"]),
  /** Pure numbers for relative residuals; for absolute ones, in the unit that the output is shown in. */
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
