import { DesignStore } from "../findings/charting/design-store.js";
import type { OutputFile } from "../results/finished-run.js";
import { REPORT_FILE } from "../results/finished-run.js";
import { workbookOf } from "../results/workbook.js";
import { chartsOf } from "./choose-charts.js";
import { type DrawnChart, drawChart } from "./draw-chart.js";
import { designTables } from "./page/design-tables.js";
import { type PageAssets, pageOf } from "./page/page.js";
import type { ReportedRun } from "./reported-run.js";

export interface Report {
  files: OutputFile[];
  warnings: string[];
}

async function drawPage(run: ReportedRun, assets: PageAssets): Promise<Report> {
  const store = new DesignStore();
  // The tables take their place in the store first, since it holds only so many designs.
  const tables = designTables(run.record, store);
  const charts: DrawnChart[] = [];
  const warnings: string[] = [];
  for (const chart of await chartsOf(run.record, store)) {
    try {
      charts.push(await drawChart(chart));
    } catch (error) {
      warnings.push(
        `The chart "${chart.title}" could not be drawn (${error}). The other results are written.`,
      );
    }
  }
  const page = await pageOf(run, { charts, tables, store, warnings }, assets);
  const chartFiles = charts.map(({ name, svg }) => ({ name: `charts/${name}.svg`, content: [svg] }));
  return { files: [...chartFiles, { name: REPORT_FILE, content: [page] }], warnings };
}

/** The files for people: report.html, charts/*.svg and results.xlsx. */
export async function drawReport(run: ReportedRun, assets: PageAssets): Promise<Report> {
  const [workbook, { files, warnings }] = await Promise.all([
    workbookOf(run.record, run.summary, run.tables),
    drawPage(run, assets),
  ]);
  return { files: [...files, { name: "results.xlsx", content: [workbook] }], warnings };
}
