import { cautionsOf } from "../../engine/notes.js";
import type { Constraint, Problem } from "../../problem/problem.js";
import { designSlots, isStated, sidesOf, slotsOfKind, titleOf, upstreamOf } from "../../problem/queries.js";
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
import type { Evidence, News } from "../verdict/grade.js";
import type { Calibration, CalibrationFinding } from "./finding.js";
import { calibrationPassages, noteOn } from "./words.js";

export interface CalibrationSections extends Pick<DesignSections, "best" | "constraints"> {
  calibration?: {
    fitted: Record<string, Interval>;
    /** The outputs at the nominal point, with the intervals that the fit gives them. */
    predicted?: Record<string, Interval>;
    residual: Calibration["residual"];
    rmse: Figure;
    maxResidual: Figure;
    /** As a residual: how far 95 % of single readings lie from the fit. */
    singlePart?: Figure;
    /** The lines that the fitted values leave out. */
    outliers?: number[];
    /** The input that the residuals follow, where the model does not fit. */
    lackOfFit?: string;
  };
}

function residualColumns({ points }: Calibration, problem: Problem): Column[] {
  const { quantities } = problem;
  return plainColumns(points, {
    row: ({ row }) => row,
    output: ({ output }) => quantities[output].name,
    unit: ({ output }) => quantities[output].unit.text,
    measured: ({ output, measured }) => shownValue(problem, output, measured),
    fitted: ({ output, fitted }) => shownValue(problem, output, fitted),
    residual: (point) => point.residual,
    ...(points.some(noteOn) && { note: noteOn }),
  });
}

/** The fit gives the typical part. Where nothing else scatters, all parts would seem to be like it. */
function shareNews({ fitted, singlePart = 0 }: Calibration, problem: Problem): News[] {
  const isBlind = (constraint: Constraint): boolean => {
    const behind = upstreamOf(problem, sidesOf([constraint]));
    return (
      fitted.some(({ slot }) => behind.includes(slot)) &&
      slotsOfKind(problem, "uncertain", behind).length === 0
    );
  };
  const blind = problem.constraints.filter((each) => isStated(each) && each.allowed && isBlind(each));
  return (singlePart > 0 ? blind : []).map((constraint) => ({
    grade: "unconfirmed",
    reason: `"${titleOf(constraint)}" is not confirmed: it is for a share of the parts, and nothing in the study scatters as the readings do about the fit. Give the scatter between parts under uncertain.`,
  }));
}

/** At the fitted values. The assessment then allows for their intervals. */
function calibrationEvidence(finding: CalibrationFinding, { problem }: StepFacts): Evidence {
  const { best, prediction } = finding;
  if (!best || !prediction) return { checks: [] };
  const checks = problem.constraints.map((constraint) => checkDesign(problem, constraint, best));
  return { checks, news: shareNews(finding, problem), cautions: cautionsOf(best.notes, 0) };
}

export const calibrationKind: FindingKind<CalibrationFinding, CalibrationSections> = {
  sections: (
    { best, fitted, prediction, residual, rmse, maxResidual, singlePart, points, trendWith },
    { problem },
  ) =>
    withoutGaps({
      best: best && shownRow(problem, best, 0),
      constraints: best && unlessEmpty(marginsOf(problem, best)),
      calibration: withoutGaps({
        fitted: byName(problem, fitted, intervalOf),
        ...(prediction && { predicted: byName(problem, prediction.outputs, intervalOf) }),
        residual,
        rmse: figureOf(rmse),
        maxResidual: figureOf(maxResidual),
        singlePart,
        outliers: unlessEmpty(points.filter(({ isOutlier }) => isOutlier).map(({ row }) => row)),
        lackOfFit: trendWith === undefined ? undefined : problem.quantities[trendWith].name,
      }),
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
