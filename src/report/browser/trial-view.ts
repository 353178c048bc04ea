import type { Rows } from "../../engine/rows.js";
import { valueEntries } from "../../findings/design/entries.js";
import { describeShareInterval, digitsFor, formatCell } from "../../findings/show/format.js";
import { asDifference, fromSi } from "../../numeric/unit-scale.js";
import type { Problem } from "../../problem/problem.js";
import { formatCount, formatShare } from "../../wording/format.js";
import { type Html, html } from "../html.js";
import { entriesView, figure, resultsView } from "../passage-view.js";
import type { AssessedTrial } from "../what-if/assess-trial.js";
import type { SampledParts, Spread } from "../what-if/sample-parts.js";
import { otherResults, type TrialState } from "../what-if/trial.js";

function spreadView(problem: Problem, spread: Spread): Html {
  const { name, unit } = problem.quantities[spread.slot];
  const digits = digitsFor(spread.mean, spread.sd);
  const show = (value: number): string => formatCell(fromSi(value, unit), "", digits);
  const sd = Number.isNaN(spread.sd) ? null : fromSi(spread.sd, asDifference(unit));
  return html`<div data-spread="${name}"><dt>${name}</dt><dd>mean ${figure(fromSi(spread.mean, unit), unit.text, digits)}</dd>
<dd class="note">sd ${formatCell(sd, "", 3)}; the middle 90 % from ${show(spread.low)} to ${show(spread.high)}</dd></div>`;
}

export function partsView(problem: Problem, parts: SampledParts): Html {
  const { yield: share, count, validCount, spreads } = parts;
  const invalid = validCount < count && `, of which ${formatCount(count - validCount)} are invalid`;
  const yieldRow =
    share &&
    html`<div class="yield"><dt>Yield</dt><dd><data value="${share.value}">${formatShare(share.value)}</data></dd>
<dd class="note">${describeShareInterval(share)}</dd></div>`;
  return html`<h3>Of ${formatCount(count)} sampled parts${invalid}</h3>
<dl>${yieldRow}${spreads.map((spread) => spreadView(problem, spread))}</dl>`;
}

/** Until it is `assessed`, the row is judged by itself. */
export function outcomeView(problem: Problem, row: Rows, assessed?: AssessedTrial): Html {
  const outputs = problem.outputs.filter((slot) => problem.quantities[slot].section !== "variables");
  const others = row.notes.codes[0] >= 0 ? otherResults(problem) : [];
  return html`${resultsView(problem, row, outputs, assessed)}
${others.length > 0 && html`<h3>Other results</h3>${entriesView(valueEntries(problem, row, others))}`}`;
}

export function designView(problem: Problem, row: Rows, isScattered: boolean): Html {
  return html`${
    isScattered &&
    html`<div class="parts" aria-busy="true"><h3>Sampling the parts…</h3></div>
<p class="note">Below is one part, with each uncertain input at its median. A statistic covers all parts.</p>`
  }
<div class="outcome">${outcomeView(problem, row)}</div>`;
}

export function mistakesView({ fields }: TrialState): Html {
  const wrong = fields.filter(({ mistake }) => mistake !== undefined).map(({ field }) => field.name);
  return html`<p class="alert">There are no results until you correct or undo ${wrong.join(" and ")}.</p>`;
}
