// Sets the findings' passages as HTML.

import { cautionsOf, invalidReason } from "../engine/notes.js";
import type { Rows } from "../engine/rows.js";
import { marginEntries, valueEntries } from "../findings/design/entries.js";
import type { Cell } from "../findings/show/cells.js";
import { formatCell } from "../findings/show/format.js";
import type { Entry, Passage, Phrase } from "../findings/show/passage.js";
import type { Verdict } from "../findings/verdict/grade.js";
import { type Check, checkLabel } from "../findings/verdict/grade.js";
import type { Problem, Slot } from "../problem/problem.js";
import { type Content, type Html, html, list, table, textRows } from "./html.js";

/** A card with more entries than this takes the page's whole width. */
const MOST_IN_NARROW_CARD = 14;

/** The rounded value, with the full one in its tooltip. */
export function figure(cell: Cell, unit = "", digits = 5): Html {
  return html`<data value="${String(cell)}" title="${String(cell)}">${formatCell(cell, unit, digits)}</data>`;
}

function phraseView(phrase: Phrase): Content {
  return phrase.map((part) => (typeof part === "string" ? part : figure(part.cell, part.unit, part.digits)));
}

function checkView(check: Check): Html {
  const label = checkLabel(check);
  const look = check.grade === "unconfirmed" ? "binding" : label;
  return html`<span class="verdict ${look}" title="${check.reason}">${label}</span> `;
}

function entryView({ term, value, role, remark, check, isChosen, bar }: Entry): Html {
  const barView =
    bar !== undefined && html`<span class="bar"><span style="width:${Math.round(100 * bar)}%"></span></span>`;
  return html`<div data-name="${term}" class="${isChosen && "chosen-values"}"><dt>${check && checkView(check)}${term}${role && html` <small>${phraseView(role)}</small>`}</dt>
<dd>${barView}<span>${phraseView(value)}</span></dd>${remark && html`<dd class="note">${phraseView(remark)}</dd>`}</div>`;
}

export function entriesView(entries: Entry[]): Content {
  if (entries.length === 0) return undefined;
  const plain = entries[0].bar === undefined ? "values" : "ranking";
  return html`<dl class="${entries[0].check ? "margins" : plain}">${entries.map(entryView)}</dl>`;
}

function bodyView({
  headline,
  note,
  entries = [],
  lines = [],
  table: [header, ...rows] = [],
}: Passage): Html {
  return html`${headline && html`<p class="headline">${headline}</p>`}${note && html`<p class="note">${note}</p>`}
${entriesView(entries)}${lines.map((line) => html`<p>${line}</p>`)}${header && table("figures", header, textRows(rows))}`;
}

export function passageView(passage: Passage): Html {
  return html`<h3>${passage.heading}</h3>${bodyView(passage)}`;
}

export function cardView(passage: Passage): Html {
  const { heading, entries = [], table, isLead } = passage;
  const longestTerm = entries.reduce((longest, { term }) => Math.max(longest, term.length), 0);
  const isWide = entries.length > MOST_IN_NARROW_CARD || table !== undefined;
  return html`<div class="card ${isLead && "lead"} ${isWide && "wide"}" style="--column: ${longestTerm + 14}ch"><h2>${heading}</h2>${bodyView(passage)}</div>`;
}

/** What a design gives: its outputs, margins and cautions, or why it is invalid. */
export function resultsView(
  problem: Problem,
  row: Rows,
  outputs: Slot[],
  assessed?: { row: Rows; checks: Verdict["checks"] },
): Html {
  const reason = invalidReason(row.notes, 0);
  if (reason !== undefined) return html`<p class="alert">Invalid: ${reason}.</p>`;
  const passages = [
    { heading: "Constraints", entries: marginEntries(problem, row, assessed?.checks) },
    { heading: "Outputs", entries: valueEntries(problem, row, outputs, { recheck: assessed }) },
  ];
  const cautions = cautionsOf(row.notes, 0);
  return html`${passages.filter(({ entries }) => entries.length > 0).map(passageView)}
${cautions.length > 0 && html`<div class="alert"><h3>Cautions</h3>${list(cautions)}</div>`}`;
}
