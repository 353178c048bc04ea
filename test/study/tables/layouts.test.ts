import fc from "fast-check";
import { expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { StudyError } from "../../../src/index.js";
import { columnUnit, readNumbers, refuseFaults } from "../../../src/study/tables/column-values.js";
import { readTable } from "../../../src/study/tables/read-table.js";

const FORCES = [49.033, 51.25, 47.125, 50.5];
const WEARS = [1.125, 2.375, 3.625, 4.875];
/** Of the two columns, worked out by hand and rounded as a sheet shows them. */
const SUMMARIES = [
  [["Mean", "Average", "Mittelwert", "Średnia", "AVG:"], 49.477, 3],
  [["Total", "Sum", "Summe", "Suma", "Razem"], 197.908, 12],
  [["Min", "Minimum", "min."], 47.125, 1.125],
  [["Max", "Maksimum", "MAX"], 51.25, 4.875],
  [["Std dev", "σ", "Standardabweichung", "Odch. std."], 1.82, 1.61],
];

const layouts = fc.record({
  format: fc.constantFrom(",", ";", "\t", "|", "left", "right", "xlsx"),
  decimalMark: fc.constantFrom(".", ","),
  title: fc.subarray([["Wear test 7"], ["Operator", "rig 2"], ["Force", "50 N"], []]),
  units: fc.constantFrom("brackets", "parentheses", "row"),
  firstColumn: fc.constantFrom("numbers", "labels"),
  hasMargin: fc.boolean(),
  hasBlocks: fc.boolean(),
  hasGap: fc.boolean(),
  summaries: fc.subarray(SUMMARIES),
  language: fc.nat(4),
  closing: fc.constantFrom([], [["Test completed at 09:30:00"]], [[], ["Operator:", "rig 2"], ["END"]]),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  encoding: fc.constantFrom("utf8", "utf16le"),
  names: fc.constantFrom(["force", "wear"], ["force"], ["wear"]),
});

function rowsOf({ title, units, firstColumn, hasBlocks, hasGap, summaries, language, closing }) {
  const header = {
    brackets: [["specimen", "force [N]", "wear [um]"]],
    parentheses: [["Specimen", "Force (N)", "Wear (µm)"]],
    row: [
      ["specimen", "force", "wear"],
      ["", "N", "µm"],
    ],
  }[units];
  const data = FORCES.map((force, row) => [firstColumn === "labels" ? `S${row}` : row, force, WEARS[row]]);
  const between = hasBlocks ? [[], ["Step No. 2"], ...header] : [];
  const below = summaries.map(([labels, ...values]) => [labels[language % labels.length], ...values]);
  const gap = hasGap ? [[]] : [];
  return [
    ...title,
    ...header,
    ...data.slice(0, 2),
    ...between,
    ...data.slice(2),
    ...gap,
    ...below,
    ...closing,
  ];
}

async function bytesOf(layout) {
  const { format, decimalMark, hasMargin, lineEnd, encoding } = layout;
  const rows = rowsOf(layout).map((cells) => (hasMargin ? ["", ...cells] : cells));
  if (format === "xlsx")
    return writeWorkbook(rows.map((cells) => cells.map((cell) => (cell === "" ? null : cell)))).toBuffer();
  const lines = rows.map((cells) => {
    const texts = cells.map((cell) =>
      typeof cell === "number" ? `${cell}`.replace(".", decimalMark) : cell,
    );
    if (format === "left") return texts.map((text) => text.padEnd(22)).join("");
    if (format === "right") return texts.map((text) => text.padStart(22)).join("");
    return texts.map((text) => (text.includes(format) ? `"${text}"` : text)).join(format);
  });
  return Buffer.from(`\ufeff${lines.join(lineEnd)}`, encoding);
}

function numbersOf(table, name) {
  const column = table.columns.find((each) => each.name === name);
  const { values, faults } = readNumbers(table, column, columnUnit(table, column));
  refuseFaults(table, column, faults);
  return [...values];
}

test("one table gives the same numbers in any layout and format, and what is left out is named", async () => {
  await fc.assert(
    fc.asyncProperty(layouts, async (layout) => {
      const table = await readTable(await bytesOf(layout), "rig", {}, layout.names);
      const expected = { force: FORCES, wear: WEARS.map((wear) => expect.closeTo(wear * 1e-6, 15)) };
      for (const name of layout.names) expect(numbersOf(table, name)).toEqual(expected[name]);
      const named = [
        ...layout.summaries.map(([labels]) => labels[layout.language % labels.length]),
        ...layout.closing.flatMap((cells) => cells.slice(0, 1)),
        ...(layout.hasBlocks ? ["Step No. 2"] : []),
      ];
      for (const text of named) expect(table.warnings.join()).toContain(`"${text}" (line`);
      if (named.length === 0) expect(table.warnings).toEqual([]);
    }),
    { seed: 1, numRuns: 150 },
  );
});

const read = (text, names = ["x"], keys = {}) => readTable(Buffer.from(text), "t.csv", keys, names);

test.each([
  ["a load case called max", "case,x\nidle,10\nrated,30\nmax,50\n", [10, 30, 50]],
  ["cases called min, mean and max", "case,x\nmin,10\nmean,20\nmax,30\n", [10, 20, 30]],
  ["a mean between two cases", "case,x\nlow,10\nmean,20\nhigh,30\n", [10, 20, 30]],
  ["a first row with a dash", "x,y\n1,-\n2,5\n3,6\n", [1, 2, 3]],
  ["a remark", "x,note\n10,\n30,\n50,max\n", [10, 30, 50]],
  ["a column of Y and N", "x,ok\n10,Y\n30,Y\n50,N\n", [10, 30, 50]],
  ["a column of modes", "x,mode\n10,avg\n10,avg\n10,avg\n", [10, 10, 10]],
  ["empty lines between all rows", "id,x\n\na b,10\n\nc d,30\n\nmax,50\n", [10, 30, 50]],
  ["single spaces", "t [s] x [-] y\n0 10 -1\n1 30 -2\n", [10, 30]],
  ["a header written as a comment", "# rig 2\n# t x\n0 10\n1 30\n", [10, 30]],
  ["an aligned row with an empty cell", "t     y     x\n0     5    10\n1          30\n", [10, 30]],
  ["a long title", `${"setting,5\n".repeat(400)}t,x\n0,10\n`, [10]],
  ["a title that has the name too", "x,50 N\nspeed,2 m/s\nt,x\n0,10\n", [10]],
])("%s is plain data", async (_, text, values) => {
  const table = await read(text);
  expect(numbersOf(table, "x")).toEqual(values);
  expect(table.warnings).toEqual([]);
});

test.each([
  [
    "a max that repeats the greatest value",
    "id,x\na,10\nb,30\nmax,30\n",
    [10, 30],
    /1 row of summary: "max"/,
  ],
  ["an average that is not one", "id,x\na,10\nb,30\naverage,25\n", [10, 30, 25], /"average" .* read as data/],
  ["subtotals", "id,x\na,1\nb,2\nSum,3\nc,4\nd,5\nSum,9\nTotal,12\n", [1, 2, 4, 5], /3 rows of summary/],
  ["a summary above the data", "id,x\nMean,20\n1,10\n2,30\n", [10, 30], /"Mean" \(line 2\)/],
  ["a mean in the only column", "x\n10\n30\nMean: 20\n", [10, 30], /"Mean: 20"/],
  ["settings below the data", "t,x\n0,10\n1,30\n\nDuration,1800\n", [10, 30], /"Duration"/],
  ["a label of two words", "id,x\na,10\nb,30\nMean force,20\n", [10, 30], /summary: "Mean force"/],
  ["a word among the times", "t,x\n0,10\n1,30\nSpare,18\n", [10, 30, 18], /"Spare" .* read as data/],
  ["a pause", "t,x\n0,10\nPaused at 10:00\n1,30\n", [10, 30], /"Paused at 10:00"/],
  ["values above the header", "0,5\nt,x\n1,10\n", [10], /1 row of values above the header/],
])("%s gives a warning", async (_, text, values, warning) => {
  const table = await read(text);
  expect(numbersOf(table, "x")).toEqual(values);
  expect(table.warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ["a block in other units", "t,x\ns,N\n0,1\nt,x\ns,kN\n1,2\n", 5, /other units .* "kN"/],
  ["a block in another order", "t,x\n0,1\n\nx,t\n2,1\n", 4, /other headers/],
  ["a missing cell between single spaces", "t y x\n0 5 10\n1 30\n", 3, /one cell for each/],
  [
    "thousands or decimals",
    "t\tx\n1\t49,033\n2\t49,041\n3\t49,030\n",
    2,
    /ambiguous.* 2 more cells, in lines 3, 4/,
  ],
  ["a point beside decimal commas", "t\tx\n0,5\t1.250\n", 2, /ambiguous/],
  ["an error cell in the last row", "t,x\n0,1\n\n,#DIV/0!\n", 4, /#DIV/],
])("%s is refused with its one cause", async (_, text, line, cause) => {
  const refusal = await read(text)
    .then((table) => numbersOf(table, "x"))
    .catch((error) => error);
  expect(refusal).toBeInstanceOf(StudyError);
  expect(refusal.mistakes).toMatchObject([{ line, cause: expect.stringMatching(cause) }]);
});
