import { invalidReason } from "../../engine/notes.js";
import { columnOf, type Rows, takeRows } from "../../engine/rows.js";
import { violationsOf } from "../../engine/scores.js";
import type { DesignStore } from "../../findings/charting/design-store.js";
import type { StepRecord } from "../../findings/outcome.js";
import { type Cell, describingSlots } from "../../findings/show/cells.js";
import { type Column, quantityColumns } from "../../findings/show/columns.js";
import { formatCell } from "../../findings/show/format.js";
import { leadingOutputs } from "../../findings/show/leading-outputs.js";
import { indexesTo, thinned } from "../../numeric/indexes.js";
import { positionOf, type Variable, variablesOf } from "../../problem/domain.js";
import type { RunRecord } from "../../results/run-record.js";
import { formatCount, formatShare } from "../../wording/format.js";
import { breakable, type Html, html, table } from "../html.js";
import { designsOf, listedInputs } from "../reported-run.js";
import { fitColumns } from "./fit-columns.js";

const MOST_ROWS = 500;
const MOST_RUNNERS_UP = 20;
/** Designs that are closer than this share of each variable's range are the same to an engineer. */
const ALIKE = 0.02;
const MOST_CELLS = 8000;
const MOST_COLUMNS = 14;
const MOST_LABELS = 2;
/** The style sheet cuts a printed table here. */
const PRINTED_ROWS = 40;

interface Listing {
  title: string;
  note: string;
  rows: Rows;
  indexes: number[];
}

function bestIndex(rows: Rows, best?: Rows): number {
  const isBest = (row: number): boolean =>
    [...(best?.values ?? [])].every(([slot, [value]]) => Object.is(rows.values.get(slot)?.[row], value));
  return best ? indexesTo(rows.count).findIndex(isBest) : -1;
}

function frontListing(front: Rows, best: Rows | undefined, most: number): Listing {
  const spread = new Set([...thinned(indexesTo(front.count), most), Math.max(0, bestIndex(front, best))]);
  const indexes = [...spread].sort((a, b) => a - b);
  const share = indexes.length < front.count ? `An even spread of ${indexes.length} of the ` : "";
  const note = `${share}${formatCount(front.count)} feasible designs that no other beats in every objective; pareto.csv has them all.`;
  return { title: "Pareto front", note, rows: front, indexes };
}

/** A search over continuous variables ends with many designs that hardly differ; this keeps the best of each cluster. */
function unlike(variables: Variable[], designs: Rows, candidates: number[]): number[] {
  const gauges = variables.map(({ slot, domain }) => {
    const values = columnOf(designs, slot);
    if (domain.kind !== "continuous") return { column: values, least: 0 };
    return { column: values.map((value) => positionOf(domain, value)), least: ALIKE };
  });
  const differ = (a: number, b: number): boolean =>
    gauges.some(({ column, least }) => Math.abs(column[a] - column[b]) > least);
  const listed: number[] = [];
  for (const row of candidates) {
    if (listed.length < MOST_RUNNERS_UP && listed.every((other) => differ(row, other))) listed.push(row);
  }
  return listed;
}

function searchListing(step: StepRecord, designs: Rows, most: number): Listing {
  const violations = violationsOf(step.problem, designs);
  const viable = indexesTo(designs.count).filter((row) => violations[row] === 0);
  const isMixed = viable.length === 0;
  const candidates = isMixed ? indexesTo(designs.count) : viable;
  const listing = { title: isMixed ? "Nearest designs, none feasible" : "Viable designs", rows: designs };
  const variables = variablesOf(step.problem);
  if (designsOf(step).history && variables.some(({ domain }) => domain.kind === "continuous")) {
    const note = `The best that differ by over ${formatShare(ALIKE)} of some variable's range, best first; designs.csv has more.`;
    return { ...listing, note, indexes: unlike(variables, designs, candidates) };
  }
  const indexes = candidates.slice(0, most);
  const total = isMixed ? step.evaluations : (designsOf(step).feasibleCount ?? viable.length);
  const count =
    total > indexes.length ? `The best ${indexes.length} of ${formatCount(total)}` : `All ${total}`;
  return { ...listing, note: `${count}, best first.`, indexes };
}

function listingOf(step: StepRecord, most: number): Listing | undefined {
  const { front, designs, best, calibration, tableRows } = designsOf(step);
  if (front && front.count > 0) return frontListing(front, best, most);
  if (!designs || designs.count < 2) return undefined;
  if (step.isSearch && !calibration && !tableRows?.isCheck) return searchListing(step, designs, most);
  const indexes = indexesTo(Math.min(most, designs.count));
  const isCut = indexes.length < (calibration ? designs.count : step.evaluations);
  return {
    title: calibration ? "Measurements, with the fitted model" : "Designs",
    note: isCut ? `The first ${indexes.length}; designs.csv has the kept rows.` : `All ${indexes.length}.`,
    rows: designs,
    indexes,
  };
}

function columnsOf(step: StepRecord, { rows, indexes }: Listing): Column[] {
  const { problem } = step;
  const { designs, extraColumns = [] } = designsOf(step);
  const all = describingSlots(problem, listedInputs(step));
  const foremost = [...problem.objectives.map(({ slot }) => slot), ...leadingOutputs(problem).slice(0, 4)];
  const kept = [...new Set([...foremost, ...all])].slice(0, MOST_COLUMNS);
  const listed = takeRows(rows, indexes);
  const fit = fitColumns(step, indexes);
  // The measured values are passed through as "given …" too; here they stand beside their residuals.
  const isMeasured = (header: string): boolean => fit.size > 0 && header.startsWith("given ");
  const extras = rows === designs ? extraColumns : [];
  const labels = extras.filter(({ header }) => !isMeasured(header)).slice(0, MOST_LABELS);
  const verdicts = [...violationsOf(problem, listed)].map((violation, row) => {
    if (invalidReason(listed.notes, row) !== undefined) return "invalid";
    return violation === 0 ? "yes" : "no";
  });
  return [
    ...labels.map(({ header, cells }) => ({
      name: header,
      unit: "",
      cells: indexes.map((row) => cells[row]),
    })),
    ...all
      .filter((slot) => kept.includes(slot) || fit.has(slot))
      .flatMap((slot) => [...quantityColumns(problem, listed, [slot]), ...(fit.get(slot) ?? [])]),
    ...(verdicts.some((verdict) => verdict !== "yes")
      ? [{ name: "feasible", unit: "", cells: verdicts }]
      : []),
  ];
}

function cellView(cell: Cell): Html {
  const text = cell === null ? "" : formatCell(cell);
  // Sorting needs the digits that rounding hides.
  return typeof cell === "number" && text !== String(cell)
    ? html`<td data-value="${cell}">${text}</td>`
    : html`<td>${text}</td>`;
}

function tableView(step: StepRecord, listing: Listing, store: DesignStore, place: string): Html {
  const { title, note, rows, indexes } = listing;
  const columns = columnsOf(step, listing);
  const best = step.isSearch && !designsOf(step).calibration ? bestIndex(rows, designsOf(step).best) : -1;
  const body = indexes.map((row, position) => {
    const id = store.idOf(rows, row, listedInputs(step));
    const attributes = html`${id !== undefined && html` data-design="${id}"`}${row === best && html` class="best"`}`;
    return html`<tr${attributes}>${columns.map(({ cells }) => cellView(cells[position]))}</tr>\n`;
  });
  const headers = columns.map(
    ({ name, unit }) => html`${breakable(name)}${unit && html` <small>[${unit}]</small>`}`,
  );
  const quantityCount = describingSlots(step.problem, listedInputs(step)).length;
  return html`<h2>${title} <small>${place}</small></h2>
<p class="note">${note} ${best >= 0 && "The design of the first screen is in bold."}
${quantityCount > MOST_COLUMNS && `Only ${MOST_COLUMNS} of ${quantityCount} quantities are listed.`}
<span class="if-live">Sort by a heading; choose a row to see that design in full.</span>
${indexes.length > PRINTED_ROWS && html`<span class="if-printed">Only the first ${PRINTED_ROWS} rows are printed.</span>`}</p>
${table("designs figures", headers, body)}`;
}

/** For each step that has designs: its front, or else its viable designs. */
export function designTables({ steps }: RunRecord, store: DesignStore): Html[] {
  return steps.flatMap((step, index) => {
    const columnCount = Math.max(MOST_COLUMNS, describingSlots(step.problem, listedInputs(step)).length);
    const listing = listingOf(step, Math.max(20, Math.min(MOST_ROWS, Math.floor(MOST_CELLS / columnCount))));
    const place = steps.length > 1 ? `step ${index + 1}, ${step.driver}` : "";
    return listing ? [tableView(step, listing, store, place)] : [];
  });
}
