import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { triboptHere } from "../cli/in-process.js";
import { ROOT, run, scratch, tribopt } from "../support.js";
import { MARKUP, reportOf, sectionOf, textOf, WITH_MARKUP } from "./support.js";

const BOX = `
variables: { x: { min: 1 mm, max: 5 mm, step: 1 mm } }
uncertain: { play: { distribution: uniform, min: -1 mm, max: 1 mm } }
derived: { y: x + play }
objectives: [{ minimize: x }]
constraints: [y >= 2.5 mm]
`;
const GRID = `${BOX}driver: { type: grid }`;

describe("the first screen", () => {
  test("has the design with units, its margin, the yield and what matters", async () => {
    const { page } = await reportOf(
      `${BOX}driver: [{ type: grid }, { type: monte-carlo, samples: 1024, sampling: sobol }]`,
    );
    const answer = sectionOf(page, "answer");
    expect(answer).toMatch(/^ Failed. 25 % of 1,024 samples fail/);
    expect(answer).toContain("Design found, which fails x minimized 3 mm");
    expect(answer).toContain("violated y >= 2.5 mm margin 0.5 mm of the median part");
    // y is uniform from 2 to 4 mm.
    expect(answer).toContain("Yield 75 %");
    expect(answer).toMatch(/What matters most for y .* play/);
  });

  test("recommends nothing that is infeasible", async () => {
    const answer = sectionOf((await reportOf(GRID.replace("2.5 mm", "7 mm"))).page, "answer");
    expect(answer).toContain("violated y >= 7 mm margin -2 mm");
    expect(answer).not.toContain("Recommended");
  });

  test("gives the reason for a failed run", async () => {
    const { page, summary } = await reportOf(GRID.replace("x + play", "sqrt(-x / (1 mm)) * play"));
    expect(summary.status).toBe("failed");
    expect(sectionOf(page, "answer")).toMatch(/The run failed.*All 5 evaluations are invalid/);
  });

  test.each(["grid", "nelder-mead", "monte-carlo"])(
    "says that %s was interrupted, however early",
    async (type) => {
      const { page } = await reportOf(`${BOX}driver: { type: ${type} }`, { signal: AbortSignal.abort() });
      expect(sectionOf(page, "answer")).toContain("The run was interrupted");
    },
  );
});

test("the checker gets defaults, overrides, sources, departures, the study, seed and version", async () => {
  const study = `# my remark
model: guide
parameters: { force: 1 kN, diameter: 40 mm }
uncertain: { radialClearance: { distribution: normal, mean: 70 um, sd: 5 um } }
driver: { type: monte-carlo, samples: 10 }`;
  const checker = sectionOf((await reportOf(study, { seed: 77, set: { force: "2 kN" } })).page, "checker");
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const parts = [
    "force 2 kN --set",
    "bushLength 100 mm default",
    "bushModulus 6500 MPa",
    "normal: mean 70 um, sd 5 um",
  ];
  for (const part of [
    ...parts,
    "Source: Chernets",
    "Departures",
    "# my remark",
    "Seed 77",
    `tribopt ${version}`,
  ])
    expect(checker).toContain(part);
});

test("markup in a name, description or listed value stays text", async () => {
  const { page } = await reportOf(WITH_MARKUP);
  for (const markup of ["<img", "<b>", "<i>", "<!--"]) expect(page).not.toContain(markup);
  expect(page.match(/<\/script>/g)).toHaveLength(2);
  expect(textOf(page)).toContain(`<b>${MARKUP}`);
});

test("forty variables, many designs and three objectives make a page under 3 MB that shows every variable", async () => {
  const names = Array.from({ length: 40 }, (_, index) => `x${index}`);
  const { page } = await reportOf({
    variables: Object.fromEntries(names.map((name) => [name, { min: 0, max: 1 }])),
    derived: { f: names.join(" + "), g: "x0 - f", h: "x1 - x0" },
    objectives: [{ minimize: "f" }, { minimize: "g" }, { minimize: "h" }],
    driver: { type: "monte-carlo", samples: 3000 },
  });
  expect(Buffer.byteLength(page)).toBeLessThan(3e6);
  for (const name of names) expect(sectionOf(page, "answer")).toContain(` ${name} `);
});

test("a continuous search lists alternatives, not copies of its optimum", async () => {
  const study =
    "variables: { x: { min: 0, max: 10 } }\nderived: { y: (x - 3)^2 }\nobjectives: [{ minimize: y }]";
  const { page } = await reportOf(`${study}\ndriver: { type: nelder-mead }`);
  const listed = [...page.matchAll(/<tr data-design[^>]*><td[^>]*>([^<]+)/g)].map(([, x]) => Number(x));
  expect(listed[0]).toBeCloseTo(3, 3);
  expect(listed.length).toBeGreaterThan(2);
  expect(listed.filter((x) => Math.abs(x - 3) < 0.19)).toHaveLength(1);
});

test("a run that keeps no rows still has a report", async () => {
  const { page } = await reportOf(
    `${BOX}keep: 0\ndriver: [{ type: grid }, { type: monte-carlo, samples: 100 }]`,
  );
  expect(sectionOf(page, "answer")).toContain("3 mm");
});

test("the page and the build carry the licences of what they hold", async () => {
  const footer = textOf((await reportOf(GRID)).page.match(/<footer>[\s\S]*<\/footer>/)[0]);
  const notices = readFileSync(join(ROOT, "dist/THIRD-PARTY-NOTICES.txt"), "utf8");
  for (const part of ["Frances Y. Kuo and Stephen Joe", "seedrandom", "David Bau", "Apache License"]) {
    expect(footer).toContain(part);
    expect(notices).toContain(part);
  }
  for (const name of ["vega-lite", "mathjs", "d3-scale", "write-excel-file"])
    expect(notices).toContain(`\n${name} `);
});

test("if the report cannot be made, the data files are written and a warning says so", async () => {
  const out = scratch({ charts: "a file where the folder belongs" });
  const { written } = await run(GRID, { out });
  expect(JSON.parse(readFileSync(join(out, "summary.json"), "utf8")).best.x).toBe(3);
  expect(existsSync(join(out, "designs.csv"))).toBe(true);
  expect(written.warnings.join()).toMatch(/report could not be drawn.*data files are written/);
});

describe("tribopt report", () => {
  test("draws, from a run without a report, the page and charts that the run would have drawn", async () => {
    const study = `${BOX}driver: [{ type: grid }, { type: monte-carlo, samples: 200 }]`;
    const direct = await reportOf(study);
    const out = scratch();
    await run(study, { out, report: false });
    expect(existsSync(join(out, "report.html"))).toBe(false);
    const summary = readFileSync(join(out, "summary.json"), "utf8");
    expect(tribopt(["report", out])).toMatchObject({ status: 0, stderr: "" });
    expect(readFileSync(join(out, "report.html"), "utf8")).toBe(direct.page);
    expect(readFileSync(join(out, "charts/2-histogram-y.svg"), "utf8")).toBe(direct.chart("2-histogram-y"));
    expect(readFileSync(join(out, "summary.json"), "utf8")).toBe(summary);
  });

  test("in a folder that lost its hidden files, leaves the results open to the next run", async () => {
    const { out } = await reportOf(GRID);
    rmSync(join(out, ".tribopt-files.json"));
    writeFileSync(join(out, "report.html"), "stale");
    expect(await triboptHere(["report", out])).toMatchObject({ status: 0, stderr: "" });
    expect(readFileSync(join(out, "report.html"), "utf8")).toContain("Design found, not confirmed");
    expect((await run(GRID, { out })).written.warnings).toEqual([]);
  });

  test("refuses a folder without a record as a wrong call", () => {
    const { status, stderr } = tribopt(["report", scratch()]);
    expect(status).toBe(2);
    expect(stderr).toContain("has no record.bin");
  });
});

test("a range is shown by its steps in any unit, and a list by its values", async () => {
  const { page } = await reportOf(`
variables:
  angle: { min: 5 deg, max: 85 deg, step: 5 deg }
  oil: { min: 68 degF, max: 72 degF, step: 1 degF }
  tilt: { values: [1 deg, 2 deg] }
derived: { y: sin(angle + tilt) }
outputs: [y, oil]
driver: local`);
  expect(textOf(page)).toContain("5 deg to 85 deg in steps of 5 deg");
  expect(textOf(page)).toContain("68 degF to 72 degF in steps of 1 degF");
  expect(textOf(page)).toContain("one of 1 deg, 2 deg");
});
