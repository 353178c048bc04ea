// How one design is shown. The report's first screen, a chosen design and the what-if panel all use this.
import { cautionsOf, invalidReason } from "../engine/notes.js";
import { columnOf, type Rows } from "../engine/rows.js";
import { marginOf } from "../engine/scores.js";
import { fromSi } from "../numeric/unit-scale.js";
import { formatCell } from "../results/format.js";
import { type Cell, shownValue } from "../results/shown.js";
import { type Check, checkDesign, labelOf } from "../results/verdict/check.js";
import { isNews } from "../results/verdict/verdict.js";
import type { Constraint, Problem, Slot } from "../study/problem.js";
import { marginUnit } from "../study/problem-queries.js";
import { type Content, type Html, html, list } from "./html.js";

/** The rounded value, with the full one in its tooltip. */
export function figure(cell: Cell, unit = "", digits = 5): Html {
  return html`<data value="${String(cell)}" title="${String(cell)}">${formatCell(cell, unit, digits)}</data>`;
}

function quantityFigure(problem: Problem, slot: Slot, value: number): Html {
  return figure(shownValue(problem, slot, value), problem.quantities[slot].unit.text);
}

function goalOf(problem: Problem, slot: Slot): Content {
  const objective = problem.objectives.find((each) => each.slot === slot);
  if (!objective) return undefined;
  const goal =
    objective.goal === "target"
      ? ["target ", quantityFigure(problem, slot, objective.value)]
      : `${objective.goal}d`;
  return html` <small>${goal}</small>`;
}

/** `fresh` is the same design with its statistics taken on other samples. */
export function valuesView(problem: Problem, row: Rows, slots: Slot[], fresh?: Rows): Html {
  const entries = slots.map((slot) => {
    const { name } = problem.quantities[slot];
    const [value] = columnOf(row, slot);
    const again = fresh?.values.get(slot)?.[0] ?? value;
    const note =
      !Object.is(again, value) &&
      html`<dd class="note">on fresh samples ${quantityFigure(problem, slot, again)}</dd>`;
    return html`<div data-name="${name}"><dt>${name}${goalOf(problem, slot)}</dt><dd>${quantityFigure(problem, slot, value)}</dd>${note}</div>`;
  });
  return html`<dl class="values">${entries}</dl>`;
}

function marginView(problem: Problem, constraint: Constraint, check: Check, row: Rows, fresh?: Rows): Html {
  const { value } = marginOf(constraint, row, 0);
  const again = fresh ? marginOf(constraint, fresh, 0).value : value;
  const unit = marginUnit(problem, constraint);
  const show = (margin: number): Html =>
    figure(Number.isNaN(margin) ? null : fromSi(margin, unit), unit.text, 3);
  const note = !Object.is(again, value) && html`<dd class="note">on fresh samples ${show(again)}</dd>`;
  const label = labelOf(check);
  const look = check.grade === "unconfirmed" ? "binding" : label;
  return html`<div><dt><span class="verdict ${look}" title="${check.reason}">${label}</span> ${constraint.text}</dt><dd>${show(value)}</dd>${note}</div>`;
}

/** Undefined where there is no constraint to show. Without a run's `checks`, the row is judged by itself. */
export function marginsView(
  problem: Problem,
  row: Rows,
  fresh?: Rows,
  checks?: (Check | undefined)[],
): Html | undefined {
  if (invalidReason(row.notes, 0) !== undefined) return undefined;
  const entries = problem.constraints.flatMap((constraint, index) => {
    const check = checks?.[index] ?? checkDesign(problem, constraint, row);
    return isNews(constraint, check) ? marginView(problem, constraint, check, row, fresh) : [];
  });
  return entries.length > 0 ? html`<dl class="margins">${entries}</dl>` : undefined;
}

/** What a design gives: its outputs, margins and cautions, or why it is invalid. */
export function resultsView(problem: Problem, row: Rows, outputs: Slot[]): Html {
  const reason = invalidReason(row.notes, 0);
  if (reason !== undefined) return html`<p class="alert">Invalid: ${reason}.</p>`;
  const margins = marginsView(problem, row);
  const cautions = cautionsOf(row.notes, 0);
  return html`${margins && html`<h3>Constraint margins</h3>${margins}`}
${outputs.length > 0 && html`<h3>Outputs</h3>${valuesView(problem, row, outputs)}`}
${cautions.length > 0 && html`<div class="alert"><h3>Cautions</h3>${list(cautions)}</div>`}`;
}
