import { thinned } from "../../numeric/indexes.js";
import { fromSi } from "../../numeric/unit-scale.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { numberAxis } from "../charting/axis.js";
import { type Chart, layer, type StepContext } from "../charting/chart.js";
import { DOT, GUIDE, parityPlot } from "../charting/plots.js";
import { headerOf } from "../show/columns.js";
import type { Calibration, CalibrationFinding } from "./finding.js";
import { shownResidual } from "./words.js";

const MOST_OUTPUTS = 4;
const MOST_DRAWN = 1000;

function chartsOfOutput(problem: Problem, { points: all, residual }: Calibration, output: Slot): Chart[] {
  const { name, unit } = problem.quantities[output];
  const own = all.filter((point) => point.output === output && !Number.isNaN(point.fitted));
  // A bound that agrees with the fit would look like a miss.
  const points = thinned(
    own.filter(({ censored, residual }) => !censored || residual !== 0),
    MOST_DRAWN,
  );
  if (points.length === 0) return [];
  const pairs = points.map(({ measured, fitted }) => [measured, fitted]);
  const { layers, x } = parityPlot(problem.quantities[output], ["measured", "fitted"], pairs);
  const residuals = points.map((point) => shownResidual(point, residual, unit));
  const residualTitle = headerOf({ name: "residual", unit: residual === "relative" ? "%" : unit.text });
  const y = numberAxis(residualTitle, [0, ...residuals], { isLog: false });
  const dots = points.map(({ measured }, index) => ({
    x: x.place(fromSi(measured, unit)),
    y: y.place(residuals[index]),
  }));
  const cut =
    points.length < own.length &&
    `${points.length} of ${own.length} measurements are drawn${own.some(({ censored }) => censored) ? ", and no censored one that agrees with the fit" : ""}.`;
  return [
    {
      name: `fit-${name}`,
      title: `Measured against fitted ${name}`,
      notes: ["On the dashed line the two agree.", cut],
      layers,
    },
    {
      name: `residuals-${name}`,
      title: `Residuals of ${name}`,
      notes: [
        "Above 0 the model gives more than was measured. A trend suggests that it lacks something.",
        cut,
      ],
      layers: [
        layer([{ y: 0 }], { type: "rule", ...GUIDE }, { y: y.encoding("y") }),
        layer(dots, DOT, { x: x.encoding("x"), y: y.encoding("y") }),
      ],
    },
  ];
}

export function calibrationCharts({
  step: { problem },
  finding: calibration,
}: StepContext<CalibrationFinding>): Chart[] {
  const outputs = [...new Set(calibration.points.map(({ output }) => output))];
  return outputs.slice(0, MOST_OUTPUTS).flatMap((output) => chartsOfOutput(problem, calibration, output));
}
