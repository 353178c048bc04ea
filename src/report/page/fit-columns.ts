import { columnOf, type Rows } from "../../engine/rows.js";
import type { FittedCell } from "../../findings/calibration/finding.js";
import { noteOn, shownResidual } from "../../findings/calibration/words.js";
import type { StepRecord } from "../../findings/outcome.js";
import type { Column } from "../../findings/show/columns.js";
import { indexesTo } from "../../numeric/indexes.js";
import { fromSi } from "../../numeric/unit-scale.js";
import type { Slot } from "../../problem/problem.js";
import { designsOf } from "../reported-run.js";

/** Points know their line in the file, and rows do not. Both are in the file's order, but an invalid row has no points. */
function pointsByRow(points: FittedCell[], designs: Rows): FittedCell[][] {
  const byLine = new Map<number, FittedCell[]>();
  for (const point of points) byLine.set(point.row, [...(byLine.get(point.row) ?? []), point]);
  const lines = [...byLine].sort(([a], [b]) => a - b).map(([, own]) => own);
  let next = 0;
  return indexesTo(designs.count).map((row) => {
    const isItsLine = lines[next]?.every(({ output, fitted }) => columnOf(designs, output)[row] === fitted);
    return isItsLine ? lines[next++] : [];
  });
}

/** For each output of a calibration: its measured values and its residuals, in the rows listed. */
export function fitColumns(step: StepRecord, indexes: number[]): Map<Slot, Column[]> {
  const { problem } = step;
  const { calibration, designs } = designsOf(step);
  if (!calibration || !designs) return new Map();
  const byRow = pointsByRow(calibration.points, designs);
  const isRelative = calibration.residual === "relative";
  const columnsOf = (output: Slot): Column[] => {
    const { name, unit } = problem.quantities[output];
    const points = indexes.map((row) => byRow[row].find((point) => point.output === output));
    return [
      {
        name: `measured ${name}`,
        unit: unit.text,
        cells: points.map((point) => (point ? fromSi(point.measured, unit) : null)),
      },
      {
        name: "residual",
        unit: isRelative ? "%" : unit.text,
        cells: points.map((point) => (point ? shownResidual(point, calibration.residual, unit) : null)),
      },
      ...(calibration.points.some(noteOn)
        ? [{ name: "reading", unit: "", cells: points.map((point) => (point ? noteOn(point) : null)) }]
        : []),
    ];
  };
  const outputs = new Set(calibration.points.map(({ output }) => output));
  return new Map([...outputs].map((output) => [output, columnsOf(output)]));
}
