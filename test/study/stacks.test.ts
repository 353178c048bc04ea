// A stack's sheet, as engineers keep it.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { isoDeviations } from "../../src/iso286/iso286.js";
import { expectClose, mistakesIn, run, scratch } from "../support.js";
import { tableFile } from "./tables/support.js";

const studyOf = (file, keys = {}, more = {}) => ({
  stacks: { gap: { file, generalTolerance: "m", ...keys } },
  driver: "stack",
  ...more,
});
const summaryOf = async (content, ...args) => (await run(studyOf(tableFile(content), ...args))).summary;

/** By hand: 60.3 ± 0.1, less 20 0/−0.12, less 30 h9 (0/−0.052), less 10 ± 0.2, and a runout of 0.04. */
function expectTheChain({ stack: { gap }, units }) {
  const inMm = { mm: 1, in: 25.4 }[units.gap];
  const found = [gap.drawing, gap.nominal, gap.worst.high, gap.rss.high].map((value) => value * inMm);
  const expected = [0.3, 0.386, 0.386 + 0.406, 0.386 + Math.hypot(0.1, 0.06, 0.026, 0.2, 0.02)];
  expect(found).toEqual(expected.map((value) => expect.closeTo(value, 9)));
}

const PLAIN = `name,nominal [mm],upper [mm],lower [mm],tolerance [mm],class,direction,kind
Housing,60.3,,,0.1,,+,
Bearing,20,0,-0.12,,,-,
Sleeve,30,,,,h9,-,
Cover,10,,,,,-,
Face,,,,0.04,,,runout
`;

describe("one chain gives one result", () => {
  test.each([
    ["as the manual has it", PLAIN],
    [
      "with a title, usual headers, decimal commas and its result",
      "Gearbox;;\n\nNo.;Part;Nom.;+Tol;-Tol;±;Dir;Type;Min\n1;Housing;60,3;;;±0,1;+;;60,2\n2;Bearing;20;0;−0,12;;−;;19,88\n3;Sleeve;Ø30;;;h9;−;;\n4;Cover;10;-;-;-;−;;\n5;Face;0;;;0,04;+;Runout;\n\n;End play;0,3;;;;;;\n",
    ],
    [
      "in German, with micrometres",
      "Benennung\tNennmaß (mm)\tOberes Abmaß (µm)\tUnteres Abmaß (µm)\tPassung\tRichtung\nHousing\t60,3\t+100\t-100\t\t+1\nBearing\t20\t0\t-120\t\t-1\nSleeve\t30\t0\t-52\th9\t-1\nCover\t10\t\t\tISO 2768-mK\t-1\nFace\t0\t20\t-20\t\t1\n",
    ],
    [
      "with signed sizes, and both deviations in a cell",
      "Dimension,Size,Tol\nHousing,60.3 mm,+/-0.1\nBearing,-20 mm,0/-0.12\nSleeve,-30 mm,h9\nCover,-10 mm,\nFace,0 mm,20 um\nTotal,0.3 mm,\n",
    ],
    [
      "with +/- for the direction, a factor, and a unit in each row",
      "Item,Description,+/-,Factor,Value,Upper,Lower,Unit\n1,Housing,+,,6.03,0.01,-0.01,cm\n2,Bearing,-,0.5,40,0,-0.24,mm\n3,Sleeve,-,,30,0,-0.052,mm\n4,Cover,-,,10,,,mm\n5,Face,+,,0,20,-20,um\n",
    ],
    [
      "with its tolerances behind the sizes, a heading, and results at both ends",
      "Part,Dimension,Wirkung\nAxial clearance,0.3,positiv\nShaft side,,\nHousing,60.3 ±0.1,positiv\nBearing,20 0/-0.12,negativ\nSleeve,30 h9,negativ\nCover,10,negativ\nFace,0 ±0.02,positiv\nRSS,see below,\n",
    ],
    [
      "with limit sizes, and a column that the study sets aside",
      "Part,Nominal,Min,Max,Tol,Dir,Used in\nHousing,60.3,60.2,60.4,0.1,+,A\nBearing,20,19.88,20,,-,A\nSleeve,30,29.948,30,,-,B\nCover,10,10,10,,-,A\nFace,0,,,0.02,+,A\nResulting play,0.386,,,0.406,+,\n",
      { columns: { note: "Used in" } },
    ],
    ["beside another", `stack,${PLAIN.trim().replaceAll("\n", "\ngap,")}\nother,Pin,5,,,0.1,,+,\n`],
  ])("%s", async (_, content, keys = {}) =>
    expectTheChain(await summaryOf(content, keys, { units: { gap: "mm" } })),
  );

  test("as a workbook", async () => {
    const cellOf = (text) =>
      text === "" ? null : { value: Number.isNaN(Number(text)) ? text : Number(text) };
    const file = join(scratch(), "parts.xlsx");
    await writeXlsxFile(
      PLAIN.trim()
        .split("\n")
        .map((line) => line.split(",").map(cellOf)),
    ).toFile(file);
    expectTheChain((await run(studyOf(file))).summary);
  });

  test("as rows, with a formula", async () => {
    const { summary } = await run(`
parameters: { width: 20 mm }
stacks:
  gap:
    generalTolerance: ISO2768-m
    rows:
      - { name: Housing, nominal: 60.3 mm, tolerance: ±0.1 mm, direction: + }
      - { name: Bearing, nominal: width, upper: 0 mm, lower: -0.12 mm, direction: "-" }
      - { name: Sleeve, nominal: 30 mm, class: h9, direction: -1 }
      - { nominal: width / 2, direction: -1 }
      - { name: Face, kind: position, tolerance: 40 um }
`);
    expectTheChain(summary);
  });
});

test("two rows of one name are two parts, and --set fixes one", async () => {
  const file = tableFile("Part,Nom. [mm],±,Dir\nBall bearing,20,0.03,+\nBall bearing,20,0.04,-\n");
  const { stack, sensitivity } = (await run(studyOf(file))).summary;
  expectClose(stack.gap.rss.high, 0.05, 1e-9);
  expect(
    sensitivity.find(({ input, measure }) => input === "Ball bearing (2)" && measure === "rssShare").value,
  ).toBeCloseTo(0.64, 9);
  const fixed = (await run(studyOf(file), { set: { "Ball bearing": "21 mm" } })).summary;
  expectClose(fixed.stack.gap.rss.high, 1.04, 1e-9);
});

test.each([
  ["Part,Nom.,+Tol,-Tol,Dir\nA,10,0.1,-0.1,+\nB,5,0.1,0.05,-", 3, /without a sign/],
  ["Part,Nom.,+Tol,-Tol,Dir\nA,10,0.1,,+", 2, /the cell is empty, and the other/],
  ["Part,Nom.,+Tol,-Tol,Dir\nA,10,-0.2,-0.1,+", 2, /upper is below lower/],
  ["Part,Nom.,Tol,Dir\nA,10,+0.1,+", 2, /one side or to both/],
  ["Part,Nom.,Tol,Dir\nA,10,0.1,+\nB,4,0.1,\nC,5,0.1,-", 3, /Dir: the cell is empty/],
  ["Part,Nom.,Tol,Dir\nA,10,0.1,left", 2, /"left" is not a number/],
  ["Part,Nom.,Tol,Dir\nA,-10,0.1,+", 2, /negative/],
  ["Part,Nom.,Tol,Qty\nA,10,0.1,2", 2, /scatters by itself/],
  ["Part,Nom.,Tol,Type\nA,10,0.1,flatness", 2, /"flatness" is not known/],
  ["Part,Nom.,Tol,Type\nA,10,0.1,\nB,0,±0.05,Position", 3, /the zone or half of it/],
  ["Part,Nom.,Tol,Type\nA,10,0.1,\nB,0 ±0.05,,Run-out", 3, /the zone or half of it/],
  ["Part,Nom.,Tol,Fit\nA,10,0.1,h7", 2, /two tolerances, which differ/],
  ["Part,Nom.,+Tol,-Tol\nA,30,21,0", 2, /over half of the nominal/],
  ["Part,Nom.,Tol\nA,0.2,", 2, /from 0.5 to 4000 mm/],
  ["Part,Nom.,Tol\nA,10,0.1\nB,-4,0.1\nZ,6,0.2", 4, /may be the result/],
  ["Part,Nom.,Tol\nA,10,0.1\nB,-4,0.1\nEnd play,5.5,0.2", 4, /may be the result/],
  ["Part,Nom.,Tol,Dir\nA,10,0.1,+\nB,4,0.1,-\nRequirement,5.5,0.2,+", 4, /may be the result/],
  ["Part,Nom.,Tol,Min,Max\nA,10,0.2,9.9,10.1", 2, /two tolerances, which differ/],
  ["Part,Nom.,Tol,Loop\nA,10,0.1,Right\nB,5,0.1,Left\nC,2,0.1,Left", 1, /may hold the direction/],
  ["Part,Nom.,Tol,Dir,Frame\nA,10,0.1,+,\nB,0,0.1,+,Position", 1, /may hold the kind/],
  ["Part,Nom.,Tol,Dir,Include?\nA,10,0.1,+,Y\nB,5,0.1,-,N", 1, /which rows count/],
  ["Part,Nom.,Band\nA,10,0.2", 1, /"Band" is not understood/],
  ["Part,Nom.,Tol,Way\nA,10,0.1,+\nB,5,0.1,-", 1, /may hold the direction/],
  ["Part,Tol\nA,0.1", 1, /no column holds the nominal/],
  ["All sizes in inches\nPart,Nom.,Tol\nA,1,0.01", 2, /may be inches/],
])("%j is refused at line %i", async (content, line, cause) => {
  const [mistake, ...others] = await mistakesIn(studyOf(tableFile(`${content}\n`)));
  expect(mistake).toMatchObject({
    file: expect.stringContaining("table.csv"),
    line,
    cause: expect.stringMatching(cause),
  });
  expect(others).toEqual([]);
});

test("a sheet without units is refused beside a limit in inches, unless the stack has a unit", async () => {
  const sheet = "Part,Nom.,Tol\nA,1,0.01\n";
  const more = { constraints: ["gap <= 0.5 in"] };
  expect((await mistakesIn(studyOf(tableFile(sheet), {}, more)))[0].cause).toContain("inches");
  expect((await summaryOf(sheet, { unit: "in" }, more)).verdict.grade).toBe("failed");
});

test.each([
  [0.5, "f", 50],
  [6, "m", 100],
  [6.001, "m", 200],
  [120, "c", 800],
  [4000, "v", 8000],
])("%s mm in ISO2768-%s has ±%i µm", (size, letter, upper) => {
  expect(isoDeviations(size / 1000, `ISO2768-${letter}`)).toEqual({ upper, lower: -upper });
});

test.each([
  [2, "v"],
  [3000, "f"],
  [0.4, "m"],
  [4001, "c"],
])("%s mm has no general tolerance %s", (size, letter) => {
  expect(isoDeviations(size / 1000, `ISO2768-${letter}`)).toMatch(/^ISO 2768/);
});
