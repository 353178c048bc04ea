import { formatCount } from "../../drivers/wording.js";
import type { Rows } from "../../engine/rows.js";
import { digitsFor, formatCell, formatResidual, formatShare } from "../../results/format.js";
import type { StepRecord } from "../../results/run-record.js";
import type { Interval, Summary } from "../../results/summary-types.js";
import { hasTellingYield, type Verdict, verdictOf } from "../../results/verdict/verdict.js";
import { designHeading, designOrigin, HEADLINES } from "../../results/verdict/words.js";
import { figure, marginsView, valuesView } from "../design-view.js";
import { type Content, type Html, html, list } from "../html.js";
import { inputsOf, leadingOutputs, type ReportedRun } from "../reported-run.js";
import { influenceCard } from "./influence.js";

const MOST_SCATTERED = 5;
const MOST_REASONS = 5;
/** A design with more values than this takes the page's whole width. */
const MOST_IN_NARROW_CARD = 14;

function verdictBanner({ grade, reasons }: Verdict): Content {
  if (!grade) return undefined;
  const look = { met: "card", unconfirmed: "alert", failed: "banner" }[grade];
  return html`<div id="verdict" class="${look} wide" data-grade="${grade}"><strong>${HEADLINES[grade]}</strong>${reasons.length > 0 && list(reasons)}</div>`;
}

function designCards(step: StepRecord, best: Rows, verdict: Verdict): Content {
  const { problem, outcome } = step;
  const inputs = inputsOf(step);
  const outputs = problem.outputs.filter((slot) => !inputs.includes(slot));
  const fresh = outcome.recheck?.row;
  const margins = marginsView(problem, best, fresh, verdict.checks);
  const origin = designOrigin(step);
  const otherCells = (outcome.tableRows?.best?.otherCells ?? []).map(
    ([header, cell]) => html`<div><dt>${header}</dt><dd>${cell}</dd></div>`,
  );
  const isWide = inputs.length + outputs.length > MOST_IN_NARROW_CARD;
  const longestName = Math.max(
    ...[...inputs, ...outputs].map((slot) => problem.quantities[slot].name.length),
  );
  return [
    html`<div class="card lead ${isWide && "wide"}" style="--column: ${longestName + 14}ch"><h2>${designHeading(step, verdict.grade)}</h2>
${origin && html`<p class="note">It is ${origin}.</p>`}
<div class="chosen-values">${valuesView(problem, best, inputs)}</div>${valuesView(problem, best, outputs, fresh)}${otherCells.length > 0 && html`<dl class="values">${otherCells}</dl>`}</div>`,
    margins &&
      html`<div class="card"><h2>Constraint margins</h2>${margins}
<p class="note">The room left to each limit. Binding: less than 1&nbsp;% of it.</p></div>`,
  ];
}

function share(value: number | null): string {
  return formatShare(value ?? Number.NaN);
}

function shareInterval({ low, high }: Interval): string {
  return `95 % interval ${share(low)} to ${share(high)}`;
}

function yieldCard({ record, summary }: ReportedRun): Content {
  const step = record.steps.findLast(({ outcome }) => outcome.yield);
  if (!summary.yield || !step || !hasTellingYield(step)) return undefined;
  const rates = (summary.constraints ?? []).map(
    ({ text, passRate }) => passRate && html`<div><dt>${text}</dt><dd>${share(passRate.value)}</dd></div>`,
  );
  return html`<div class="card"><h2>Yield</h2><p class="headline">${share(summary.yield.value)}</p>
<p class="note">of the parts are valid and pass every constraint, or the condition behind its statistic (${shareInterval(summary.yield)}).</p>
<dl class="margins">${rates}</dl></div>`;
}

function scatterCard({ record, summary }: ReportedRun): Content {
  const { problem } = record.study;
  const entries = leadingOutputs(problem).flatMap((slot) => {
    const { name, unit, type } = problem.quantities[slot];
    const statistics = summary.statistics?.[name];
    if (!statistics || statistics.min === statistics.max || type !== "number") return [];
    const [low, median, high] = [0.05, 0.5, 0.95].map((level) => statistics.quantiles[level]);
    const digits = digitsFor(median, statistics.sd);
    const range = `${formatCell(low, "", digits)} to ${formatCell(high, unit.text, digits)}`;
    return html`<div><dt>${name}</dt><dd>${figure(median, unit.text, digits)}</dd><dd class="note">${range}</dd></div>`;
  });
  if (entries.length === 0) return undefined;
  return html`<div class="card"><h2>Scatter</h2><dl class="values">${entries.slice(0, MOST_SCATTERED)}</dl>
<p class="note">The median, and the range that holds the middle 90 % of the valid samples.</p></div>`;
}

function calibrationCard({ record, summary: { calibration, units } }: ReportedRun): Content {
  const fit = record.steps.findLast(({ outcome }) => outcome.calibration)?.outcome.calibration;
  if (!calibration || !fit) return undefined;
  const entries = Object.entries(calibration.fitted).map(([name, { value, low, high }]) => {
    const range = low === null ? "undefined" : `${formatCell(low, "", 4)} to ${formatCell(high, "", 4)}`;
    return html`<div><dt>${name}</dt><dd>${figure(value, units[name])}</dd><dd class="note">${range}</dd></div>`;
  });
  const residual = (size: number): string => formatResidual(record.study.problem, fit, size);
  return html`<div class="card lead"><h2>Fitted values</h2><dl class="values">${entries}</dl>
<p class="note">With 95&nbsp;% intervals. Over ${formatCount(fit.points.length)} measurements the root mean square residual is
${residual(fit.rmse)}, and the largest ${residual(fit.maxResidual)}.</p></div>`;
}

/** Where nothing is chosen, the answer is the table. */
function sweepCard({ record }: ReportedRun, { designStep }: Verdict): Content {
  const step = record.steps.findLast(({ outcome }) => outcome.designs);
  if (!step || step.status === "failed" || step === designStep || step.outcome.calibration) return undefined;
  const { evaluations, outcome, problem } = step;
  const feasible = outcome.feasibleCount;
  const verdict = problem.constraints.length > 0 ? "meet every constraint" : "are valid";
  return html`<div class="card lead"><h2>${outcome.tableRows ? "Rows" : "Designs"} evaluated</h2><p class="headline">${formatCount(evaluations)}</p>
<p class="note">${feasible !== undefined && `${formatCount(feasible)} ${verdict}. `}${
    problem.objectives.length === 0 && "The study has no objective, so none is recommended. "
  }They are listed under <a href="#designs">Designs</a>.</p></div>`;
}

function cautionsCard({ warnings, invalid, evaluations }: Summary, undrawn: string[]): Content {
  const reasons = invalid
    .filter(({ reason }) => !warnings.some((warning) => warning.includes(reason)))
    .slice(0, MOST_REASONS)
    .map(
      ({ reason, count }) =>
        `${formatCount(count)} of ${formatCount(evaluations)} evaluations are invalid: ${reason}.`,
    );
  // That a CSV file is cut says nothing about the design; the checker's section has it.
  const bearing = warnings.filter((warning) => !isAboutKeptRows(warning));
  const items = [
    ...bearing.map((warning) => warning.replace(/^Caution: /, "Model: ")),
    ...reasons,
    ...undrawn,
  ];
  return items.length > 0 && html`<div class="card alert"><h2>Cautions</h2>${list(items)}</div>`;
}

export function isAboutKeptRows(warning: string): boolean {
  return /^\w+\.csv is cut to /.test(warning);
}

/** The first screen. */
export function answerSection(run: ReportedRun, undrawn: string[]): Html {
  const verdict = verdictOf(run.record.steps);
  const step = verdict.designStep;
  const best = step?.outcome.best;
  return html`<section id="answer">${verdictBanner(verdict)}
${calibrationCard(run)}${step && best && designCards(step, best, verdict)}${sweepCard(run, verdict)}
${yieldCard(run)}${!best && scatterCard(run)}${influenceCard(run)}${cautionsCard(run.summary, undrawn)}</section>`;
}
