import { numberAxis, quantityAxis } from "../../../findings/charting/axis.js";
import type { Chart } from "../../../findings/charting/chart.js";
import { pointLayer } from "../../../findings/charting/marks.js";
import { curveLayer } from "../../../findings/charting/plots.js";
import { indexesTo } from "../../../numeric/indexes.js";
import type { Problem } from "../../../problem/problem.js";
import { curveLevels, slotOf } from "../model-values.js";
import type { Bush } from "./governing.js";
import { millimetres } from "./section.js";

/** Up to three times the design's clearance. */
const STEPS = 36;
const STEPS_TO_DESIGN = 12;

/** An output against the clearance, with a curve for each diameter. `problem` still has its variables. */
export function sizeChart(problem: Problem, { call, inputs, output }: Bush, name: string): Chart {
  const nearby = [0.8, 1, 1.25].map((factor) => factor * inputs.diameter);
  const diameters = curveLevels(problem, slotOf(call.inputs, "diameter"), nearby);
  const clearances = indexesTo(STEPS).map((step) => (inputs.radialClearance * (step + 1)) / STEPS_TO_DESIGN);
  const values = diameters.map((diameter) =>
    clearances.map((radialClearance) => output(name, { diameter, radialClearance })),
  );
  const x = numberAxis(
    "radial clearance as assembled [um]",
    clearances.map((each) => each * 1e6),
    { isLog: false },
  );
  const y = quantityAxis(problem, slotOf(call.outputs, name), [0, ...values.flat()], { isLog: false });
  const curves = diameters.map((diameter, index) => ({
    label: millimetres(diameter),
    points: clearances.map((each, step) => ({ x: x.place(each * 1e6), y: y.place(values[index][step]) })),
  }));
  const own = {
    x: x.place(inputs.radialClearance * 1e6),
    y: y.place(output(name)),
    kind: "this design",
  } as const;
  return {
    name: `${name}-by-size`,
    title: `${name} against diameter and clearance`,
    notes: ["All else is as in the nominal part of this design. Where a curve stops, the bush seizes."],
    layers: [curveLayer(curves, "diameter", x, y), pointLayer([own], x.encoding("x"), y.encoding("y"))],
  };
}
