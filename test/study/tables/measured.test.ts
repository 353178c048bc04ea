import { expect, test } from "vitest";
import { mistakesIn, rowsOf, run } from "../../support.js";
import { tableFile } from "./support.js";

function study(content, column = "bore") {
  return {
    uncertain: { bore: { distribution: "measured", file: tableFile(content), column } },
    outputs: ["bore"],
    driver: { type: "monte-carlo", samples: 3000 },
  };
}

const CLEAN = "bore [mm]\n40.03\n40.01\n40.125\n";

test("each measurement is drawn equally often, and nothing else is", async () => {
  const drawn = rowsOf(await run(study(CLEAN)), "samples").map(({ bore }) => bore);
  const counts = [40.01, 40.03, 40.125].map((value) => drawn.filter((bore) => bore === value).length);
  expect(counts[0] + counts[1] + counts[2]).toBe(3000);
  // The 99.9 % point of chi-squared with 2 degrees of freedom.
  expect(counts.reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0)).toBeLessThan(13.8);
});

test.each([
  ["decimal commas in one column", "bore [mm]\n40,03\n40,01\n40,125\n", "bore"],
  ["a comma before the unit too", "Bore, mm\n40,03\n40,01\n40,125\n", "bore"],
  ["a title and a row of units", "Lot 7, gauge 2\nBore\nmm\n40.03\n40.01\n40.125\n", "bore"],
  ["a longer neighbour", "rod [mm];Bore (mm)\n1;40,03\n2;40,01\n3;40,125\n4;\n", "Bore (mm)"],
  ["a column called 2", "id,2 [mm]\n1,40.03\n2,40.01\n3,40.125\n", 2],
])("%s gives the same samples", async (_, content, column) => {
  expect((await run(study(content, column))).tables).toEqual((await run(study(CLEAN))).tables);
});

test.each([
  ["a gap", "id,bore [mm]\n1,40\n2,\n3,41\n", /empty/],
  ["text", "bore [mm]\n40\nscrap\n", /"scrap" is not a number/],
  ["an infinity", "bore [mm]\n40\nInfinity\n", /finite/],
])("%s is refused at its line", async (_, content, cause) => {
  expect(await mistakesIn(study(content))).toMatchObject([{ line: 3, cause: expect.stringMatching(cause) }]);
});

test("a misspelt column is offered", async () => {
  expect((await mistakesIn(study(CLEAN, "bores")))[0].mend).toBe('Did you mean "bore"?');
});

test("a model's input needs its unit in the table", async () => {
  const mistakes = await mistakesIn({
    model: "guide",
    parameters: { diameter: "40 mm", radialClearance: "50 um" },
    uncertain: { force: { distribution: "measured", file: tableFile("load\n500\n600\n"), column: "load" } },
    driver: "monte-carlo",
  });
  expect(mistakes).toMatchObject([{ line: 1, cause: expect.stringMatching(/"load" has no unit/) }]);
});
