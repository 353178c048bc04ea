import type { Command } from "commander";
import { redrawReport } from "../../node/files/save-run.js";
import { counted } from "../../wording/format.js";
import { print, printWarnings } from "../terminal.js";

async function report(folder: string): Promise<void> {
  const { files, warnings } = await redrawReport(folder);
  printWarnings(warnings);
  const chartCount = files.filter((name) => name.startsWith("charts/")).length;
  const charts = counted(chartCount, "chart");
  print(`Drawn in ${folder}: ${[...files.filter((name) => !name.includes("/")), charts].join(", ")}`);
}

export function addReportCommand(program: Command): void {
  program
    .command("report")
    .description("draw the report, charts and workbook again from stored results")
    .argument("<dir>", "a folder that a run wrote, such as results/guide-sizing")
    .action(report);
}
