import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { deserialize, serialize } from "node:v8";
import Papa from "papaparse";
import { expect, inject, onTestFinished } from "vitest";
import { loadStudy, runStudy, StudyError } from "../dist/index.js";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const CLI = join(ROOT, "dist/cli.js");

/** A folder with these files, removed when the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "tribopt-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs the built command. */
export function tribopt(args, cwd = ROOT) {
  const options = { cwd, encoding: "utf8", maxBuffer: 2 ** 28 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], options);
  return { status, stdout, stderr };
}

/** Runs a study, given as YAML text or as an object, in this process. */
export function run(study, options = {}) {
  const source = typeof study === "string" ? join(scratch({ "study.yaml": study }), "study.yaml") : study;
  return runStudy(source, { workers: 1, ...options });
}

/** The summary and tables of a shipped study, and the folder of its files. It is run once for all tests that ask. */
export async function shippedResult(name) {
  const kept = join(inject("shippedResults"), name);
  if (!existsSync(kept)) {
    // Another process may be at the same study, so each writes aside.
    const out = mkdtempSync(`${kept}-`);
    const study = join(ROOT, "studies", `${name}.yaml`);
    const { summary, tables } = await runStudy(study, { out, report: false, workers: 1 });
    writeFileSync(`${out}.result`, serialize({ summary, tables, out }));
    renameSync(`${out}.result`, kept);
  }
  return deserialize(readFileSync(kept));
}

/** The mistakes for which a study, given as YAML text or as an object, is refused. */
export async function mistakesIn(study, options = {}) {
  const source = typeof study === "string" ? join(scratch({ "study.yaml": study }), "study.yaml") : study;
  const refusal = await loadStudy(source, options).catch((error) => error);
  expect(refusal).toBeInstanceOf(StudyError);
  return refusal.mistakes;
}

/** A result's table as an object a row. */
export function rowsOf(result, name) {
  const { columns } = result.tables.find((table) => table.name === name);
  return columns[0].cells.map((_, row) =>
    Object.fromEntries(columns.map((column) => [column.name, column.cells[row]])),
  );
}

/** A CSV file as an object a row, by header, with numbers as numbers. */
export function readCsv(file) {
  const transform = (cell) => (cell !== "" && !Number.isNaN(Number(cell)) ? Number(cell) : cell);
  return Papa.parse(readFileSync(file, "utf8"), { header: true, skipEmptyLines: true, transform }).data;
}

export function expectClose(actual, expected, relative = 1e-9, absolute = 0) {
  if (!Number.isFinite(expected)) expect(actual).toBe(expected);
  else
    expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
      relative * Math.abs(expected) + absolute,
    );
}

/** Another version of V8 may round Math.exp or Math.pow differently. */
export function expectAlike(fresh, committed) {
  if (typeof committed === "number") expectClose(fresh, committed, 1e-6, 1e-9);
  else if (typeof committed !== "object" || committed === null) expect(fresh).toBe(committed);
  else {
    expect(Object.keys(fresh)).toEqual(Object.keys(committed));
    for (const key of Object.keys(committed)) expectAlike(fresh[key], committed[key]);
  }
}
