import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectClose, ROOT, readCsv, scratch, tribopt } from "../support.js";

const shipped = (name) => join(ROOT, "studies", `${name}.yaml`);
const runText = (text, ...flags) => {
  const folder = scratch({ "s.yaml": text });
  return { folder, ...tribopt(["run", "s.yaml", "--no-report", ...flags], folder) };
};

const BOUNDED = `
variables: { x: { min: 0 mm, max: 3 mm, step: 1 mm } }
derived: { y: x^2 }
objectives: [{ minimize: y }]
driver: grid
`;

test("the answer names the design with units, the binding constraint and the files", () => {
  const { folder, status, stdout } = runText(
    `${BOUNDED}units: { y: mm^2 }\nconstraints: [x >= 2 mm, x <= 3 mm]`,
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/x +2 mm\n +y +4 mm\^2 +minimized/);
  expect(stdout).toMatch(/binding +x >= 2 mm +margin 0 mm\n +met +x <= 3 mm +margin 1 mm/);
  expect(stdout).toContain(join("results", "s"));
  const designs = readCsv(join(folder, "results/s/designs.csv"));
  expect(designs.map((row) => [row["x [mm]"], row["y [mm^2]"], row.feasible])).toEqual([
    [2, 4, "true"],
    [3, 9, "true"],
    [1, 1, "false"],
    [0, 0, "false"],
  ]);
});

test("--json prints summary.json and nothing else, with --set and --seed applied", () => {
  const { folder, stdout } = runText(BOUNDED, "--json", "--set", "x=0.1 in", "--seed", "7", "--out", "here");
  expect(stdout).toBe(readFileSync(join(folder, "here/summary.json"), "utf8"));
  expect(JSON.parse(stdout)).toMatchObject({
    format: 1,
    study: "s",
    seed: 7,
    evaluations: 1,
    best: { x: 0.1 },
    units: { x: "in" },
  });
});

test("the exit status tells infeasible from failed from wrong", () => {
  const infeasible = runText(`${BOUNDED}constraints: [x >= 5 mm]`);
  expect(infeasible.status).toBe(3);
  expect(infeasible.stdout).toMatch(/VIOLATED +x >= 5 mm +margin -2 mm/);

  const failed = runText(BOUNDED.replace("x^2", "sqrt(-1 - x / (1 mm))"));
  expect(failed.status).toBe(1);
  expect(failed.stderr).toMatch(/All 4 evaluations are invalid: y is not a real number/);

  const wrong = runText(BOUNDED.replace("x^2", "z^2"));
  expect(wrong.status).toBe(2);
  expect(wrong.stderr).toMatch(/^s\.yaml:3:\d+: .*"z"/);
  expect(existsSync(join(wrong.folder, "results"))).toBe(false);

  for (const call of [
    ["run"],
    ["walk"],
    ["run", "absent.yaml"],
    ["run", shipped("guide-sizing"), "--workers", "0"],
  ]) {
    expect(tribopt(call, wrong.folder).status, call.join(" ")).toBe(2);
  }
});

test("a run long enough for threads gives the same bytes on 1, 2 and 3 workers, and the published figures", () => {
  const study = readFileSync(shipped("guide-tolerance"), "utf8").replace(
    /^driver:.*/ms,
    "driver: { type: monte-carlo, samples: 6e6 }",
  );
  const [one, ...others] = ["1", "2", "3"].map((workers) => {
    const out = join(runText(study, "--workers", workers).folder, "results/guide-tolerance");
    const names = readdirSync(out).filter((name) => name === "summary.json" || name.endsWith(".csv"));
    return Object.fromEntries(names.map((name) => [name, readFileSync(join(out, name), "utf8")]));
  });
  for (const other of others) expect(other).toEqual(one);
  const summary = JSON.parse(one["summary.json"]);
  expectClose(summary.statistics.frictionPath.mean, 876.5, 5e-4);
  expectClose(summary.statistics.frictionPath.quantiles["0.001"], 476.7, 2e-3);
  expectClose(summary.yield.value, 0.9623, 4e-4);
});

test("guide-paper-table gives 23 of the paper's 24 cells within 0.3 %", () => {
  const out = scratch();
  tribopt(["run", shipped("guide-paper-table"), "--no-report", "--out", out]);
  const computed = readCsv(join(out, "designs.csv"));
  const keys = ["force [N]", "diameter [mm]", "radialClearance [mm]"];
  const misses = readCsv(join(ROOT, "test/reference/guide-paper-table.csv")).filter((printed) => {
    const row = computed.find((each) => keys.every((key) => each[key] === printed[key]));
    return Math.abs(row["frictionPath [km]"] / printed["frictionPath [km]"] - 1) > 0.003;
  });
  expect(misses.map((row) => row["frictionPath [km]"])).toEqual([8918]);
});

test("eval prints outputs, units and cautions as JSON, or the reason with status 1", () => {
  const evaluate = (...inputs) => tribopt(["eval", "guide", "diameter=40mm", ...inputs, "--json"]);
  const light = JSON.parse(evaluate("force=20N", "radialClearance=50um").stdout);
  expect(light).toMatchObject({ outputs: { frictionPath: "Infinity" }, units: { frictionPath: "km" } });
  expect(light.cautions).toEqual([expect.stringContaining("infinite")]);
  const { status, stdout } = evaluate("force=1kN", "radialClearance=-5um");
  expect([status, JSON.parse(stdout)]).toEqual([1, { invalid: expect.stringContaining("interfere") }]);
});
