import { join } from "node:path";
import { expect, test } from "vitest";
import { runStudy } from "../../../dist/index.js";
import { reportOf } from "../../report/support.js";
import { expectClose, mistakesIn, scratch } from "../../support.js";
import { normal, uniform } from "./known-functions.js";
import { linearStack } from "./linear-stacks.js";
import { expectWarning, interruptedAfter, summaryOf } from "./support.js";

const size = (nominal, half, more = {}) => ({
  distribution: "tolerance",
  nominal,
  upper: half,
  lower: -half,
  ...more,
});
const PARTS = { a: size(10, 0.3), b: size(4, 0.4) };

function stackOf(uncertain, y, more = {}) {
  return summaryOf({ uncertain, derived: { y }, outputs: ["y"], driver: "stack", ...more });
}

function expectSpan({ low, high }, expected, tolerance = 1e-9) {
  expectClose(low, expected[0], 0, tolerance);
  expectClose(high, expected[1], 0, tolerance);
}

test.each([1, 2, 13, 100])("a linear stack of %i parts equals its closed forms", async (count) => {
  const { study, errorOf } = linearStack(count);
  const summary = await summaryOf(study);
  expect(errorOf(summary)).toBeLessThan(1e-9);
  expect(summary.evaluations).toBeLessThanOrEqual(4 * count + 4);
});

test.each([
  ["a peak inside", "1 - (a - 10.1)^2 - (b - 3.8)^2", [1 - 0.16 - 0.36, 1]],
  ["a saddle with no slope", "(a - 10) * (b - 4)", [-0.12, 0.12]],
  ["a kink", "abs(a - b - 6.1)", [0, 0.8]],
  ["many peaks", "(a - 9) * sin(20 * pi * b)", [-1.3, 1.3]],
  ["a bent valley", "100 * (b - 4 - (a - 10)^2)^2 + (a - 10.2)^2", [0, 100 * 0.49 ** 2 + 0.25]],
  ["a flat", "max(0, a - b - 6.69)", [0, 0.01]],
])("the worst case is found with %s, and RSS is said to mislead", async (_, y, worst) => {
  const summary = await stackOf(PARTS, y);
  expectSpan(summary.stack.y.worst, worst, 1e-6);
  expectWarning(summary, /RSS misleads for y: it is curved/);
});

test("a slightly curved output has the RSS of its slopes, and no warning", async () => {
  const summary = await stackOf(PARTS, "a * b");
  expectSpan(summary.stack.y.worst, [9.7 * 3.6, 10.3 * 4.4]);
  expectSpan(summary.stack.y.rss, [40 - Math.hypot(1.2, 4), 40 + Math.hypot(1.2, 4)]);
  expect(summary.warnings).toEqual([]);
});

test("RSS is said to mislead where parts are spread evenly or shifted", async () => {
  // Three sd of a uniform size are √3 half-widths.
  expectWarning(await stackOf({ a: uniform(-1, 1) }, "a"), /does not hold for a\..* -1\.732 to 1\.732/);
  expectWarning(
    await stackOf({ ...PARTS, b: size(4, 0.4, { meanShift: 0.2 }) }, "a - b"),
    /does not hold for b\./,
  );
});

test("limits that follow another input move with it", async () => {
  const { stack } = await stackOf({ a: size(10, 0.3), b: size("a", 0.1) }, "2 * b - a");
  expectSpan(stack.y.worst, [9.5, 10.5]);
  expectSpan(stack.y.rss, [10 - Math.hypot(0.3, 0.2), 10 + Math.hypot(0.3, 0.2)]);
});

test("RSS has the cross term of a correlation, and the worst case does not", async () => {
  const { stack } = await stackOf(PARTS, "a - b", { correlations: [{ between: ["a", "b"], rank: 0.5 }] });
  const reach = Math.sqrt(0.09 + 0.16 - 2 * 0.12 * 2 * Math.sin(Math.PI / 12));
  expectSpan(stack.y.rss, [6 - reach, 6 + reach]);
  expectSpan(stack.y.worst, [5.3, 6.7]);
});

test.each([
  ["on its limits", PARTS, ["5.3 <= y <= 6.7"], "met"],
  ["just beyond them", PARTS, ["5.3 <= y <= 6.69999"], "failed"],
  ["on a strict limit", PARTS, ["y > 5.3"], "failed"],
  ["with two sides that scatter", PARTS, ["a >= b + 5.31"], "failed"],
  ["without inspection", { ...PARTS, b: size(4, 0.4, { inspected: false }) }, ["y > 5"], "unconfirmed"],
  ["without limits", { ...PARTS, b: normal(4, 0.1) }, ["y > 5"], "unconfirmed"],
  ["without limits elsewhere", { ...PARTS, b: normal(4, 0.1) }, ["a > 5"], "met"],
  ["of a probability that is too high", PARTS, ["y > 5", "probability(y < 6) <= 1 %"], "failed"],
])("the verdict %s", async (_, uncertain, constraints, grade) => {
  expect((await stackOf(uncertain, "a - b", { constraints })).verdict.grade).toBe(grade);
});

test("a worst case that no part can be at fails nothing", async () => {
  const correlations = [{ between: ["a", "b"], rank: 1 }];
  expect((await stackOf(PARTS, "a - b", { correlations, constraints: ["y > 5.5"] })).verdict.grade).toBe(
    "unconfirmed",
  );
  const column = (name) => ({ distribution: "measured", file: "m.csv", column: name, paired: true });
  const study = {
    uncertain: { a: column("a"), b: column("b") },
    derived: { y: "a - b" },
    constraints: ["y > 0"],
    driver: "stack",
  };
  const folder = scratch({ "s.json": JSON.stringify(study), "m.csv": "a,b\n2,1\n3,2\n4,3\n" });
  const { summary } = await runStudy(join(folder, "s.json"), { workers: 1 });
  expect(summary.verdict.grade).toBe("unconfirmed");
  expectSpan(summary.stack.y.rss, [1, 1], 1e-7);
});

test("an invalid corner fails the design, and an invalid middle the run", async () => {
  const summary = await stackOf(PARTS, "sqrt(a - b - 5.31)", { constraints: ["y >= 0"] });
  expect(summary.verdict).toMatchObject({ grade: "failed", constraints: [{ grade: "unconfirmed" }] });
  expectWarning(summary, /only that of the valid parts/);
  expect((await stackOf(PARTS, "sqrt(a - b - 6.1)")).status).toBe("failed");
});

test("it confirms a search's design, or fails it", async () => {
  const search = (least) => ({
    variables: { x: { values: [least, 2] } },
    objectives: [{ minimize: "x" }],
    constraints: ["y >= 6"],
    driver: ["grid", "stack"],
  });
  expect((await stackOf(PARTS, "a - b + x", search(0.7))).verdict.grade).toBe("met");
  const unchosen = { ...search(0.7), driver: "stack" };
  expect((await stackOf(PARTS, "a - b + x", unchosen)).verdict.grade).toBe("unconfirmed");
  expect((await stackOf(PARTS, "a - b + x", search(0.6))).verdict.grade).toBe("failed");
});

test("each load case has its stack, also where it changes a tolerance", async () => {
  const cases = { cold: { growth: 0, fixed: 0 }, hot: { growth: 0.5, fixed: 0 } };
  const uncertain = { ...PARTS, b: size("4 + growth", 0.4, { inspected: false }) };
  const summary = await stackOf(uncertain, "a - b + fixed", { cases, constraints: ["y >= 5"] });
  expectSpan(summary.stack["y@cold"].worst, [5.3, 6.7]);
  expectSpan(summary.stack["y@hot"].worst, [4.8, 6.2]);
  expectSpan(summary.stack["y@hot"].rss, [5, 6]);
  expect(summary.verdict.reasons).toEqual([expect.stringMatching(/margin is -0\.2 .*hot/)]);
});

test("an interrupted stack gives no worst case, and one without tolerances is refused", async () => {
  const summary = await summaryOf(
    { uncertain: PARTS, derived: { y: "a * b" }, driver: "stack" },
    interruptedAfter(7),
  );
  expect(summary.status).toBe("interrupted");
  expect(summary.stack).toBeUndefined();
  const [{ cause }] = await mistakesIn({
    variables: { x: { min: 0, max: 1 } },
    derived: { y: "x" },
    driver: "stack",
  });
  expect(cause).toMatch(/no tolerance/);
});

test("the report sets the three methods against the limits", async () => {
  const driver = [{ type: "monte-carlo", samples: 2000 }, "stack"];
  const report = await reportOf({
    uncertain: PARTS,
    derived: { y: "a - b" },
    constraints: ["5.4 <= y <= 6.6"],
    driver,
  });
  const text = report.page.replace(/<[^>]*>/g, " ").replace(/\s+/g, " ");
  expect(text).toMatch(
    /limits 5.4 to 6.6 worst case 5.3 to 6.7 beyond RSS 5.5 to 6.5 within Monte Carlo 5\.\d+ to 6\.\d+ within; [\d,]+ ppm fail, Cpk 1\.2/,
  );
  expect(report.chart("2-stack-y")).toContain("Monte Carlo");
});
