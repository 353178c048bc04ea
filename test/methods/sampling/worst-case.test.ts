import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { defineModel, quantity } from "../../../dist/index.js";
import { Engine } from "../../../src/engine/engine.js";
import { searchExtreme } from "../../../src/methods/stack/extreme.js";
import { callingThreadExecutor } from "../../../src/node/model-binders.js";
import { loadToRun } from "../../../src/node/run-identity.js";
import { heldAt } from "../../../src/problem/queries.js";
import { expectClose, mistakesIn, scratch } from "../../support.js";
import { normal, uniform } from "./known-functions.js";
import { expectWarning, summaryOf } from "./support.js";

const UNIT = { a: uniform(0, 1), b: uniform(0, 1), c: uniform(0, 1) };

/** Each has a highest value of 7, where a smooth search sees at most 3. */
const WINDOWS = [
  ["a band", "b + c + (abs(a - 0.3) < 1e-6 ? 5 : a)"],
  ["two comparisons", "b + c + (a > 0.3 and a < 0.300001 ? 5 : a)"],
  ["nested choices", "b + c + (a > 0.3 ? (a < 0.300001 ? 5 : 0) : a)"],
  ["two steps", "b + c + (a > 0.3 ? 5 : 0) - (a > 0.300001 ? 5 : 0)"],
  ["a patch", "c + (abs(a - 0.3) < 1e-4 and abs(b - 0.6) < 1e-4 ? 6 : a + b)"],
  ["a slanted band", "b + c + (abs(a - 0.5 * b - 0.2) < 1e-4 ? 5 : a)"],
  ["a tent", "b + c + max(0, 5 - 1e6 * abs(a - 0.3))"],
];

test.each(WINDOWS)("stack finds a window made by %s", async (_, y) => {
  const { stack, verdict } = await summaryOf({
    uncertain: UNIT,
    derived: { y },
    constraints: ["y <= 4"],
    driver: "stack",
  });
  expectClose(stack.y.worst.high, 7, 1e-4);
  expect(verdict.grade).toBe("failed");
});

test("a limit near the best of very many peaks is not confirmed, and a far one is met", async () => {
  const names = ["a", "b", "c", "d", "e", "f"];
  // It is 6 where all are 0.6.
  const waves = names.map(
    (name, index) =>
      `cos(60 * (${name} - 0.6) + ${45 * (index + 1)} * (${names[(index + 1) % 6]} - 0.6)) - (${name} - 0.6)^2`,
  );
  const { verdict } = await summaryOf({
    uncertain: Object.fromEntries(names.map((name) => [name, uniform(0, 1)])),
    derived: { y: waves.join(" + ") },
    outputs: ["a"],
    constraints: ["y <= 5.9999", "y <= 12"],
    driver: "stack",
  });
  expect(verdict.constraints.map(({ grade }) => grade)).toEqual(["unconfirmed", "met"]);
  expect(verdict.reasons[0]).toMatch(/did not settle, and the margin may be as low as -/);
});

describe("a module with a resonance", () => {
  const forceAt = (speed, k, u) => {
    const ratio = speed / (61 * Math.sqrt(k));
    return u * (speed / 200) ** 2 * (1 + 1 / Math.hypot(1 - ratio ** 2, 0.04 * ratio));
  };
  const speeds = Array.from({ length: 20_000 }, (_, step) => 62 + step / 20_000);
  const peak = Math.max(...speeds.map((speed) => forceAt(speed, 1.05, 1.1)));

  async function stackWith(constraints, maxEvaluations) {
    let runs = 0;
    const model = defineModel({
      name: "rotor",
      summary: "Unbalance force with one resonance",
      inputs: { speed: quantity("", "Speed"), k: quantity("", "Stiffness"), u: quantity("", "Unbalance") },
      outputs: { force: quantity("", "Force") },
      evaluate({ speed, k, u }) {
        runs++;
        return { force: forceAt(speed, k, u) };
      },
    });
    const uncertain = { speed: uniform(10, 200), k: uniform(0.95, 1.05), u: uniform(0.9, 1.1) };
    const summary = await summaryOf({
      model,
      uncertain,
      constraints,
      driver: { type: "stack", maxEvaluations },
    });
    return { ...summary, runs, grades: summary.verdict.constraints.map(({ grade }) => grade) };
  }

  test("gets the full search", async () => {
    const { stack, grades } = await stackWith(["force <= 1.5", "force <= 2.8"]);
    expectClose(stack.force.worst.high, peak, 1e-7);
    expect(grades).toEqual(["failed", "met"]);
  });

  test.each([27, 60, 500, 3200])(
    "keeps to %i runs, which confirm only what does not need it",
    async (budget) => {
      const summary = await stackWith(
        ["force <= 2.8", "force <= 1", "u * sin(speed / 20) <= 1.1001"],
        budget,
      );
      expect(summary.runs).toBeLessThanOrEqual(budget);
      expect(summary.evaluations).toBeLessThanOrEqual(budget);
      expect(summary.grades).toEqual(["unconfirmed", "failed", "met"]);
      expectWarning(summary, /search was thin, so the worst case of force/);
    },
  );

  test("is confirmed with the budget that a thin search asks for", async () => {
    const { verdict } = await stackWith(["force <= 2.8"], 100);
    const [, asked] = verdict.reasons[0].match(/search was thin.* maxEvaluations: (\d+)\./);
    expect((await stackWith(["force <= 2.8"], Number(asked))).grades).toEqual(["met"]);
  });
});

test("a budget that RSS alone would pass is refused", async () => {
  const driver = { type: "stack", maxEvaluations: 10 };
  const [{ cause }] = await mistakesIn({ uncertain: UNIT, derived: { y: "a + b" }, outputs: ["y"], driver });
  expect(cause).toMatch(/at least 16 evaluations/);
});

test("a program gets a thin search, and is not run for what does not depend on it", async () => {
  const log = join(scratch(), "runs");
  const script = `cat > /dev/null; echo >> "${log}"; echo '{"y": 1}'`;
  const summary = await summaryOf({
    model: { command: ["sh", "-c", script], inputs: { a: "" }, outputs: { y: "" } },
    uncertain: { a: UNIT.a, b: UNIT.b },
    constraints: ["y <= 2", "a * (1 - a) * b <= 0.2501", "a * (1 - a) * b <= 0.2499"],
    driver: "stack",
  });
  expect(summary.verdict.constraints.map(({ grade }) => grade)).toEqual(["unconfirmed", "met", "failed"]);
  expect(readFileSync(log, "utf8").length).toBeLessThanOrEqual(summary.evaluations);
  expect(summary.evaluations).toBeLessThan(100);
});

describe("the thorough search for a lowest or highest", () => {
  async function extremeOf(uncertain, top, files = {}) {
    const study = {
      variables: { x: { min: 0, max: 9 } },
      uncertain,
      derived: { top },
      outputs: ["top"],
      driver: "grid",
    };
    const { problem } = await loadToRun(
      join(scratch({ "s.json": JSON.stringify(study), ...files }), "s.json"),
      {},
    );
    const held = heldAt(problem, new Map([[problem.quantities.findIndex(({ name }) => name === "x"), 2]]));
    const engine = new Engine(held, { executor: await callingThreadExecutor(held) });
    const slot = problem.quantities.findIndex(({ definition }) => definition.kind === "statistic");
    const row = await engine.evaluate({ count: 1, wanted: [slot] });
    return searchExtreme(engine, slot, row.values.get(slot)[0]);
  }

  test.each(WINDOWS)("finds a window made by %s, at the held design", async (_, y) => {
    const { found, bound, doubt } = await extremeOf(UNIT, `lowest(-x * (${y}))`);
    expectClose(found, -14, 1e-4);
    expect([bound, doubt]).toEqual([found, undefined]);
  });

  test("gives a sum its exact corner", async () => {
    expect(await extremeOf({ a: uniform(0.1, 0.3), b: uniform(0.1, 0.2) }, "highest(a - b + x)")).toEqual({
      found: 2.2,
      bound: 2.2,
    });
  });

  test("has no bound where an input behind it has no limits", async () => {
    const uncertain = { ...UNIT, load: normal(0, 1) };
    const open = await extremeOf(uncertain, "lowest(a + load + x)");
    expect(open).toMatchObject({ bound: -Infinity, doubt: expect.stringContaining("load") });
    expect(open.found).toBeLessThan(0);
    expect(await extremeOf(uncertain, "lowest(a + x)")).toEqual({ found: 2, bound: 2 });
  });

  test("keeps paired inputs on their rows", async () => {
    const column = (name) => ({ distribution: "measured", file: "m.csv", column: name, paired: true });
    const uncertain = { a: column("a"), b: column("b"), c: uniform(0, 1) };
    const files = { "m.csv": "a,b\n2,1\n5,2\n9,8\n" };
    const { found, bound } = await extremeOf(uncertain, "highest(a - b + x * c * (1 - c))", files);
    expectClose(found, 3.5);
    expect(bound).toBe(Infinity);
  });
});
