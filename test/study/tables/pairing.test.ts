import { expect, test } from "vitest";
import { mistakesIn, rowsOf, run } from "../../support.js";
import { tableFile } from "./support.js";

/** Bores and rods rise together, and differ by 1 to 4. Two bores are equal. */
const PARTS = [
  [52, 50],
  [12, 11],
  [33, 30],
  [33, 29],
  [71, 70],
  [24, 21],
  [62, 61],
  [43, 41],
];
const csvOf = (rows) => `bore,rod\n${rows.join("\n")}\n`;

function study(
  driver,
  { rows = PARTS, bore = { paired: true }, rod = bore, uncertain = {}, ...rest }: Record<string, object> = {},
) {
  const measured = { distribution: "measured", file: tableFile(csvOf(rows)) };
  return {
    uncertain: {
      bore: { ...measured, column: "bore", ...bore },
      rod: { ...measured, column: "rod", ...rod },
      ...uncertain,
    },
    derived: { gap: "bore - rod" },
    outputs: ["gap"],
    driver,
    ...rest,
  };
}

const SAMPLES = { type: "monte-carlo", samples: 400 };
const drawnPairs = (result) => new Set(rowsOf(result, "samples").map(({ bore, rod }) => `${bore},${rod}`));
const warningsOf = (result) => JSON.stringify(result.summary);

test.each(["random", "latin-hypercube", "sobol"])(
  "%s sampling draws every row, and only rows",
  async (sampling) => {
    const result = await run(study({ ...SAMPLES, sampling }));
    expect(drawnPairs(result)).toEqual(new Set(PARTS.map(String)));
    expect(warningsOf(result)).not.toContain("drawn apart");
  },
);

test("columns that rise together get a warning, unless they are stated to be independent or are so", async () => {
  const warnings = async (options) => warningsOf(await run(study(SAMPLES, options)));
  expect(await warnings({ bore: {} })).toMatch(/bore and rod rise together.*paired: true/);
  expect(await warnings({ bore: { paired: false } })).not.toContain("drawn apart");
  const unrelated = [3, 7, 1, 6, 4, 8, 2, 5].map((rod, bore) => [bore, rod]);
  expect(await warnings({ bore: {}, rows: unrelated })).not.toContain("drawn apart");
});

test("a row that lacks a cell, or that one input's where drops, is left out for both", async () => {
  const rows = [[99, ""], ...PARTS, ["", 1], [5, 4]];
  const result = await run(study(SAMPLES, { rows, rod: { paired: true, where: "rod != 4" } }));
  expect(drawnPairs(result)).toEqual(new Set(PARTS.map(String)));
  expect(warningsOf(result)).toMatch(/drawn from 8 of 1\d rows/);
});

test("statistics range over the rows, and extremes over rows and the other inputs' corners", async () => {
  const derived = {
    gap: "bore - rod",
    average: "mean(gap)",
    least: "lowest(gap + coat)",
    most: "highest(gap * (1 + coat))",
  };
  const uncertain = { coat: { distribution: "uniform", min: -0.5, max: 0.5 } };
  const options = { derived, uncertain, outputs: ["average", "least", "most"] };
  const [row] = rowsOf(await run(study({ ...SAMPLES, samples: 4 }, options)), "samples");
  expect(row.average).toBeCloseTo(17 / 8, 2);
  expect([row.least, row.most]).toEqual([0.5, 6]);
});

test("one paired input may be correlated with a third, and two may not", async () => {
  const uncertain = { load: { distribution: "uniform", min: 0, max: 1 } };
  const options = {
    uncertain,
    outputs: ["gap", "load"],
    correlations: [{ between: ["load", "rod"], rank: 0.9 }],
  };
  const result = await run(study(SAMPLES, options));
  expect(drawnPairs(result)).toEqual(new Set(PARTS.map(String)));
  const heavy = rowsOf(result, "samples").filter(({ load }) => load > 0.9);
  expect(Math.min(...heavy.map(({ bore }) => bore))).toBeGreaterThan(30);
  const [{ cause }] = await mistakesIn(
    study(SAMPLES, { correlations: [{ between: ["bore", "rod"], rank: 0.5 }] }),
  );
  expect(cause).toMatch(/bore and rod are paired/);
});

test("sobol refuses paired inputs, and morris and local say that they ignore the pairing", async () => {
  expect((await mistakesIn(study("sobol")))[0].mend).toContain("remove paired");
  for (const driver of ["morris", "local"])
    expect(warningsOf(await run(study(driver)))).toContain("inputs are paired");
});
