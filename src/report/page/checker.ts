import { hasStatistics } from "../../problem/queries.js";
import { VERSION } from "../../results/version.js";
import { runWarnings } from "../../results/warnings.js";
import type { LoadedModel } from "../../study/study-files.js";
import { formatCount } from "../../wording/format.js";
import { type Content, type Html, html, list, table, textRows } from "../html.js";
import type { ReportedRun } from "../reported-run.js";
import { inputRows } from "./inputs.js";

function modelView({ declaration, source }: LoadedModel): Html {
  const { name, summary, departures = [] } = declaration;
  const origin = source.kind === "module" ? `module ${source.path.split(/[/\\]/).at(-1)}` : source.kind;
  return html`<h4>${name} <small>${origin}</small></h4><p>${summary}</p>
${declaration.source && html`<p>Source: ${declaration.source}</p>`}
${departures.length > 0 && html`<p>Departures from the source:</p>${list([...departures])}`}`;
}

function runRows({ record, summary, version }: ReportedRun): Content[][] {
  const { overrides, problem } = record.study;
  const drawnBy = VERSION === version ? "" : `; this page was drawn by ${VERSION}`;
  return [
    ["Status", summary.status],
    [
      "Steps",
      summary.steps.map((step) => `${step.driver} (${formatCount(step.evaluations)} evaluated)`).join(", "),
    ],
    ["Seed", summary.seed],
    ...(hasStatistics(problem) ? [["Samples behind each statistic", formatCount(problem.innerSamples)]] : []),
    ...overrides.map(([name, value]) => ["Set for this run", `${name} = ${value}`]),
    ...runWarnings(record).flatMap(({ code, text }) => (code === "rows-kept" ? [["Rows kept", text]] : [])),
    ["Version", `tribopt ${version}${drawnBy}`],
  ];
}

/** All that someone needs to check the run, or to repeat it. */
export async function checkerSection(run: ReportedRun): Promise<Html> {
  const { study } = run.record;
  const models = new Map(study.models.map((model) => [modelView(model).markup, modelView(model)]));
  return html`<section id="checker"><h2>For the checker</h2>
<h3>Inputs</h3>${table("prose", ["Name", "Value", "From", "Meaning"], textRows(await inputRows(run.record)))}
${models.size > 0 && html`<h3>Models</h3>${[...models.values()]}`}
<h3>Study</h3><pre>${study.text.trimEnd()}</pre>
<h3>Run</h3><dl class="facts">${runRows(run).map(([term, fact]) => html`<dt>${term}</dt><dd>${fact}</dd>`)}</dl></section>`;
}
