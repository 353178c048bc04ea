import { expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { readTable } from "../../../src/study/tables/read-table.js";

const NAMES = {
  part: ["Part No"],
  nominal: ["Nom"],
  upper: ["+Tol", "Tol +"],
  lower: ["-Tol", "Tol -"],
  tol: ["±", "Tol ±"],
  direction: ["Dir"],
};
const read = (content) => readTable(Buffer.from(content), "t.csv", {}, NAMES);

test.each([
  ["NOM.", "nominal", undefined],
  ["Nom. (mm)", "nominal", "mm"],
  ["Nominal:", "nominal", undefined],
  ["+Tol [mm]", "upper", "mm"],
  ["Tol +", "upper", undefined],
  ["Tol (+)", "upper", undefined],
  ["Tol (+) [mm]", "upper", "mm"],
  ["-Tol", "lower", undefined],
  ["− tol", "lower", undefined],
  ["Tol–, mm", "lower", "mm"],
  ["Tol (-)", "lower", "-"],
  ["Tol", "tol", undefined],
  ["+/-", "tol", undefined],
  ["+ / -", "tol", undefined],
  ["± (mm)", "tol", "mm"],
  ["Tol +/- [um]", "tol", "um"],
  ["Dir [-]", "direction", "-"],
  ["-Nom", undefined, undefined],
])("the header %s stands for %s", async (header, name, unit) => {
  const { columns } = await read(`Stack 4\nPart-No.;${header}\nHousing;0,1\n`);
  expect(columns.map((column) => column.name)).toEqual(["part", name]);
  expect(columns[1].unit).toBe(unit);
});

test.each(["Housing;60,3;±0,05;+", "Shim;1;m;+", "Shim;1;m;-", "Bore;20;H7;-", "Shim;;m;-", "Shim;;±0,1;"])(
  "%s is data, as the first row and as the last",
  async (row) => {
    const table = await read(`Part;Nom.;±;Dir\n${row}\nRing;2;±0,1;-\nCover;4;+/-0,2;-\n${row}\n`);
    expect(table).toMatchObject({ lines: [2, 3, 4, 5], warnings: [] });
  },
);

test("a row of units and a total are no data", async () => {
  const table = await read("Part;Nom.;±;Dir\nUnit;mm;mm;\nA;2;±0,1;+\nB;4;±0,2;+\nTotal;6;±0,3;\n");
  expect(table).toMatchObject({ unitLine: 2, lines: [3, 4] });
});

test("usual headers show the sheet, and two for one name are refused", async () => {
  const notes = { sheet: "Notes", data: [["Part"], ["Gearbox"]] };
  const stack = { sheet: "Stack", data: ["Nom. +Tol -Tol".split(" "), [5, 0.1, 0.2]] };
  expect((await read(await writeWorkbook([notes, stack]).toBuffer())).sheet).toBe("Stack");
  await expect(read("Nom;+Tol;Tol +\n1;2;3\n")).rejects.toThrow(/columns 2 and 3 are both upper/);
});
