import { cautionsOf } from "../../engine/notes.js";
import { asDifference, fromSi } from "../../numeric/unit-scale.js";
import type { Problem } from "../../problem/problem.js";
import { designSlots } from "../../problem/queries.js";
import { type DesignSections, designColumns, designKind, marginsOf } from "../design/kind.js";
import type { FindingKind, StepFacts } from "../kind.js";
import { shownRow, shownValue } from "../show/cells.js";
import { type Column, plainColumns } from "../show/columns.js";
import {
  byName,
  type Figure,
  figureOf,
  type Interval,
  intervalOf,
  unlessEmpty,
  withoutGaps,
} from "../show/figures.js";
import { cellsOf, INTERVAL_HEADERS } from "../show/passage.js";
import { checkDesign } from "../verdict/check.js";
import type { Evidence } from "../verdict/grade.js";
import type { Calibration, CalibrationFinding } from "./finding.js";
import { calibrationPassages } from "./words.js";

export interface CalibrationSections extends Pick<DesignSections, "best" | "constraints"> {
  calibration?: {
    fitted: Record<string, Interval>;
    /** The outputs at the nominal point, with the intervals that the fit gives them. */
    predicted?: Record<string, Interval>;
    rmse: Figure;
    maxResidual: Figure;
  };
}

function residualColumns({ points, residual }: Calibration, problem: Problem): Column[] {
  const { quantities } = problem;
  return plainColumns(points, {
    row: ({ row }) => row,
    output: ({ output }) => quantities[output].name,
    unit: ({ output }) => quantities[output].unit.text,
    measured: ({ output, measured }) => shownValue(problem, output, measured),
    fitted: ({ output, fitted }) => shownValue(problem, output, fitted),
    residual: (point) =>
      residual === "relative"
        ? point.residual
        : fromSi(point.fitted - point.measured, asDifference(quantities[point.output].unit)),
  });
}

/** At the fitted values. The assessment then allows for their intervals. */
function calibrationEvidence({ best, prediction }: CalibrationFinding, { problem }: StepFacts): Evidence {
  if (!best || !prediction) return { checks: [] };
  const checks = problem.constraints.map((constraint) => checkDesign(problem, constraint, best));
  return { checks, cautions: cautionsOf(best.notes, 0) };
}

export const calibrationKind: FindingKind<CalibrationFinding, CalibrationSections> = {
  sections: ({ best, fitted, prediction, rmse, maxResidual }, { problem }) =>
    withoutGaps({
      best: best && shownRow(problem, best, 0),
      constraints: best && unlessEmpty(marginsOf(problem, best)),
      calibration: {
        fitted: byName(problem, fitted, intervalOf),
        ...(prediction && { predicted: byName(problem, prediction.outputs, intervalOf) }),
        rmse: figureOf(rmse),
        maxResidual: figureOf(maxResidual),
      },
    }),
  tables: (finding, { problem }) => ({
    designs: designColumns(finding, problem),
    residuals: residualColumns(finding, problem),
  }),
  sheetBlocks({ calibration }, named) {
    if (!calibration) return [];
    const { fitted, predicted, rmse, maxResidual } = calibration;
    const rows = Object.entries({ ...fitted, ...predicted }).map(([name, interval]) => [
      named(name),
      ...cellsOf(interval),
    ]);
    rows.push(["rmse", rmse], ["maxResidual", maxResidual]);
    return [{ headers: ["Calibration", "value", ...INTERVAL_HEADERS], rows }];
  },
  passages: calibrationPassages,
  evidence: calibrationEvidence,
  chosen: ({ best }, { problem }) => best && { row: best, inputs: designSlots(problem) },
  namedSlots: ({ designInputs = [], points }) => [...designInputs, ...points.map((point) => point.output)],
  warnings: (finding, step) =>
    designKind.warnings?.({ kind: "design", designs: finding.designs }, step) ?? [],
};
