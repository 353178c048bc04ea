import { indexesTo, thinned } from "../../numeric/indexes.js";
import { fromSi } from "../../numeric/unit-scale.js";
import type { Problem } from "../../problem/problem.js";
import { numberAxis } from "../charting/axis.js";
import { type Chart, COLOURS, layer, type StepContext } from "../charting/chart.js";
import { headerOf } from "../show/columns.js";
import { formatCount } from "../show/wording.js";
import { expectedError, formatError, isPoor, type SurrogateFinding, type SurrogateFit } from "./finding.js";

const MOST_CHARTS = 6;
const MOST_DRAWN = 1000;
const DOT = { type: "point", filled: true, size: 40, color: COLOURS.blue, opacity: 0.7 };
const DIAGONAL = { type: "line", color: COLOURS.ink, strokeDash: [6, 4], strokeWidth: 1 };

function chartOf(fit: SurrogateFit, problem: Problem): Chart {
  const { name, unit } = problem.quantities[fit.slot];
  const rows = thinned(indexesTo(fit.actual.length), MOST_DRAWN);
  const pairs = rows.map((row) => [fit.actual[row], fit.predicted[row]].map((value) => fromSi(value, unit)));
  const [x, y] = ["actual", "predicted"].map((side) =>
    numberAxis(headerOf({ name: `${side} ${name}`, unit: unit.text }), pairs.flat()),
  );
  const at = { x: x.encoding("x"), y: y.encoding("y") };
  const diagonal = x.ends.map((end) => ({ x: end, y: end }));
  const dots = pairs.map(([actual, predicted]) => ({ x: x.place(actual), y: y.place(predicted) }));
  const count = `${formatCount(rows.length)} of ${formatCount(fit.actual.length)} runs are drawn.`;
  return {
    name: `${fit.polynomial ? "polynomial" : "surrogate"}-${name}`,
    title: `Predicted against actual ${name}`,
    notes: [
      `Each run is predicted by a ${fit.polynomial ? "polynomial" : "fit"} that has not seen it. On the dashed line the two agree.`,
      `${fit.unseen ? "The runs cannot show all of the error. Between them it is about" : "The error is"} ${formatError(expectedError(fit))} of the standard deviation${isPoor(fit) ? ": a poor fit" : ""}.`,
      ...(rows.length < fit.actual.length ? [count] : []),
    ],
    layers: [layer(diagonal, DIAGONAL, at), layer(dots, DOT, at)],
  };
}

/** The worst fits first. */
export function surrogateCharts({ step, finding }: StepContext<SurrogateFinding>): Chart[] {
  const varying = finding.fits.filter(({ actual }) => actual.some((value) => value !== actual[0]));
  const worst = varying.sort((a, b) => b.error - a.error).slice(0, MOST_CHARTS);
  return worst.map((fit) => chartOf(fit, step.problem));
}
