import { thinned } from "../../../numeric/indexes.js";
import { numberAxis, quantityAxis } from "../../charting/axis.js";
import { type Chart, COLOURS, layer, type StepContext } from "../../charting/chart.js";
import type { DesignFinding } from "../finding.js";

const MOST_DRAWN = 600;

export function convergenceCharts({ step, finding }: StepContext<DesignFinding>): Chart[] {
  const { problem, evaluations } = step;
  const known = finding.history?.points.filter(({ value }) => !Number.isNaN(value)) ?? [];
  if (known.length === 0) return [];
  const last = known[known.length - 1];
  const points = [
    ...thinned(known, MOST_DRAWN),
    { ...last, evaluations: Math.max(evaluations, last.evaluations) },
  ];
  const values = points.map(({ value }) => value);
  const isFront = finding.history?.measure === "hypervolume";
  const x = numberAxis(
    "designs evaluated",
    points.map((point) => point.evaluations),
  );
  const y = isFront
    ? numberAxis("hypervolume", values, { isLog: false })
    : quantityAxis(problem, problem.objectives[0].slot, values);
  const line = points.map((point) => ({ x: point.evaluations, y: y.place(point.value) }));
  const mark = { type: "line", interpolate: "step-after", color: COLOURS.blue, strokeWidth: 2 };
  const meaning = isFront
    ? "How much of the objectives' space the front dominates."
    : "The best feasible design so far.";
  return [
    {
      name: "convergence",
      title: "Convergence",
      notes: [meaning, "If the curve has not levelled off, more evaluations may help."],
      layers: [layer(line, mark, { x: x.encoding("x"), y: y.encoding("y") })],
    },
  ];
}
