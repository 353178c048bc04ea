import { readFileSync } from "node:fs";
import { join } from "node:path";
import readExcelFile from "read-excel-file/node";
import { describe, expect, test } from "vitest";
import { runStudy } from "../../dist/index.js";
import { triboptHere } from "../cli/in-process.js";
import { expectClose, rowsOf, run, scratch } from "../support.js";

const NORMAL = { load: { distribution: "normal", mean: 0, sd: 1 } };
const runFiles = (files) => runStudy(join(scratch(files), "study.yaml"), { workers: 1 });

/** What people are shown of a study: in the terminal, the report and the workbook. */
async function shown(files) {
  const folder = scratch(files);
  const { stdout, status } = await triboptHere(["run", "study.yaml", "--out", "out"], folder);
  const page = readFileSync(join(folder, "out/report.html"), "utf8");
  const answer = page.match(/<section id="answer">.*?<\/section>/s)[0].replace(/<[^>]*>/g, " ");
  const [{ data }] = await readExcelFile(join(folder, "out/results.xlsx"));
  return { status, texts: [stdout, answer.replaceAll("&quot;", '"'), data.flat().join(" ")] };
}

describe("a table after a search", () => {
  const study = `
parameters: { F: 10 N }
variables: { area: { values: [1 mm^2, 2 mm^2] } }
derived: { stress: F / area }
objectives: [{ minimize: area }]
constraints: [stress <= 100 MPa]
driver: [grid, { type: table, file: loads.csv }]`;

  test("says first which rows fail, everywhere, and recommends nothing", async () => {
    const { status, texts } = await shown({ "study.yaml": study, "loads.csv": "F [N]\n10\n200\n900\n" });
    expect(status).toBe(0);
    for (const text of texts) {
      expect(text.slice(0, 120)).toContain("2 of 3 rows fail: lines 3 and 4");
      expect(text).not.toMatch(/Recommended|\bmet\b/);
    }
  });

  test("has no best among rows that tie, and is met if all pass", async () => {
    const { summary } = await runFiles({ "study.yaml": study, "loads.csv": "F [N]\n10\n100\n" });
    expect(summary.steps[1].best).toBeUndefined();
    expect(summary.verdict.grade).toBe("met");
  });
});

test("the best of earlier runs comes with its line and its other columns", async () => {
  const { summary } = await runFiles({
    "study.yaml":
      "derived: { y: (x - 2)^2 }\nobjectives: [{ minimize: y }]\ndriver: { type: table, file: runs.csv }",
    "runs.csv": "job,x\nA,1\nB,2\nC,4\n",
  });
  expect(summary.bestRow).toEqual({ line: 3, columns: { job: "B" } });
});

describe("a limit on a statistic", () => {
  const search = (constraint, more = {}) => ({
    variables: { size: { min: 0, max: 10 } },
    uncertain: NORMAL,
    objectives: [{ minimize: "size" }],
    constraints: [constraint],
    driver: { type: "nelder-mead", starts: 1, tolerance: 1e-4 },
    ...more,
  });

  test("that fresh samples break is shown as failed, in the limit's unit", async () => {
    const { texts } = await shown({
      "study.yaml": JSON.stringify(search("probability(load > size or floor(250 * load) == -750) <= 10 ppm")),
    });
    // The search misses the narrow window, which holds 0.004 · φ(3) = 17.7 ppm beside its own 10.
    for (const text of texts) {
      expect(text).toMatch(/Failed.*is violated: it is [23]\d\.\d+ ppm/s);
      expect(text).not.toMatch(/Recommended|\bmet\b/);
    }
    expect(texts[0]).toMatch(/margin -[12]\d(\.\d)? ppm/);
  });

  const held = (size, constraint, more) =>
    run(search(constraint, { variables: { size: { values: [size] } }, driver: "grid", ...more }));
  const withSamples = { driver: ["grid", { type: "monte-carlo", samples: 1e6 }] };

  // A size of 3 fails 1350 parts in a million, one of 6 fails 0.001.
  test.each([
    [3, "probability(load > size) <= 1 %", {}, "met"],
    [3, "1 - probability(load < size) <= 1 %", {}, "met"],
    [6, "probability(load > size) <= 10 ppm", {}, "met"],
    [6, "probability(load < size) >= 99.999 %", {}, "met"],
    [6, "1e6 * probability(load > size) <= 10", {}, "met"],
    [4, "probability(load > size) <= 10 ppm", {}, "failed"],
    [6, "quantile(load, 0.99999) <= size", {}, "met"],
    [4, "quantile(load, 0.99999) <= size", {}, "failed"],
    [6, "probability(load > size) <= 0", {}, "failed"],
    [6, "highest(load) <= size", {}, "unconfirmed"],
    [6, "probability(load > size) <= 10 ppm", withSamples, "met"],
    [3, "quantile(load, 0.999) <= size", { ...withSamples, innerSamples: 16 }, "failed"],
    [3, "highest(load) <= size", { innerSamples: 64 }, "failed"],
    [0.9, "sd(load) * 0.95 <= size", { innerSamples: 4 }, "failed"],
    [3, "load <= size", {}, "unconfirmed"],
    [3, "load <= size", withSamples, "failed"],
    [6, "load <= size", withSamples, "met"],
    [3, "load <= size", { driver: ["grid", { type: "monte-carlo", samples: 20 }] }, "unconfirmed"],
  ])("a size of %s against %s, %j, is %s", async (size, constraint, more, grade) => {
    const { summary } = await held(size, constraint, more);
    expect(summary.verdict.grade).toBe(grade);
  });

  test.each([
    "probability(load > size) <= 5 %",
    "probability(load <= size) >= 95 %",
    "quantile(load, 0.95) <= size",
    "size - quantile(load, 0.95) >= 0",
    "mean(load) + 1.5 * sd(load) <= size",
  ])("%s has the yield of the condition behind it", async (constraint) => {
    const driver = ["grid", { type: "monte-carlo", samples: 8192, sampling: "sobol" }];
    const result = await held(2, constraint, { driver });
    // Φ(2)
    expectClose(result.summary.yield.value, 0.97725, 0, 3e-4);
    expect(rowsOf(result, "samples").every(({ load, feasible }) => feasible === load <= 2)).toBe(true);
  });

  test("on a spread alone shows no yield", async () => {
    const study = {
      uncertain: NORMAL,
      constraints: ["sd(load) <= 2"],
      driver: { type: "monte-carlo", samples: 99 },
    };
    const { stdout } = await triboptHere(
      ["run", "s.json", "--no-report"],
      scratch({ "s.json": JSON.stringify(study) }),
    );
    expect(stdout).toContain("Every constraint is met");
    expect(stdout).not.toContain("Yield");
  });
});

test("fifty measured parts support the interval of fifty parts", async () => {
  const { summary } = await runFiles({
    "study.yaml": `
uncertain: { x: { distribution: measured, file: parts.csv, column: x } }
constraints: [x <= 100]
driver: { type: monte-carlo, samples: 100000 }`,
    "parts.csv": `x\n${Array.from({ length: 50 }, (_, part) => part).join("\n")}\n`,
  });
  // Wilson: n / (n + z²)
  expectClose(summary.yield.low, 50 / (50 + 1.959964 ** 2), 1e-6);
});

test("people read digits enough for the spread, and margins in the limit's unit", async () => {
  const study = `
parameters: { stress: 0.05 GPa, slip: 0.0307 }
variables: { size: { values: [25 mm] } }
uncertain: { bore: { distribution: tolerance, nominal: size, upper: 23 um, lower: 0 um } }
objectives: [{ minimize: size }]
constraints: [slip <= 5 %, stress <= 250 MPa]
outputs: [bore]
driver: [grid, { type: monte-carlo, samples: 4096, sampling: sobol }]`;
  const folder = scratch({ "s.yaml": study });
  const { stdout } = await triboptHere(["run", "s.yaml", "--no-report"], folder);
  expect(stdout).toMatch(/bore \[mm\] +25\.0115 /);
  expect(stdout).toMatch(/margin 1.93 %\n.*margin 200 MPa/);
  const { constraints } = JSON.parse(readFileSync(join(folder, "results/s/summary.json"), "utf8"));
  expect(constraints.map(({ unit }) => unit)).toEqual(["", "GPa"]);
});
