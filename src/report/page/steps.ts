import { passagesOf } from "../../findings/outcome.js";
import { verdictAt } from "../../findings/verdict/verdict.js";
import { counted } from "../../wording/format.js";
import type { DrawnChart } from "../draw-chart.js";
import { Html, html } from "../html.js";
import { passageView } from "../passage-view.js";
import type { ReportedRun } from "../reported-run.js";

/** The charts and statistics, step by step. */
export function stepsSection({ record }: ReportedRun, charts: DrawnChart[]): Html {
  const steps = record.steps.map((step, index) => {
    const own = charts.filter((chart) => chart.step === index);
    const figures = own.map(({ name, svg }) => html`<figure id="chart-${name}">${new Html(svg)}</figure>`);
    const count = counted(step.evaluations, "evaluation");
    const title = record.steps.length > 1 ? `Step ${index + 1}: ${step.driver}` : `Charts: ${step.driver}`;
    const passages = passagesOf(step, verdictAt(record.steps, index)).filter(
      ({ topic, only }) => !topic && only !== "terminal",
    );
    const canChoose = own.some(({ svg }) => svg.includes(' data-design="'));
    return html`<h2>${title} <small>${count}</small></h2>
${canChoose && html`<p class="note if-live">Choose a point to see that design in full.</p>`}
${own.length === 0 && html`<p class="note">This step has nothing to draw.</p>`}
<div class="charts">${figures}</div>${passages.map(passageView)}`;
  });
  return html`<section id="charts">${steps}</section>`;
}
