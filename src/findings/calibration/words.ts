import type { Problem } from "../../problem/problem.js";
import type { StepFacts } from "../kind.js";
import { intervalOf } from "../show/figures.js";
import { formatCell } from "../show/format.js";
import type { Entry, Passage } from "../show/passage.js";
import { counted } from "../show/wording.js";
import { type Calibration, formatResidual, USUAL_FIT_DIGITS } from "./finding.js";

function describeMisfit(calibration: Calibration, problem: Problem): string {
  const { points, rmse, maxResidual } = calibration;
  const show = (size: number): string => formatResidual(problem, calibration, size);
  const worst = points.find((point) => Math.abs(point.residual) === maxResidual);
  return `Residuals: ${show(rmse)} rms; the largest is ${show(maxResidual)}, in line ${worst?.row}.`;
}

export function calibrationPassages(calibration: Calibration, { problem }: StepFacts): Passage[] {
  const { points, digits = USUAL_FIT_DIGITS } = calibration;
  const fitted = calibration.fitted.map((estimate) => {
    const { name, unit } = problem.quantities[estimate.slot];
    return { name, unit: unit.text, ...intervalOf(estimate, unit) };
  });
  const entries = fitted.map(({ name, unit, value, low, high }): Entry => {
    const remark = low === null ? ["no interval"] : [{ cell: low }, " to ", { cell: high, unit }];
    return { term: name, value: [{ cell: value, unit }], remark };
  });
  const pasted = fitted.map(({ name, unit, value }) => `  ${name}: ${formatCell(value, unit, digits)}`);
  return [
    {
      heading: `Fitted to ${counted(points.length, "measurement")}`,
      note: "with 95 % intervals",
      entries,
      lines: [describeMisfit(calibration, problem)],
      topic: "calibration",
      isLead: true,
    },
    {
      heading: "To use these values, paste them into a study in place of the variables:",
      code: ["", "parameters:", ...pasted],
      only: "terminal",
    },
  ];
}
