import writeExcelFile, { type Cell as SheetCell, type SheetData } from "write-excel-file/node";
import { QUANTILE_LEVELS } from "../drivers/outcome.js";
import type { Cell } from "./shown.js";
import type { Interval, Summary } from "./summary-types.js";
import { type Column, headerOf, type Table } from "./tables.js";

/** The most that Excel takes. */
const LIMITS = { columns: 16_384, characters: 32_767 };
/** A sheet takes about a second for each 100,000 cells. Of a search's designs, the best so many are enough. */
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

function summaryRows(summary: Summary, notes: string[]): SheetData {
  const named = (name: string): string => headerOf({ name, unit: summary.units[name] ?? "" });
  const { best = {}, constraints = [], statistics = {}, calibration } = summary;
  const fit = Object.entries(calibration?.fitted ?? {}).map(([name, each]) => [
    named(name),
    ...figuresOf(each),
  ]);
  if (calibration) fit.push(["rmse", calibration.rmse], ["maxResidual", calibration.maxResidual]);
  const run = (["study", "status", "seed", "evaluations"] as const).map((key) => [key, summary[key]]);
  return [
    ...block(["Run"], run),
    ...block(
      [summary.status === "infeasible" ? "Nearest design" : "Best design", "value"],
      Object.entries(best).map(([name, value]) => [named(name), value]),
    ),
    ...block(
      ["Constraint", "margin", "unit", "pass rate", ...INTERVAL_HEADERS],
      constraints.map(({ text, margin, unit, passRate }) => [text, margin, unit, ...figuresOf(passRate)]),
    ),
    ...block(
      ["Yield", "value", ...INTERVAL_HEADERS],
      summary.yield ? [["yield", ...figuresOf(summary.yield)]] : [],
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

/** The sheets: summary, designs, front, sensitivity and residuals. Samples are left to their CSV file. */
export function workbookOf(summary: Summary, tables: Table[]): Promise<Uint8Array> {
  const notes: string[] = [];
  const sheets = tables.flatMap(({ name, columns: all }) => {
    if (name.startsWith("samples") || all.length === 0) return [];
    const sheet = name.replace("pareto", "front");
    const listed = name.startsWith("sensitivity") ? withMeasureUnits(all, summary.units) : all;
    const columns = listed.slice(0, LIMITS.columns);
    const total = columns[0].cells.length;
    const mostCells = name === "designs" && summary.best ? MOST_CELLS.ranked : MOST_CELLS.other;
    const length = Math.min(total, Math.floor(mostCells / columns.length));
    if (length < total)
      notes.push(`The sheet ${sheet} has the first ${length} of the ${total} rows in ${name}.csv.`);
    const headers = columns.map(headerOf);
    const rows = Array.from({ length }, (_, row) => columns.map(({ cells }) => sheetCell(cells[row])));
    const widths = headers.map((header) => ({ width: Math.min(40, Math.max(16, header.length + 3)) }));
    return [{ sheet, data: [headerRow(headers), ...rows], columns: widths, stickyRowsCount: 1 }];
  });
  const widths = [46, ...new Array(11).fill(16)].map((width) => ({ width }));
  const first = { sheet: "summary", data: summaryRows(summary, notes), columns: widths };
  return writeExcelFile([first, ...sheets]).toBuffer();
}
