import { passagesOf } from "../../findings/outcome.js";
import { comparisonPassages } from "../../findings/stack/comparison.js";
import { HEADLINES, limitLines, type Verdict } from "../../findings/verdict/grade.js";
import { verdictOf } from "../../findings/verdict/verdict.js";
import type { Problem } from "../../problem/problem.js";
import { adviceFor } from "../../results/advice.js";
import { chosenStepsPassages } from "../../results/chosen-steps.js";
import { runWarnings } from "../../results/warnings.js";
import { formatCount } from "../../wording/format.js";
import { type Content, type Html, html, list } from "../html.js";
import { cardView } from "../passage-view.js";
import type { ReportedRun } from "../reported-run.js";

const MOST_REASONS = 5;

function verdictBanner(problem: Problem, verdict: Verdict): Content {
  const { grade, checks } = verdict;
  const reasons = [...verdict.reasons, ...limitLines(problem, checks)];
  if (!grade) return reasons.length > 0 && html`<div class="alert wide">${list(reasons)}</div>`;
  const look = { met: "card", unconfirmed: "alert", failed: "banner" }[grade];
  return html`<div id="verdict" class="${look} wide" data-grade="${grade}"><strong>${HEADLINES[grade]}</strong>${reasons.length > 0 && list(reasons)}</div>`;
}

function cautionsCard({ record, summary }: ReportedRun, { reasons }: Verdict, undrawn: string[]): Content {
  // That a CSV file is cut says nothing about the design; the checker's section has it.
  const warnings = runWarnings(record).filter(
    ({ code, text }) => code !== "rows-kept" && !reasons.includes(text),
  );
  const total = formatCount(summary.evaluations);
  const invalid = summary.invalid
    .slice(0, record.status === "failed" ? 0 : MOST_REASONS)
    .map(({ reason, count }) => `${formatCount(count)} of ${total} evaluations are invalid: ${reason}.`);
  const items = [...warnings.map(({ text }) => text), ...invalid, ...undrawn];
  return items.length > 0 && html`<div class="card alert"><h2>Cautions</h2>${list(items)}</div>`;
}

/** The first screen: the verdict, and the run's last word on each topic. */
export function answerSection(run: ReportedRun, undrawn: string[]): Html {
  const { study, steps } = run.record;
  const verdict = verdictOf(steps);
  const passages = [...comparisonPassages(steps), ...steps.flatMap((step) => passagesOf(step, verdict))];
  const onTopic = passages.filter(({ topic, only }) => topic && only !== "terminal");
  const cards = [...new Map(onTopic.map((passage) => [passage.topic, passage])).values()];
  cards.sort((a, b) => Number(b.isLead ?? false) - Number(a.isLead ?? false));
  const advice = [...chosenStepsPassages(study.chosenSteps), ...adviceFor(study.problem)];
  return html`<section id="answer">${verdictBanner(study.problem, verdict)}${cards.map(cardView)}${cautionsCard(run, verdict, undrawn)}${advice.map(cardView)}</section>`;
}
