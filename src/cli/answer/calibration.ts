import { type Calibration, USUAL_FIT_DIGITS } from "../../drivers/outcome.js";
import { counted } from "../../drivers/wording.js";
import { fromSi } from "../../numeric/unit-scale.js";
import { formatCell, formatNumber, formatResidual } from "../../results/format.js";
import type { StepRecord } from "../../results/run-record.js";
import type { Problem } from "../../study/problem.js";
import { aligned } from "../terminal.js";

function misfitLine(problem: Problem, calibration: Calibration): string {
  const { points, rmse, maxResidual } = calibration;
  const show = (size: number): string => formatResidual(problem, calibration, size);
  const worst = points.find((point) => Math.abs(point.residual) === maxResidual);
  return `  Residuals: ${show(rmse)} rms; the largest is ${show(maxResidual)}, in line ${worst?.row}.`;
}

export function calibrationLines({ problem, outcome: { calibration } }: StepRecord): string[] {
  if (!calibration) return [];
  const fitted = calibration.fitted.map(({ slot, ...estimate }) => {
    const { name, unit } = problem.quantities[slot];
    const [value, low, high] = [estimate.value, estimate.low, estimate.high].map((each) =>
      fromSi(each, unit),
    );
    const interval = Number.isNaN(low)
      ? "no interval"
      : `${formatNumber(low)} to ${formatCell(high, unit.text)}`;
    return {
      row: [name, formatCell(value, unit.text), interval],
      entry: `  ${name}: ${formatCell(value, unit.text, calibration.digits ?? USUAL_FIT_DIGITS)}`,
    };
  });
  const count = calibration.points.length;
  return [
    "",
    `Fitted to ${counted(count, "measurement")}, with 95 % intervals`,
    ...aligned(fitted.map(({ row }) => row)),
    misfitLine(problem, calibration),
    "",
    "To use these values, paste them into a study in place of the variables:",
    "",
    "parameters:",
    ...fitted.map(({ entry }) => entry),
  ];
}
