import { indexesTo, thinned } from "../../numeric/indexes.js";
import type { Problem } from "../../problem/problem.js";
import { formatCount } from "../../wording/format.js";
import type { Chart, StepContext } from "../charting/chart.js";
import { parityPlot } from "../charting/plots.js";
import type { SurrogateFinding, SurrogateFit } from "./finding.js";
import { expectedError, formatError, isPoor } from "./words.js";

const MOST_CHARTS = 6;
const MOST_DRAWN = 1000;

function chartOf(fit: SurrogateFit, problem: Problem): Chart {
  const quantity = problem.quantities[fit.slot];
  const { name } = quantity;
  const rows = thinned(indexesTo(fit.actual.length), MOST_DRAWN);
  const pairs = rows.map((row) => [fit.actual[row], fit.predicted[row]]);
  const count = `${formatCount(rows.length)} of ${formatCount(fit.actual.length)} runs are drawn.`;
  return {
    name: `${fit.polynomial ? "polynomial" : "surrogate"}-${name}`,
    title: `Predicted against actual ${name}`,
    notes: [
      `Each run is predicted by a ${fit.polynomial ? "polynomial" : "fit"} that has not seen it. On the dashed line the two agree.`,
      `${fit.unseen ? "The runs cannot show all of the error. Between them it is about" : "The error is"} ${formatError(expectedError(fit))} of the standard deviation${isPoor(fit) ? ": a poor fit" : ""}.`,
      rows.length < fit.actual.length && count,
    ],
    layers: parityPlot(quantity, ["actual", "predicted"], pairs).layers,
  };
}

/** The worst fits first. */
export function surrogateCharts({ step, finding }: StepContext<SurrogateFinding>): Chart[] {
  const varying = finding.fits.filter(({ actual }) => actual.some((value) => value !== actual[0]));
  const worst = varying.sort((a, b) => b.error - a.error).slice(0, MOST_CHARTS);
  return worst.map((fit) => chartOf(fit, step.problem));
}
