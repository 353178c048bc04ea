import { join } from "node:path";
import Papa from "papaparse";
import { expect } from "vitest";
import { StudyError } from "../../../src/index.js";
import { evaluateTable } from "../../../src/node/evaluate-table.js";
import { scratch } from "../../support.js";

export function tableFile(content) {
  return join(scratch({ "table.csv": content }), "table.csv");
}

/** What `eval MODEL --table` prints. */
export async function evalTable(content, inputs = {}, model = "guide", keys = {}) {
  let csv = "";
  const calculation = await evaluateTable(
    model,
    inputs,
    tableFile(content),
    (text) => {
      csv += text;
    },
    { keys },
  );
  return { ...calculation, csv, rows: Papa.parse(csv, { header: true, skipEmptyLines: true }).data };
}

export async function tableMistakes(content, inputs = {}) {
  const refusal = await evalTable(content, inputs).catch((error) => error);
  expect(refusal).toBeInstanceOf(StudyError);
  return refusal.mistakes;
}
