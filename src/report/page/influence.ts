import type { Measure } from "../../drivers/outcome.js";
import { formatCell } from "../../results/format.js";
import { shareSentences } from "../../results/influence-wording.js";
import type { SensitivityRow } from "../../results/summary-types.js";
import { type Content, html } from "../html.js";
import { leadingOutputs, type ReportedRun } from "../reported-run.js";

/** The most telling first. */
const MEASURES: [Measure, string][] = [
  ["total", "total Sobol index"],
  ["muStar", "Morris μ*"],
  ["spearman", "rank correlation"],
  ["swing", "swing"],
  ["elasticity", "elasticity"],
];
const MOST_OUTPUTS = 2;
const MOST_INPUTS = 4;

function sizeOf({ value }: SensitivityRow): number {
  return Math.abs(value ?? 0);
}

function rankingView(rows: SensitivityRow[], unit: string): Content {
  const ranked = rows.toSorted((a, b) => sizeOf(b) - sizeOf(a)).slice(0, MOST_INPUTS);
  const entries = ranked.map((row) => {
    const width = Math.round((100 * sizeOf(row)) / sizeOf(ranked[0]));
    const bar = html`<span class="bar"><span style="width:${Number.isNaN(width) ? 100 : width}%"></span></span>`;
    return html`<div><dt>${row.input}</dt><dd>${bar}<span>${formatCell(row.value, unit, unit ? 3 : 2)}</span></dd></div>`;
  });
  return html`<dl class="ranking">${entries}</dl>`;
}

/** The inputs that matter most, by the best measure that the run took. */
export function influenceCard({ record, summary }: ReportedRun): Content {
  const { problem } = record.study;
  const steps = summary.steps.toReversed().map((step) => step.sensitivity ?? []);
  // An effect whose interval covers 0 may be noise.
  const isClear = ({ value, low, high }: SensitivityRow): boolean =>
    (low ?? value ?? 0) * (high ?? value ?? 0) > 0;
  const rankings = leadingOutputs(problem).flatMap((slot) => {
    const { name, unit } = problem.quantities[slot];
    const ofOutput = steps.map((step) => step.filter((row) => row.output === name));
    const wordingOf = (rows: SensitivityRow[]): Content => {
      const isItselfAnInput = rows.some((row) => row.input === name);
      const sentences = isItselfAnInput ? [] : shareSentences(rows);
      return sentences.length > 0 && html`<p class="note">${sentences.join(" ")}</p>`;
    };
    for (const [measure, title] of MEASURES) {
      const matches = (row: SensitivityRow): boolean => row.measure === measure && isClear(row);
      const rows = ofOutput.find((step) => step.some(matches));
      if (!rows) continue;
      const unitText = measure === "muStar" || measure === "swing" ? unit.text : "";
      return html`<h3>For ${name} <small>${title}</small></h3>${rankingView(rows.filter(matches), unitText)}${wordingOf(rows)}`;
    }
    const wording = ofOutput.map(wordingOf).find(Boolean);
    return wording ? html`<h3>For ${name}</h3>${wording}` : [];
  });
  return (
    rankings.length > 0 &&
    html`<div class="card"><h2>What matters most</h2>${rankings.slice(0, MOST_OUTPUTS)}</div>`
  );
}
