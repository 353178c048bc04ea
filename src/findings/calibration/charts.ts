import { thinned } from "../../numeric/indexes.js";
import { asDifference, fromSi } from "../../numeric/unit-scale.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { numberAxis } from "../charting/axis.js";
import { type Chart, COLOURS, layer, type StepContext } from "../charting/chart.js";
import { headerOf } from "../show/columns.js";
import type { Calibration, CalibrationFinding } from "./finding.js";

const MOST_OUTPUTS = 4;
const MOST_DRAWN = 1000;
const DOT = { type: "point", filled: true, size: 50, color: COLOURS.blue, opacity: 0.8 };
const GUIDE = { color: COLOURS.ink, strokeDash: [6, 4], strokeWidth: 1 };

function chartsOfOutput(problem: Problem, { points: all, residual }: Calibration, output: Slot): Chart[] {
  const { name, unit } = problem.quantities[output];
  const own = all.filter((point) => point.output === output && !Number.isNaN(point.fitted));
  const points = thinned(own, MOST_DRAWN);
  const isRelative = residual === "relative";
  const shown = points.map((point) => ({
    measured: fromSi(point.measured, unit),
    fitted: fromSi(point.fitted, unit),
    residual: isRelative ? point.residual * 100 : fromSi(point.fitted - point.measured, asDifference(unit)),
  }));
  const values = shown.flatMap(({ measured, fitted }) => [measured, fitted]);
  const [x, y] = ["measured", "fitted"].map((side) =>
    numberAxis(headerOf({ name: `${side} ${name}`, unit: unit.text }), values),
  );
  const residualTitle = headerOf({ name: "residual", unit: isRelative ? "%" : unit.text });
  const r = numberAxis(residualTitle, [0, ...shown.map((point) => point.residual)], { isLog: false });
  const dots = shown.map((point) => ({
    x: x.place(point.measured),
    y: y.place(point.fitted),
    r: r.place(point.residual),
  }));
  const at = { x: x.encoding("x"), y: y.encoding("y") };
  const cut = points.length < own.length ? [`${points.length} of ${own.length} measurements are drawn.`] : [];
  return [
    {
      name: `fit-${name}`,
      title: `Measured against fitted ${name}`,
      notes: ["On the dashed line the two agree.", ...cut],
      layers: [
        layer(
          x.ends.map((end) => ({ x: end, y: end })),
          { type: "line", ...GUIDE },
          at,
        ),
        layer(dots, DOT, at),
      ],
    },
    {
      name: `residuals-${name}`,
      title: `Residuals of ${name}`,
      notes: [
        "Above 0 the model gives more than was measured. A trend suggests that it lacks something.",
        ...cut,
      ],
      layers: [
        layer([{ r: 0 }], { type: "rule", ...GUIDE }, { y: r.encoding("r") }),
        layer(dots, DOT, { x: at.x, y: r.encoding("r") }),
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
