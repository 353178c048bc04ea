import { readFileSync } from "node:fs";
import { strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { Vocabulary } from "../../../src/study/tables/header.js";
import { workbookGrid } from "../../../src/study/tables/workbook-grid.js";
import { evalTable } from "./support.js";

const saved = (name) => readFileSync(new URL(`workbooks/${name}.xlsx`, import.meta.url));

async function read(bytes, sheet?) {
  const [rows, warnings] = [[], []];
  const warn = (warning) => warnings.push(warning);
  const grid = await workbookGrid(bytes, "t.xlsx", new Vocabulary(["force"]), { sheet, warn });
  grid.forEachRow((cells) => rows.push(cells));
  return { rows, body: rows.slice(1), warnings };
}

/** A workbook of one sheet. Its style 0 has the number `format`: a code, or the id of a built-in one. */
function workbookOf(sheet, { format = 0 as string | number, settings = "", strings = "" } = {}) {
  const relation = (type) => `<Relationship Id="${type}" Type="x/${type}" Target="/xl/${type}.xml"/>`;
  const isCode = typeof format === "string";
  const parts = {
    "xl/workbook.xml": `<workbook>${settings}<sheets><sheet name="S" r:id="worksheet"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${["worksheet", "styles", "sharedStrings"].map(relation).join("")}</Relationships>`,
    "xl/styles.xml": `<styleSheet><numFmts>${isCode ? `<numFmt numFmtId="164" formatCode='${format}'/>` : ""}</numFmts><cellXfs><xf numFmtId="${isCode ? 164 : format}"/></cellXfs></styleSheet>`,
    "xl/sharedStrings.xml": `<sst>${strings}</sst>`,
    "xl/worksheet.xml": `<worksheet>${sheet}</worksheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

const cell = (value) =>
  typeof value === "number" ? `<c><v>${value}</v></c>` : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const row = (...values) => `<row>${values.map(cell).join("")}</row>`;

describe("a saved workbook", () => {
  test.each([
    ["error-cells", [[500], ["#DIV/0!"], [600], ["#N/A"], ["#REF!"], [700]]],
    ["percent", [["120%"], ["150%"]]],
    ["duration", [["36 h"], ["486 h"]]],
    [
      "chart-sheet",
      [
        [500, 50],
        [700, 60],
      ],
    ],
    [
      "merged",
      [
        [500, 50],
        [500, 60],
      ],
    ],
  ])("with %s", async (name, body) => {
    expect(await read(saved(name))).toMatchObject({ body, warnings: [] });
  });

  test("with errors gives what the same cells give as CSV", async () => {
    const inputs = { diameter: "40 mm", radialClearance: "50 um" };
    const { csv, rows } = await evalTable(saved("error-cells"), inputs);
    expect(csv).toBe((await evalTable("force [N]\n500\n#DIV/0!\n600\n#N/A\n#REF!\n700\n", inputs)).csv);
    expect(rows[1].invalid).toContain("#DIV/0!");
  });

  test("with uncalculated formulas has an invalid row that names the cell", async () => {
    const { rows } = await evalTable(saved("uncalculated"), { diameter: "40 mm" });
    expect(rows.map(({ invalid }) => invalid)).toEqual([
      "",
      expect.stringMatching(/UNCALCULATED formula in A3/),
      "",
    ]);
  });

  test("with a filtered row is read whole, with a warning", async () => {
    const { body, warnings } = await read(saved("hidden-rows"));
    expect(body).toHaveLength(3);
    expect(warnings).toEqual([expect.stringMatching(/row 3, hidden/)]);
  });

  test("has its hidden sheet read only by name", async () => {
    const bytes = saved("hidden-sheet");
    expect(await read(bytes)).toMatchObject({
      body: [[999, 50]],
      warnings: [expect.stringContaining('"old"')],
    });
    expect(await read(bytes, "OLD")).toMatchObject({ body: [[111, 50]], warnings: [] });
    await expect(read(bytes, "new")).rejects.toThrow(/no sheet "new".*"old" \(hidden\), "Tests"/s);
    await expect(read(saved("chart-sheet"), "Chart1")).rejects.toThrow(/is a chart.*"Data"/s);
  });
});

test.each([
  [10, 0.07, "7%"],
  ["0.0%;[Red]-0.0%", -0.123456, "-12.3456%"],
  ['0.0" %"', 5, "5%"],
  ["0\\%", 5, "5%"],
  ['0.00" mm"', 1.2345, 1.2345],
  ["General\\ \\m\\m", 2, 2],
  ["[Red]0.00E+00_)", 1e-9, 1e-9],
  [46, 1 / 86400, "1 s"],
  ["mm:ss.0", 90.5 / 86400, "90.5 s"],
  ["[mm]", 0.25, "6 h"],
  ["h:mm AM/PM", 0.75, "18:00:00"],
  [14, 45292, "2024-01-01"],
  ["[$-407]dd/mm/yyyy\\ hh:mm;@", 45292.5, "2024-01-01T12:00:00"],
])("in the format %s, %d is %s", async (format, value, expected) => {
  expect((await read(workbookOf(row(value), { format }))).rows).toEqual([[expected]]);
});

test("dates may count from 1904", async () => {
  const bytes = workbookOf(row(366), { format: 14, settings: '<workbookPr date1904="1"/>' });
  expect((await read(bytes)).rows).toEqual([["1905-01-01"]]);
});

test("zeros that a writer stores for all its formulas are no results", async () => {
  const formulas = (...values) =>
    `<row>${values.map((value) => `<c><f>X9</f><v>${value}</v></c>`).join("")}</row>`;
  const settings = '<calcPr fullCalcOnLoad="1"/>';
  expect((await read(workbookOf(formulas(0), { settings }))).rows[0][0]).toMatch(/UNCALCULATED/);
  expect((await read(workbookOf(formulas(0, 2), { settings }))).rows).toEqual([[0, 2]]);
  expect((await read(workbookOf(formulas(0)))).rows).toEqual([[0]]);
});

test("a text is its runs without phonetic guides, and a formula may give an empty one", async () => {
  const strings = "<si><r><t>荷重 </t></r><r><t>&amp; x_x000D_</t></r><rPh><t>カ</t></rPh></si>";
  const sheet =
    '<x:row><x:c t="s"><x:v>0</x:v></x:c><c t="str"><f>""</f><v/></c><c t="b"><v>1</v></c></x:row>';
  expect((await read(workbookOf(sheet, { strings }))).rows).toEqual([["荷重 & x", "", "true"]]);
});

test("merged cells fill rows of values, but neither a title's row nor the units", async () => {
  const merges = ["A1:B1", "A2:A3", "A4:A6"].map((ref) => `<mergeCell ref="${ref}"/>`).join("");
  const sheet =
    row("2024 tests") + row("bush", "speed") + row("", "1/min") + row("dk6", 5) + row("", 6) + merges;
  expect((await read(workbookOf(sheet))).rows).toEqual([
    ["2024 tests", ""],
    ["bush", "speed"],
    ["", "1/min"],
    ["dk6", 5],
    ["dk6", 6],
  ]);
});

test("hidden rows and columns are named where they hold something", async () => {
  const hidden = row(1, 2).replace("<row>", '<row hidden="true">');
  const sheet = `<col min="2" max="16384" hidden="1"/>${row("a", "b")}${hidden}${hidden}<row hidden="1"/>${hidden}`;
  const { warnings } = await read(workbookOf(sheet));
  expect(warnings).toEqual([
    expect.stringContaining("3 rows (2 to 3, 5)"),
    expect.stringContaining("column B,"),
  ]);
});

test("a stray cell is refused however its address is written, and a cut sheet as damaged", async () => {
  await expect(read(workbookOf("<c t='n' r='XFD1048576'><v>1</v></c>"))).rejects.toThrow(/50 million cells/);
  await expect(read(workbookOf(`${row(1)}<row><c><v>1`))).rejects.toThrow(/damaged/);
});

test("a workbook in which one digit has changed is refused as damaged", async () => {
  const bytes = Buffer.from(zipSync(unzipSync(workbookOf(row(1234.5))), { level: 0 }));
  expect((await read(bytes)).rows).toEqual([[1234.5]]);
  bytes.write("9", bytes.indexOf("1234.5"));
  await expect(read(bytes)).rejects.toThrow(/damaged/);
});
