import writeExcelFile, { type Cell as SheetCell, type SheetData } from "write-excel-file/node";
import { QUANTILE_LEVELS } from "../drivers/outcome.js";
import { marginOf } from "../engine/scores.js";
import { fromSi } from "../numeric/unit-scale.js";
import { marginUnit } from "../study/problem-queries.js";
import type { RunRecord, StepRecord } from "./run-record.js";
import type { Cell } from "./shown.js";
import type { Interval, Summary } from "./summary-types.js";
import { type Column, headerOf, type Table } from "./tables.js";
import { labelOf } from "./verdict/check.js";
import { hasTellingYield, isNews, type Verdict, verdictOf } from "./verdict/verdict.js";
import { designHeading, HEADLINES } from "./verdict/words.js";

/** The most that Excel takes. */
const LIMITS = { columns: 16_384, characters: 32_767 };
/** A sheet takes about a second for each 100,000 cells. Of samples, and of a search's ranked designs, so many are enough. */
const MOST_CELLS = { ranked: 100_000, other: 1_000_000 };
const INTERVAL_HEADERS = ["95 % low", "95 % high"];

/** A text is stored as text, and so is never run as a formula. A sheet has no infinity, which is spelt out. */
function sheetCell(cell: Cell | undefined): SheetCell {
  if (typeof cell === "string") return cell.slice(0, LIMITS.characters);
  return typeof cell === "number" && !Number.isFinite(cell) ? String(cell) : (cell ?? null);
}

function headerRow(headers: string[]): SheetCell[] {
  return headers.map((value) => ({ value, type: String, fontWeight: "bold" }));
}

function block(headers: string[], rows: (Cell | undefined)[][]): SheetData {
  return rows.length > 0 ? [headerRow(headers), ...rows.map((row) => row.map(sheetCell)), []] : [];
}

function figuresOf(interval?: Interval): Cell[] {
  return interval ? [interval.value, interval.low, interval.high] : [];
}

function verdictRows({ problem }: StepRecord, { grade, reasons, checks, designStep }: Verdict): SheetData {
  const best = designStep?.outcome.best;
  const constraints = problem.constraints.flatMap((constraint, index) => {
    const check = checks[index];
    if (!isNews(constraint, check)) return [];
    const unit = marginUnit(problem, constraint);
    const margin = best && [fromSi(marginOf(constraint, best, 0).value, unit), unit.text];
    return [[constraint.text, labelOf(check), ...(margin ?? [])]];
  });
  const news = grade ? [HEADLINES[grade], ...reasons] : [];
  return [
    ...block(
      ["Verdict"],
      news.map((line) => [line]),
    ),
    ...block(["Check", "verdict", "margin", "in the limit's unit"], constraints),
  ];
}

function summaryRows({ steps }: RunRecord, summary: Summary, notes: string[]): SheetData {
  const verdict = verdictOf(steps);
  const heading = verdict.designStep ? designHeading(verdict.designStep, verdict.grade) : "Values";
  const bestRow = summary.bestRow && [
    ["line of the table", summary.bestRow.line],
    ...Object.entries(summary.bestRow.columns),
  ];
  const hasYield = steps.some(hasTellingYield);
  const named = (name: string): string => headerOf({ name, unit: summary.units[name] ?? "" });
  const { best = {}, constraints = [], statistics = {}, calibration } = summary;
  const fit = Object.entries(calibration?.fitted ?? {}).map(([name, each]) => [
    named(name),
    ...figuresOf(each),
  ]);
  if (calibration) fit.push(["rmse", calibration.rmse], ["maxResidual", calibration.maxResidual]);
  const run = (["study", "status", "seed", "evaluations"] as const).map((key) => [key, summary[key]]);
  return [
    ...verdictRows(steps[0], verdict),
    ...block(["Run"], run),
    ...block(
      [heading, "value"],
      [...Object.entries(best).map(([name, value]) => [named(name), value]), ...(bestRow ?? [])],
    ),
    ...block(
      ["Constraint", "margin", "unit", "pass rate", ...INTERVAL_HEADERS],
      constraints.map(({ text, margin, unit, passRate }) => [text, margin, unit, ...figuresOf(passRate)]),
    ),
    ...block(
      ["Yield", "value", ...INTERVAL_HEADERS],
      hasYield ? [["yield", ...figuresOf(summary.yield)]] : [],
    ),
    ...block(
      ["Statistics", "mean", "sd", "min", "max", ...QUANTILE_LEVELS.map((level) => `quantile ${level}`)],
      Object.entries(statistics).map(([name, { mean, sd, min, max, quantiles }]) => [
        named(name),
        ...[mean, sd, min, max],
        ...QUANTILE_LEVELS.map((level) => quantiles[level]),
      ]),
    ),
    ...block(["Calibration", "value", ...INTERVAL_HEADERS], fit),
    ...block(
      ["Invalid", "count"],
      summary.invalid.map(({ reason, count }) => [reason, count]),
    ),
    ...block(
      ["Warnings"],
      [...summary.warnings, ...notes].map((warning) => [warning]),
    ),
  ];
}

/** Some measures are in their output's unit, which the CSV file leaves to the summary. */
function withMeasureUnits(columns: Column[], units: Summary["units"]): Column[] {
  const cellsOf = (name: string): Cell[] => columns.find((column) => column.name === name)?.cells ?? [];
  const measures = cellsOf("measure");
  const cells = cellsOf("output").map((output, row) =>
    ["muStar", "sigma", "swing"].includes(String(measures[row])) ? units[String(output)] : null,
  );
  return [...columns, { name: "unit", unit: "", cells }];
}

/** The sheets: the summary, and one for each CSV file. */
export function workbookOf(record: RunRecord, summary: Summary, tables: Table[]): Promise<Uint8Array> {
  const notes: string[] = [];
  const sheets = tables.flatMap(({ name, columns: all }) => {
    if (all.length === 0) return [];
    const sheet = name.replace("pareto", "front");
    const listed = name.startsWith("sensitivity") ? withMeasureUnits(all, summary.units) : all;
    const columns = listed.slice(0, LIMITS.columns);
    const total = columns[0].cells.length;
    const mostCells =
      (name === "designs" && summary.best) || name.startsWith("samples")
        ? MOST_CELLS.ranked
        : MOST_CELLS.other;
    const length = Math.min(total, Math.floor(mostCells / columns.length));
    if (length < total)
      notes.push(`The sheet ${sheet} has the first ${length} of the ${total} rows in ${name}.csv.`);
    const headers = columns.map(headerOf);
    const rows = Array.from({ length }, (_, row) => columns.map(({ cells }) => sheetCell(cells[row])));
    const widths = headers.map((header) => ({ width: Math.min(40, Math.max(16, header.length + 3)) }));
    return [{ sheet, data: [headerRow(headers), ...rows], columns: widths, stickyRowsCount: 1 }];
  });
  const widths = [46, ...new Array(11).fill(16)].map((width) => ({ width }));
  const first = { sheet: "summary", data: summaryRows(record, summary, notes), columns: widths };
  return writeExcelFile([first, ...sheets]).toBuffer();
}
