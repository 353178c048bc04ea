import * as z from "zod";
import { anyNumber, storing } from "../../problem/schema.js";
import { storedListedDesigns } from "../design/stored.js";
import { storedQuantityEstimate } from "../show/stored-parts.js";
import type { CalibrationFinding } from "./finding.js";

const point = z.object({
  output: z.int(),
  row: z.int(),
  measured: anyNumber,
  fitted: anyNumber,
  residual: anyNumber,
});

export const storedCalibration = storing<CalibrationFinding>()(
  storedListedDesigns.extend({
    kind: z.literal("calibration"),
    fitted: z.array(storedQuantityEstimate),
    digits: z.int().optional(),
    axes: z.array(z.array(anyNumber)).optional(),
    residual: z.enum(["relative", "absolute"]),
    rmse: anyNumber,
    maxResidual: anyNumber,
    points: z.array(point),
    prediction: z.object({ outputs: z.array(storedQuantityEstimate) }).optional(),
  }),
);
