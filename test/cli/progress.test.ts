import { expect, onTestFinished, test, vi } from "vitest";
import { ProgressDisplay } from "../../src/cli/progress.js";
import { ProgressText } from "../../src/run/progress-text.js";
import { run } from "../support.js";

const STEP = { step: 1, stepCount: 1, driver: "grid", expected: 1000, isBudget: false };

/** What is said last, with these counts a second apart. */
function after(counts, changes = {}, modelRuns = 0) {
  const text = new ProgressText();
  return counts
    .map((evaluations, second) =>
      text.describe({ ...STEP, ...changes, evaluations }, modelRuns, 1000 * second),
    )
    .at(-1);
}

test("the time left follows from the rate, and is not claimed before there is one", () => {
  expect(after([0, 100, 200])).toBe("200 of 1,000, 8 s left");
  expect(after([0, 0])).toBe("0 of 1,000");
});

test("a budget is called one", async () => {
  expect(after([0, 100, 200], { isBudget: true })).toBe("200 of at most 1,000, at most 8 s left");
  const study = {
    variables: { x: { min: 0, max: 1 } },
    derived: { y: "x^2" },
    objectives: [{ minimize: "y" }],
  };
  const seen = new Map();
  await run(
    { ...study, driver: ["grid", "nelder-mead"] },
    { onProgress: ({ driver, isBudget }) => seen.set(driver, isBudget) },
  );
  expect([...seen]).toEqual([
    ["grid", false],
    ["nelder-mead", true],
  ]);
});

test("what comes from a checkpoint does not count as speed", () => {
  expect(after([0, 900, 910, 920, 930])).toBe("930 of 1,000, 7 s left");
});

test("model runs show while one evaluation takes many", () => {
  expect(after([0], {}, 300)).toBe("0 of 1,000, 300 model runs");
});

test("a log gets no line twice", () => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "performance"] });
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => {
    vi.useRealTimers();
    write.mockRestore();
  });
  const display = new ProgressDisplay();
  for (const evaluations of [0, 500]) {
    display.update({ ...STEP, evaluations });
    vi.advanceTimersByTime(30_000);
  }
  display.stop();
  expect(write.mock.calls.flat()).toEqual(["grid: 0 of 1,000\n", "grid: 500 of 1,000, 30 s left\n"]);
});
