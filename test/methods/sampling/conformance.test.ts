import { describe, expect, test } from "vitest";
import { triboptHere } from "../../cli/in-process.js";
import { expectClose, mistakesIn, scratch, tribopt } from "../../support.js";
import { ANALYSES } from "../suites.js";
import { normal, uniform } from "./known-functions.js";
import { expectWarning, interruptedAfter, summaryOf } from "./support.js";

const uncertain = { a: normal(1, 1), b: uniform(1, 2) };

function expectSameRows(rows, expected, tolerance) {
  expect(rows.length).toBeGreaterThan(0);
  expect(rows.map(({ input, measure }) => [input, measure])).toEqual(
    expected.map(({ input, measure }) => [input, measure]),
  );
  for (const [index, row] of rows.entries()) expectClose(row.value, expected[index].value, 0, tolerance);
}

describe.each(Object.entries(ANALYSES))("%s", (name, driverOf) => {
  const driver = driverOf(1000);

  test("an output that is always 192.53 does not vary, and has no index made of rounding", async () => {
    const derived = { y: "192.53 * (sin(a)^2 + cos(a)^2) * b / 3 * 3 / b" };
    const summary = await summaryOf({ uncertain, derived, driver });
    expectWarning(summary, /y does not vary/);
    expect(new Set(summary.sensitivity.map((row) => row.value))).toEqual(
      new Set([name === "local" ? 0 : null]),
    );
  });

  test("a mean of 1e9 leaves the indices as they are", async () => {
    const summary = await summaryOf({ uncertain, derived: { y: "a * b", z: "1e9 + a * b" }, driver });
    const rowsOf = (output) =>
      summary.sensitivity.filter((row) => row.output === output && row.measure !== "elasticity");
    expectSameRows(rowsOf("z"), rowsOf("y"), 1e-5);
  });

  test.skipIf(name === "local" || name === "stack")(
    "seeds 0, 1, 11 and 111 each repeat, and all differ",
    async () => {
      const study = { uncertain, derived: { y: "a * b" }, driver };
      const texts = [];
      for (const seed of [0, 1, 11, 111, 0, 1, 11, 111])
        texts.push(JSON.stringify((await summaryOf(study, { seed })).sensitivity));
      expect(texts.slice(4)).toEqual(texts.slice(0, 4));
      expect(new Set(texts).size).toBe(4);
    },
  );

  test("an infinite output is explained, and spoils no other", async () => {
    const summary = await summaryOf({
      uncertain,
      derived: { y: "a * b", life: "1 / max(0, 1.4 - b)" },
      driver,
    });
    expectWarning(summary, /life (is|jumps to or from) infinit/i);
    expect(summary.sensitivity.filter((row) => row.output === "y" && row.value === null)).toEqual([]);
  });

  test("after a search it runs at the best design", async () => {
    const search = {
      variables: { x: { min: 0, max: 10 } },
      objectives: [{ minimize: "cost" }],
      outputs: ["y"],
    };
    const derived = { cost: "(x - 2)^2", y: "x * a + b" };
    const after = await summaryOf({ ...search, uncertain, derived, driver: ["grid", driver] });
    const fixed = await summaryOf({ uncertain, derived: { y: "2 * a + b" }, driver });
    expectSameRows(after.sensitivity, fixed.sensitivity, 1e-12);
  });

  // Half a search is no worst case, so an interrupted stack gives none: see stack.test.ts.
  test.skipIf(name === "stack")("an interrupted run gives its results so far", async () => {
    const study = { uncertain, derived: { y: "a + 0 * b" }, driver: driverOf(200_000) };
    const summary = await summaryOf(
      study,
      interruptedAfter({ local: 7, "polynomial-chaos": 40 }[name] ?? 50_000),
    );
    expect(summary.status).toBe("interrupted");
    expect(summary.evaluations).toBeLessThan(name === "local" ? 9 : 150_000);
    expect(summary.sensitivity[0]).toMatchObject({ input: "a" });
    expect(summary.sensitivity[0].value).toBeGreaterThan(0.99);
    expect((await summaryOf(study, { signal: AbortSignal.abort() })).status).toBe("interrupted");
  });

  test("a program, evaluated a row at a time, gives what its formula gives", async () => {
    const command = ["awk", "-F", "[:,}]", '{ printf "{\\"y\\": %.17g}", $2 * $4 }'];
    const model = { command, inputs: { a: "", b: "" }, outputs: { y: "" } };
    const driver = driverOf(24);
    const byProgram = await summaryOf({ uncertain, model, driver });
    const byFormula = await summaryOf({ uncertain, derived: { y: "a * b" }, driver });
    expectSameRows(byProgram.sensitivity, byFormula.sensitivity, 1e-9);
  });
});

test.each(["sobol", "morris", "local"])("%s refuses a study with nothing to vary", async (driver) => {
  const mistakes = await mistakesIn({ parameters: { x: 1 }, derived: { y: "x" }, driver });
  expect(JSON.stringify(mistakes)).toMatch(/no input to vary/);
});

test.each(["morris", "local"])("%s says that it ignores correlations", async (driver) => {
  const correlations = [{ between: ["a", "b"], rank: 0.5 }];
  expectWarning(
    await summaryOf({ uncertain, correlations, derived: { y: "a * b" }, driver }),
    /ignores the correlations/,
  );
});

test("one worker and two give the same bytes", () => {
  const driver = [
    ANALYSES.sobol(1_600_000),
    ANALYSES["latin-hypercube"](300_000),
    ANALYSES["sobol points"](200_000),
  ];
  const study = { uncertain, derived: { y: "a * b" }, constraints: ["y < 3"], driver };
  const folder = scratch({ "study.json": JSON.stringify(study) });
  const [one, two] = ["1", "2"].map((workers) =>
    tribopt(["run", "study.json", "--json", "--no-report", "--workers", workers], folder),
  );
  expect(one.status).toBe(0);
  expect(two.stdout).toBe(one.stdout);
});

test("the terminal ranks the inputs in plain words", async () => {
  const study = {
    uncertain: { small: normal(1, 1), twin: normal(1, 1), large: normal(1, 1) },
    derived: { y: "small + twin + 2 * large" },
    driver: ["sobol", { type: "morris", levels: 2 }, "local"],
  };
  const { stdout } = await triboptHere(
    ["run", "study.json", "--no-report"],
    scratch({ "study.json": JSON.stringify(study) }),
  );
  expect(stdout).toMatch(
    /large explains 67 % of the spread in y; (small and twin|twin and small) 17 % each\./,
  );
  expect(stdout).toContain("large moves y most, by about 12 over its range.");
  expect(stdout).toContain("large moves y most, by 12 over its range.");
});
