import * as z from "zod";
import { anyNumber, storing } from "../../problem/schema.js";
import { storedQuantityEstimate, storedRows } from "../show/stored-parts.js";
import type { DesignFinding } from "./finding.js";

export const storedListedDesigns = z.object({
  best: storedRows.optional(),
  designs: storedRows.optional(),
  designInputs: z.array(z.int()).optional(),
  extraColumns: z.array(z.object({ header: z.string(), cells: z.array(z.string()) })).optional(),
});

const history = z.object({
  measure: z.enum(["objective", "hypervolume"]),
  points: z.array(z.object({ evaluations: z.int(), value: anyNumber })),
});

const tableRows = z.object({
  isCheck: z.boolean(),
  failingLines: z.array(z.int()),
  failingNames: z.array(z.string()).optional(),
  hardest: z.array(z.object({ constraint: z.int(), row: storedRows, place: z.string() })).optional(),
  breaches: z.array(z.int()),
  best: z.object({ line: z.int(), otherCells: z.array(z.tuple([z.string(), z.string()])) }).optional(),
});

export const storedDesign = storing<DesignFinding>()(
  storedListedDesigns.extend({
    kind: z.literal("design"),
    feasibleCount: z.int().optional(),
    front: storedRows.optional(),
    history: history.optional(),
    recheck: z.object({ samples: z.int(), row: storedRows }).optional(),
    estimates: z.array(storedQuantityEstimate).optional(),
    tableRows: tableRows.optional(),
  }),
);
