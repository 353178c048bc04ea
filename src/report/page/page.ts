import type { DesignStore } from "../../findings/charting/design-store.js";
import type { ModelCall, Problem } from "../../problem/problem.js";
import { slotsOfKind } from "../../problem/queries.js";
import { storedProblem } from "../../problem/schema.js";
import { toTaggedJson } from "../../results/stored/tagged-json.js";
import { foreignCalls } from "../calculator.js";
import type { DrawnChart } from "../draw-chart.js";
import { Html, html } from "../html.js";
import { PAGE_DATA_ID, type PageData } from "../page-data.js";
import type { Pin } from "../pins.js";
import { finalProblem, type ReportedRun } from "../reported-run.js";
import { whatIfSetup } from "../what-if/setup.js";
import { answerSection } from "./answer.js";
import { answerPin } from "./answer-pin.js";
import { checkerSection } from "./checker.js";
import { stepsSection } from "./steps.js";
import { STYLE } from "./style.js";

/** What the build makes for every report. */
export interface PageAssets {
  script: string;
  /** Its SHA-256, in base 64. */
  scriptDigest: string;
  notices: string;
}

export interface PageParts {
  charts: DrawnChart[];
  tables: Html[];
  store: DesignStore;
  /** What could not be drawn. */
  warnings: string[];
}

function describeForeign({ label, source }: ModelCall): string {
  if (source.kind === "built-in") return `${label} is a model that this version of tribopt does not have`;
  return `${label} is ${source.kind === "program" ? "an external program" : "a module of your own"}`;
}

function whatIfSection(problem: Problem): Html {
  const foreign = foreignCalls(problem);
  if (foreign.length > 0) {
    return html`<section id="what-if"><h2>What if</h2><p>What-if is not available for this study:
${[...new Set(foreign.map(describeForeign))].join(", and ")}, and this page carries only the built-in models and tables.
To try another value, run the study with <code>--set name=value</code>.</p></section>`;
  }
  const isScattered = slotsOfKind(problem, "uncertain").length > 0;
  return html`<section id="what-if"><h2 tabindex="-1">What if</h2>
<noscript><p>What-if needs scripts, which are turned off.</p></noscript>
<p class="note if-live">Move an input, or type a value, with any unit. The page computes with the same code as the command; the
results above stay as they are.${isScattered && " An uncertain input's value is its median, and its distribution moves with it."}</p>
<div id="what-if-panel"></div></section>`;
}

function dataOf({ record }: ReportedRun, { layouts, designs }: DesignStore, answer?: Pin): Html {
  // As a record gives it back, so that the page is the same whether it is drawn now or later.
  const problem = storedProblem.parse(finalProblem(record));
  const data: PageData =
    foreignCalls(problem).length > 0
      ? // The calls hold paths of this machine, which have no place in a page that is mailed.
        { problem: { ...problem, calls: [] }, layouts, designs, answer }
      : { problem, layouts, designs, answer, whatIf: whatIfSetup(record) };
  return new Html(toTaggedJson(data).replaceAll("<", "\\u003c"));
}

/** Nothing may be fetched, and no script but the page's own may run. The engine compiles its loops, which counts as eval. */
function policyFor(digest: string): string {
  return `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${digest}' 'unsafe-eval'`;
}

export async function pageOf(
  run: ReportedRun,
  { charts, tables, store, warnings }: PageParts,
  { script, scriptDigest, notices }: PageAssets,
): Promise<string> {
  const { name, description, problem } = run.record.study;
  const answer = answerPin(run);
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policyFor(scriptDigest)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${name} · tribopt</title>
<style>${new Html(STYLE)}</style>
</head>
<body>
<header>
<h1>${name}</h1>
${description && html`<p class="question">${description.trim()}</p>`}
<nav><a href="#charts">Charts</a>${tables.length > 0 && html`<a href="#designs">Designs</a>`}<a href="#what-if">What if</a><a class="if-live" href="#compare">Compare</a><a href="#checker">For the checker</a>
${answer && html`<button class="if-live" name="pin-answer">Pin this answer</button>`}</nav>
</header>
<main>
${answerSection(run, warnings)}
${stepsSection(run, charts)}
${tables.length > 0 && html`<section id="designs">${tables}</section>`}
${whatIfSection(problem)}
<section id="compare" class="if-live"><h2>Compare</h2><div id="comparison"></div></section>
${await checkerSection(run)}
</main>
<aside id="chosen-design" aria-live="polite" hidden></aside>
<footer><details><summary>Licences of the code in this page</summary><pre>${notices}</pre></details></footer>
<script type="application/json" id="${PAGE_DATA_ID}">${dataOf(run, store, answer)}</script>
<script>${new Html(script)}</script>
</body>
</html>
`.markup;
}
