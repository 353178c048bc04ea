import { truncateSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { StudyError } from "../../../src/index.js";
import { expectClose, run } from "../../support.js";
import { evalTable, tableFile, tableMistakes } from "./support.js";

const HEADER = "part,force [N],diameter [mm],radialClearance [um],friction,bush";
const BODY = "Café – 1,500,40,50,0.09,dk6\nB,1250,42.5,75.125,0.125,dk6-printed\n";
const CLEAN = `${HEADER}\n${BODY}`;
const SEMICOLONS = CLEAN.replaceAll(",", ";").replaceAll(".", ",");
const SHORT = "force [N],diameter [mm],radialClearance [mm]\n";

const utf16 = (text) => Buffer.from(text, "utf16le");
const withHeader = (header) => `${header}\n${BODY}`;

describe("a table gives the same result when saved with", () => {
  test.each([
    ["a byte-order mark", `\ufeff${CLEAN}`],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["no last line end", CLEAN.trim()],
    ["tabs in UTF-16", utf16(`\ufeff${CLEAN.replaceAll(",", "\t")}`)],
    ["big-endian UTF-16", utf16(`\ufeff${CLEAN}`).swap16()],
    ["semicolons and decimal commas", SEMICOLONS],
    ["sep=;", `sep=;\n${SEMICOLONS}`],
    ["quoted decimal commas", CLEAN.replace(/(\d+)\.(\d+)/g, '"$1,$2"')],
    ["a title", `Wear tests; rig 2, May\nOperator,,,,,\nbush,dk6\n\n${CLEAN}`],
    ["empty rows and columns", CLEAN.replaceAll("\n", ",,\n\n,,,,,,,\n")],
    ["an empty first column", CLEAN.replace(/^(?=.)/gm, ",")],
    ["spaces round the cells", CLEAN.replaceAll(",", " , ")],
    ["a comment", CLEAN.replace("\nB", "\n# second batch\nB")],
    ["units in brackets", withHeader("part,Force (N),DIAMETER (mm),radial_clearance (μm),Friction (-),Bush")],
    ["units after commas", SEMICOLONS.replace(/ \[(\w+)\]/g, ", $1").replace("radialC", "Radial c")],
    ["a row of units", withHeader("part,force,diameter,radialClearance,friction,bush\n,N,[mm],(µm),-,")],
    [
      "units in the cells",
      "part,force,diameter,radialClearance,friction,bush\n" +
        "Café – 1,5E+2 N,40mm,50 µm,0.09,dk6\nB,1.25 kN,4.25 cm,0.075125 mm,0.125,dk6-printed\n",
    ],
    ["a row of dashes under the units", withHeader(`${HEADER}\n-,-,-,-,-,-`)],
    ["spaces between thousands", CLEAN.replace("1250", "1\u202f250")],
  ])("%s", async (_, content) => {
    const { csv, warnings } = await evalTable(content);
    expect(csv).toBe((await evalTable(CLEAN)).csv);
    expect(warnings).toEqual([]);
  });

  test("a workbook, on its second sheet under a title", async () => {
    const cells = CLEAN.trim()
      .split("\n")
      .map((line) => line.split(",").map((cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell))));
    const sheets = [
      { sheet: "Notes", data: [["Read me"]] },
      { sheet: "Tests", data: [["Wear tests"], [], ...cells] },
    ];
    const { csv, warnings } = await evalTable(await writeWorkbook(sheets).toBuffer());
    expect(csv).toBe((await evalTable(CLEAN)).csv);
    expect(warnings.join()).toContain('"Tests"');
  });
});

test("the clean table gives the paper's friction path, and passes its extra column through", async () => {
  const [row] = (await evalTable(CLEAN)).rows;
  expectClose(Number(row["frictionPath [km]"]), 4026, 0.003);
  expect(row.part).toBe("Café – 1");
});

test.each([
  ["utf-16be", utf16(CLEAN).swap16()],
  ["windows-1252", Buffer.from(CLEAN.replace("um", "µm").replace("–", "\x96"), "latin1")],
])("a table in %s without a mark is refused, and is read with that encoding", async (encoding, bytes) => {
  expect(await tableMistakes(bytes)).toMatchObject([{ mend: expect.stringContaining("set encoding") }]);
  expect((await evalTable(bytes, {}, "guide", { encoding })).csv).toBe((await evalTable(CLEAN)).csv);
});

test("Cyrillic in Windows-1251 is passed through with its encoding, and warned of without", async () => {
  const bytes = Buffer.from(CLEAN.replace("Café – 1", "\xe2\xf2\xf3\xeb\xea\xe0"), "latin1");
  expect((await evalTable(bytes, {}, "guide", { encoding: "cp1251" })).rows[0].part).toBe("втулка");
  expect((await evalTable(bytes)).warnings).toEqual([expect.stringContaining("not UTF-8")]);
});

test("a number such as 1,250 is a decimal where the other cells show that", async () => {
  const { rows } = await evalTable("force [kN];diameter [mm];radialClearance [mm]\n1,250;40;0,05\n");
  expect(rows[0]["force [kN]"]).toBe("1.25");
});

describe("a table is refused, with line and column, for", () => {
  test.each([
    ["1,000", `${SHORT}500,40,0.05\n"1,000",40,0.05\n`, 3, 1, /force: "1,000" is ambiguous/],
    ["1,000 N", 'force,diameter [mm],radialClearance [um]\n"1,000 N",40,50\n', 2, 1, /ambiguous/],
    ["1,000 beside 0,05", `${SHORT.replaceAll(",", ";")}1,000;40;0,05\n`, 2, 1, /ambiguous/],
    ["1.250 beside 0,05", `${SHORT.replaceAll(",", ";")}1.250;40;0,05\n`, 2, 1, /point may separate/],
    ["no unit", `Title\n${SHORT.replace(" [mm]", "")}500,40,0.05\n`, 2, 2, /"diameter" has no unit/],
    ["a cell without a unit", `${SHORT.replace(" [N]", "")}5 N,40,1\n5,40,1\n`, 3, 1, /has no unit/],
    ["a wrong dimension", `${SHORT.replace("[N]", "[kg]")}500,40,0.05\n`, 1, 1, /needs a force, not a mass/],
    ["an unknown unit", `${SHORT.replace("[N]", "[KN]")}500,40,0.05\n`, 1, 1, /not a known unit/],
    ["mPa", `bushModulus [mPa],${SHORT}6500,500,40,0.05\n`, 1, 1, /millipascal/],
    ["an empty cell", `note,${SHORT}"two\nlines",500,40,0.05\n\n,500,,0.05\n`, 5, 3, /diameter: .* empty/],
    ["a bare decimal comma", `${SHORT}500,40,0,05\n`, 2, undefined, /4 cells/],
    ["an open quotation", `${SHORT}500,40,0.05\n"500,40,0.05\n`, 3, undefined, /quotation mark/],
    ["a column given twice", `Force [kN],${SHORT}1,500,40,0.05\n`, 1, undefined, /both force/],
    ["no rows", SHORT, 1, undefined, /no rows/],
    ["no header", "500,40,0.05\n750,40,0.05\n", 1, undefined, /no column is named after an input/],
  ])("%s", async (_, content, line, column, cause) => {
    const [mistake, ...others] = await tableMistakes(content);
    expect([mistake.line, mistake.column]).toEqual([line, column]);
    expect(mistake.file).toMatch(/table\.csv$/);
    expect(mistake.cause).toMatch(cause);
    expect(others).toEqual([]);
  });
});

test("faults in several columns are reported together", async () => {
  const mistakes = await tableMistakes(`${SHORT}"1,000",40,0.05\n500,,0.05\n500,40,0.05\n`);
  expect(mistakes.map(({ line }) => line)).toEqual([2, 3]);
});

describe("limits", () => {
  /** A zip of one deflated part. */
  function zipOf(name, packed, statedSize) {
    const [local, entry, end] = [30, 46, 22].map((length) => Buffer.alloc(length));
    local.writeUInt32LE(0x04034b50);
    local.writeUInt16LE(name.length, 26);
    entry.writeUInt32LE(0x02014b50);
    entry.writeUInt16LE(8, 10);
    entry.writeUInt32LE(packed.length, 20);
    entry.writeUInt32LE(statedSize, 24);
    entry.writeUInt16LE(name.length, 28);
    end.writeUInt32LE(0x06054b50);
    end.writeUInt16LE(1, 8);
    end.writeUInt16LE(1, 10);
    end.writeUInt32LE(46 + name.length, 12);
    end.writeUInt32LE(30 + name.length + packed.length, 16);
    return Buffer.concat([local, Buffer.from(name), packed, entry, Buffer.from(name), end]);
  }
  const SHEET = "xl/worksheets/sheet1.xml";

  test("a file over 200 MB", async () => {
    const file = tableFile(CLEAN);
    truncateSync(file, 200_000_001);
    await expect(run({ driver: { type: "table", file } })).rejects.toThrow(/larger than the limit of 200 MB/);
  });

  test.each([
    [201e6, /unpacked.*200 MB/],
    [1000, /damaged/],
  ])("a workbook that unpacks to 201 MB, and states %d bytes", async (statedSize, refusal) => {
    const megabyte = deflateRawSync(Buffer.alloc(1e6, " "), { finishFlush: 3 });
    const packed = Buffer.concat([...Array(201).fill(megabyte), deflateRawSync("")]);
    const [{ cause }] = await tableMistakes(zipOf(SHEET, packed, statedSize));
    expect(cause).toMatch(refusal);
  });

  test("a workbook with a stray cell in its last corner", async () => {
    const [{ cause }] = await tableMistakes(zipSync({ [SHEET]: strToU8('<c r="XFD1048576"><v>1</v></c>') }));
    expect(cause).toMatch(/1048576 rows and 16384 columns/);
  });

  test("a damaged workbook, an old one and an empty file", async () => {
    const causeOf = async (content) => (await tableMistakes(content))[0].cause;
    expect(await causeOf("PK\x03\x04 and no more")).toMatch(/damaged/);
    expect(await causeOf(Buffer.from([0xd0, 0xcf, 0x11, 0xe0, 0]))).toMatch(/old xls/);
    expect(await causeOf("\n\n")).toMatch(/empty/);
  });
});

test("a mutated table ends in rows or in a refusal", async () => {
  const pieces = [
    '"',
    ",",
    ";",
    "\n",
    "\t",
    "[",
    ")",
    "\0",
    "-",
    "e999",
    "__proto__",
    "1,000",
    "'=",
    "sep=",
    "",
  ];
  const edit = fc.tuple(fc.nat(CLEAN.length), fc.nat(12), fc.constantFrom(...pieces));
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (edits) => {
      const text = edits.reduce(
        (all, [at, cut, piece]) => all.slice(0, at) + piece + all.slice(at + cut),
        CLEAN,
      );
      const ending = await evalTable(text).catch((error) => error);
      if (ending instanceof Error) expect(ending).toBeInstanceOf(StudyError);
      else expect(ending.rows).toHaveLength(ending.rowCount);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("a % column of a workbook takes a cell as it is shown, with a percent format or without", async () => {
  const workbook = (friction) =>
    writeWorkbook([
      ["force [N]", "diameter [mm]", "radialClearance [mm]", "friction [%]"],
      [500, 40, 0.05, friction],
    ]).toBuffer();
  for (const friction of [9, { value: 0.09, type: Number, format: "0.0%" }]) {
    const [row] = (await evalTable(await workbook(friction))).rows;
    expectClose(Number(row["frictionPath [km]"]), 4026, 0.003);
  }
});

test("a column whose unit has slipped far outside anything physical is refused", async () => {
  const [mistake] = await tableMistakes(`${SHORT.trim()},bushModulus [Pa]\n500,40,0.05,6500\n`);
  expect(mistake.cause).toContain("far outside anything physical");
});
