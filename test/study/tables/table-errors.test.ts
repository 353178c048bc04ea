import { mean } from "simple-statistics";
import { expect, test } from "vitest";
import { runStudy } from "../../../src/core.js";
import { uniform } from "../../methods/sampling/known-functions.js";
import { FUNCTIONS, LAYOUTS, MODEL, randomPoints, tableOf, tryTable } from "./known-tables.js";

async function summaryOf(study, runs) {
  return (await runStudy({ model: MODEL, ...study }, { files: { "runs.csv": runs } })).summary;
}

test.each(Object.keys(LAYOUTS))("the shifts enclose the truth: %s", async (layout) => {
  const coverages: number[] = [];
  for (const truth of Object.values(FUNCTIONS)) {
    const { trials } = await tryTable(LAYOUTS[layout], truth);
    coverages.push(mean(trials.map(({ isCovered }) => Number(isCovered))));
  }
  expect(mean(coverages)).toBeGreaterThan(0.93);
  expect(Math.min(...coverages)).toBeGreaterThan(0.75);
});

test("on evenly spread runs the error is not much more than it must be", async () => {
  for (const truth of Object.values(FUNCTIONS)) {
    const { trials } = await tryTable(LAYOUTS["60 at random"], truth);
    const [reach, miss] = ["reach", "miss"].map((key) => mean(trials.map((trial) => trial[key])));
    expect(reach).toBeLessThan(15 * miss);
  }
});

test("two levels confirm nothing close between them, but do on the levels and with a wide margin", async () => {
  const corners = [200, 600].flatMap((force) =>
    [100, 300].flatMap((arm) =>
      [10, 14].flatMap((width) => [20, 24].map((height) => [force, arm, width, height])),
    ),
  );
  const stressOf = ([force, arm, width, height]) => (6 * force * arm) / (width * height ** 2);
  const runs = ["force,arm,width,height,stress", ...corners.map((x) => [...x, stressOf(x)])].join("\n");
  const model = { ...MODEL, inputs: { force: "", arm: "", width: "", height: "" }, outputs: { stress: "" } };
  const at = ([force, arm, width, height], limit) =>
    summaryOf(
      {
        model,
        parameters: { force, arm, width, height },
        constraints: [`stress <= ${limit}`],
        driver: "grid",
      },
      runs,
    );

  const centre = [400, 200, 12, 22];
  const close = await at(centre, 0.99 * stressOf(centre));
  expect(close.verdict.grade).toBe("unconfirmed");
  expect(close.surrogate.stress.error).toBeGreaterThan(0.1);
  expect((await at(centre, 2 * stressOf(centre))).verdict.grade).toBe("met");
  expect((await at(corners[5], 1.01 * stressOf(corners[5]))).verdict.grade).toBe("met");
});

test("corners that do not predict each other still confirm a wide margin", async () => {
  // The truth is 1 at this corner, and at most 2 anywhere.
  const gradeAt = async (limit) => {
    const study = { parameters: { a: 1, b: 1, c: 0 }, constraints: [`y <= ${limit}`], driver: "grid" };
    const { verdict, warnings } = await summaryOf(study, tableOf(LAYOUTS["two levels"], FUNCTIONS.product));
    expect(warnings.join()).not.toMatch(/poor/);
    return verdict.grade;
  };
  expect(await gradeAt(3)).toBe("met");
  expect(await gradeAt(0.99)).not.toBe("met");
});

const RANGES = { a: uniform(0, 1), b: uniform(0, 1), c: uniform(0, 1) };
const DRIVERS = [
  { type: "sobol", samples: 256 },
  "polynomial-chaos",
  { type: "monte-carlo", samples: 8000 },
  "morris",
];
/** The variances of its terms are 4/45, 1/12 and 1/48. */
const curved = ([a, b, c]) => a ** 2 + b + c / 2;
const CURVED_SHARES = Object.fromEntries(
  Object.entries({ a: 4 / 45, b: 1 / 12, c: 1 / 48 }).map(([name, part]) => [name, part / (4 / 45 + 5 / 48)]),
);
const CORNERS = LAYOUTS["two levels"];
/** A search's runs: a few points, each with the steps of its finite differences. */
const SEARCHED = [...CORNERS.slice(0, 1), ...CORNERS.slice(-1), ...randomPoints(5, "search")].flatMap((x) => [
  x,
  ...[0, 1, 2].flatMap((input) => [1e-8, 1e-4].map((step) => x.with(input, x[input] + step))),
]);

test.each(DRIVERS)("clustered runs and two levels give no sensitivities: %j", async (driver) => {
  for (const runs of [tableOf(SEARCHED, FUNCTIONS.wave), tableOf(CORNERS, FUNCTIONS.beam)]) {
    const { sensitivity, warnings } = await summaryOf(
      { uncertain: RANGES, derived: { z: "2 * y" }, driver },
      runs,
    );
    expect(new Set(sensitivity.map(({ output }) => output))).toEqual(new Set(["y", "z"]));
    expect(sensitivity.filter(({ value }) => value !== null)).toEqual([]);
    expect(warnings.join()).toMatch(/y has no sensitivities.*Add runs/);
    expect(warnings.join()).not.toMatch(/inputs of an earlier one/);
  }
});

test("near twins do not flatter the error", async () => {
  const errorOf = async (points) =>
    (
      await summaryOf(
        { parameters: { a: 0.5, b: 0.5, c: 0.5 }, driver: "grid" },
        tableOf(points, FUNCTIONS.kink),
      )
    ).surrogate.y.error;
  expect(await errorOf(LAYOUTS["15 clusters"])).toBeGreaterThan(
    0.3 * (await errorOf(randomPoints(15, "clusters"))),
  );
});

test.each(DRIVERS.slice(0, 3))("the intervals of shares include the fit's error: %j", async (driver) => {
  const noise = randomPoints(60, "noise");
  const points = [...CORNERS, ...randomPoints(30, "shares")];
  const noisy = (x) => curved(x) + 0.08 * (noise[points.indexOf(x)][0] - 0.5);
  for (const [truth, widest] of [
    [noisy, 0.4],
    [curved, 0.1],
  ]) {
    const { sensitivity } = await summaryOf({ uncertain: RANGES, driver }, tableOf(points, truth));
    const rows = sensitivity.filter(({ measure }) => measure === "first");
    expect(rows).toHaveLength(3);
    for (const { input, low, high } of rows) {
      expect([low <= CURVED_SHARES[input], CURVED_SHARES[input] <= high]).toEqual([true, true]);
      expect(high - low).toBeLessThan(widest);
    }
  }
});

test("a good table gives shares over tolerances that are far narrower than its ranges", async () => {
  const uncertain = { a: uniform(0.499, 0.501), b: uniform(0.499, 0.501), c: uniform(0.499, 0.501) };
  const runs = tableOf(LAYOUTS["60 at random"], curved);
  const { sensitivity } = await summaryOf({ uncertain, driver: DRIVERS[0] }, runs);
  // The slopes are 1, 1 and 1/2.
  const { low, high } = sensitivity.find(({ measure, input }) => measure === "first" && input === "a");
  expect([low <= 4 / 9, 4 / 9 <= high, high - low < 0.1]).toEqual([true, true, true]);
});
