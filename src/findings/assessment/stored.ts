import * as z from "zod";
import { storing } from "../../problem/schema.js";
import { storedEstimate, storedQuantityEstimate, storedRows } from "../show/stored-parts.js";
import type { AssessmentFinding } from "./finding.js";

const margin = storedEstimate.extend({
  constraint: z.int(),
  row: z.int(),
  place: z.string().optional(),
  grade: z.enum(["met", "unconfirmed", "failed"]),
  doubt: z.string().optional(),
  restsOnData: z.boolean().optional(),
  isSteady: z.boolean().optional(),
  isDrawn: z.boolean().optional(),
});

export const storedAssessment = storing<AssessmentFinding>()(
  z.object({
    kind: z.literal("assessment"),
    rows: z.array(storedRows),
    margins: z.array(margin),
    isOfOneDesign: z.boolean(),
    estimates: z.array(storedQuantityEstimate).optional(),
  }),
);
