import writeExcelFile, { type Cell as SheetCell, type SheetData } from "write-excel-file/universal";
import { marginOf } from "../engine/scores.js";
import { KINDS } from "../findings/index.js";
import type { Measure } from "../findings/sensitivity/finding.js";
import { IN_OUTPUT_UNIT } from "../findings/sensitivity/rows.js";
import { governingCase } from "../findings/show/case-margins.js";
import type { Cell } from "../findings/show/cells.js";
import { type Column, headerOf } from "../findings/show/columns.js";
import { figureOf } from "../findings/show/figures.js";
import type { SheetBlock } from "../findings/show/passage.js";
import { checkLabel, HEADLINES, isNews, limitLines } from "../findings/verdict/grade.js";
import { verdictOf } from "../findings/verdict/verdict.js";
import { marginUnit, titleOf } from "../problem/queries.js";
import type { RunRecord } from "./run-record.js";
import type { Summary } from "./summary-types.js";
import type { Table } from "./tables.js";

/** The most that Excel takes. */
const LIMITS = { columns: 16_384, characters: 32_767 };
/** A sheet takes about a second for each 100,000 cells. Of samples, and of a search's ranked designs, so many are enough. */
const MOST_CELLS = { ranked: 100_000, other: 1_000_000 };
/** A text is stored as text, and so is never run as a formula. A sheet has no infinity, which is spelt out. */
function sheetCell(cell: Cell | undefined): SheetCell {
  if (typeof cell === "string") return cell.slice(0, LIMITS.characters);
  return typeof cell === "number" && !Number.isFinite(cell) ? String(cell) : (cell ?? null);
}

function headerRow(headers: string[]): SheetCell[] {
  return headers.map((value) => ({ value, type: String, fontWeight: "bold" }));
}

function verdictBlocks({ study: { problem }, steps }: RunRecord): SheetBlock[] {
  const { grade, reasons, checks, design } = verdictOf(steps);
  const constraints = problem.constraints.flatMap((constraint, index) => {
    const check = checks[index];
    if (!isNews(constraint, check)) return [];
    const unit = marginUnit(problem, constraint);
    const row = check.row ?? design;
    const margin = row
      ? [figureOf(check.margin?.value ?? marginOf(constraint, row, 0).value, unit), unit.text]
      : [];
    const loadCase = row && governingCase(constraint, row);
    return [
      [titleOf(constraint), checkLabel(check), ...margin, ...(loadCase === undefined ? [] : [loadCase])],
    ];
  });
  const news = grade ? [HEADLINES[grade], ...reasons, ...limitLines(problem, checks)] : [];
  return [
    { headers: ["Verdict"], rows: news.map((line) => [line]) },
    {
      headers: [
        "Check",
        "verdict",
        "margin",
        "in the limit's unit",
        ...(problem.cases ? ["governing case"] : []),
      ],
      rows: constraints,
    },
  ];
}

function summaryRows(record: RunRecord, summary: Summary, notes: string[]): SheetData {
  const named = (name: string): string => headerOf({ name, unit: summary.units[name] ?? "" });
  const blocks = [
    ...verdictBlocks(record),
    {
      headers: ["Run"],
      rows: (["study", "status", "seed", "evaluations"] as const).map((key) => [key, summary[key]]),
    },
    ...Object.values(KINDS).flatMap((kind) => kind.sheetBlocks?.(summary, named) ?? []),
    { headers: ["Invalid", "count"], rows: summary.invalid.map(({ reason, count }) => [reason, count]) },
    { headers: ["Warnings"], rows: [...summary.warnings, ...notes].map((warning) => [warning]) },
  ];
  return blocks.flatMap(({ headers, rows }) =>
    rows.length > 0 ? [headerRow(headers), ...rows.map((row) => row.map(sheetCell)), []] : [],
  );
}

/** Some measures are in their output's unit, which the CSV file leaves to the summary. */
function withMeasureUnits(columns: Column[], units: Summary["units"]): Column[] {
  const cellsOf = (name: string): Cell[] => columns.find((column) => column.name === name)?.cells ?? [];
  const measures = cellsOf("measure");
  const cells = cellsOf("output").map((output, row) =>
    IN_OUTPUT_UNIT.includes(measures[row] as Measure) ? units[String(output)] : null,
  );
  return [...columns, { name: "unit", unit: "", cells }];
}

/** The sheets: the summary, and one for each CSV file. */
export async function workbookOf(record: RunRecord, summary: Summary, tables: Table[]): Promise<Uint8Array> {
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
  const blob = await writeExcelFile([first, ...sheets]).toBlob();
  return new Uint8Array(await blob.arrayBuffer());
}
