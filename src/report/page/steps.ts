import { counted } from "../../drivers/wording.js";
import { digitsFor, formatCell, formatShare } from "../../results/format.js";
import { SHOWN_LEVELS } from "../../results/shown.js";
import type { StepSummary } from "../../results/summary-types.js";
import { headerOf } from "../../results/tables.js";
import type { DrawnChart } from "../charts/draw-chart.js";
import { type Content, Html, html, table } from "../html.js";
import type { ReportedRun } from "../reported-run.js";

function statisticsTable({ statistics = {} }: StepSummary, units: Record<string, string>): Content {
  const rows = Object.entries(statistics).map(([name, { mean, sd, min, max, quantiles }]) => [
    headerOf({ name, unit: units[name] }),
    ...[mean, sd, min, ...SHOWN_LEVELS.map((level) => quantiles[level]), max].map((each) =>
      formatCell(each, "", digitsFor(each, sd, 5)),
    ),
  ]);
  const headers = ["Statistics", "mean", "sd", "min", ...SHOWN_LEVELS.map(formatShare), "max"];
  return rows.length > 0 && table("figures", headers, rows);
}

/** The charts and statistics, step by step. */
export function stepsSection({ summary }: ReportedRun, charts: DrawnChart[]): Html {
  const steps = summary.steps.map((step, index) => {
    const own = charts.filter((chart) => chart.step === index);
    const figures = own.map(({ name, svg }) => html`<figure id="chart-${name}">${new Html(svg)}</figure>`);
    const count = counted(step.evaluations, "evaluation");
    const title = summary.steps.length > 1 ? `Step ${index + 1}: ${step.driver}` : `Charts: ${step.driver}`;
    const canChoose = own.some(({ svg }) => svg.includes(' data-design="'));
    return html`<h2>${title} <small>${count}</small></h2>
${canChoose && html`<p class="note if-live">Choose a point to see that design in full.</p>`}
${own.length === 0 && html`<p class="note">This step has nothing to draw.</p>`}
<div class="charts">${figures}</div>${statisticsTable(step, summary.units)}`;
  });
  return html`<section id="charts">${steps}</section>`;
}
