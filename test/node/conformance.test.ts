import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { isolatedExecutor } from "../../src/node/executors/isolated.js";
import { SplitExecutor } from "../../src/node/executors/split.js";
import { threadExecutor } from "../../src/node/executors/threads.js";
import { callingThreadExecutor } from "../../src/node/model-binders.js";
import { queueExecutor } from "../../src/node/queue/coordinator.js";
import { loadToRun } from "../../src/node/run-identity.js";
import { csvPieces } from "../../src/results/csv.js";
import { toJson } from "../../src/results/json.js";
import { summarise } from "../../src/results/summary.js";
import { tabulate } from "../../src/results/tables.js";
import { runSteps } from "../../src/run/run-steps.js";
import { DRIVER_STUDIES, TABLES } from "../run/driver-studies.js";
import { scratch } from "../support.js";
import { redisDatabase, redisTest, startWorker } from "./redis.js";

const MODULE = `const number = { kind: "quantity", unit: "" };
export default {
  name: "bowl", inputs: { x: number, y: number }, outputs: { f: number, unused: number },
  evaluate({ x, y }, caution) {
    if (x > 0.3) caution("x is large");
    if (y > 0.36 && y < 0.38) throw new Error("no root");
    return x < -0.9 ? { invalid: "x is small" } : { f: y < -0.9 ? Infinity : x * x + y, unused: NaN };
  },
};`;
const PROGRAM = `read row; case $row in *-*) echo negative >&2; exit 1;; esac; echo "$row" | sed s/x/f/`;

const normal = (mean, sd) => ({ distribution: "normal", mean, sd });
const OF_FORMULA = Object.entries(DRIVER_STUDIES).map(([name, study]) => [
  name,
  { ...study, derived: { ...study.derived, f: "(x - 0.3)^2 + y^2 + x * y" } },
]);
const STUDIES = {
  ...Object.fromEntries(OF_FORMULA),
  "tallies with invalid rows and infinite lives": {
    model: "guide",
    parameters: { diameter: "40 mm" },
    uncertain: { force: normal("300 N", "140 N"), radialClearance: normal("0.05 mm", "0.02 mm") },
    outputs: ["frictionPath"],
    keep: 100,
    driver: { type: "monte-carlo", samples: 300_000 },
  },
  "sums of Sobol groups": {
    ...DRIVER_STUDIES.sobol,
    derived: { f: "x * y" },
    driver: { type: "sobol", samples: 2 ** 16 },
  },
  "a module": {
    model: "./model.mjs",
    ...DRIVER_STUDIES["a search on statistics, and then samples"],
    innerSamples: 64,
    allowedInvalid: 0.1,
    driver: ["grid", { type: "monte-carlo", samples: 300 }],
  },
  "a module in a grid": { model: "./model.mjs", ...DRIVER_STUDIES.grid },
  "a program": {
    model: { command: ["sh", "solve.sh"], inputs: { x: "" }, outputs: { f: "" } },
    variables: { x: { min: -1, max: 1 } },
    driver: { type: "grid", points: 7 },
  },
};

async function bytesFrom(study, executor) {
  try {
    const record = await runSteps(study, executor);
    const summary = summarise(record);
    expect(summary.status).toBe("complete");
    const tables = tabulate(record, summary).map(({ columns }) => [...csvPieces(columns)].join(""));
    return [toJson(summary), ...tables];
  } finally {
    await executor.close();
  }
}

async function expectConformance(name, makeExecutor) {
  const files = {
    "study.json": JSON.stringify(STUDIES[name]),
    "model.mjs": MODULE,
    "solve.sh": PROGRAM,
    ...TABLES,
  };
  const file = join(scratch(files), "study.json");
  const study = await loadToRun(file);
  const inline = await bytesFrom(study, await callingThreadExecutor(study.problem));
  expect(await bytesFrom(study, await makeExecutor(study.problem, file))).toEqual(inline);
}

describe("the same bytes as inline", () => {
  test.for(Object.keys(STUDIES))("on threads: %s", (name) =>
    expectConformance(name, (problem) => threadExecutor(problem, 2)),
  );

  test.for(["a module", "a module in a grid", "a program"])("with tasks split into rows: %s", (name) =>
    expectConformance(
      name,
      async (problem) => new SplitExecutor(problem, await isolatedExecutor(problem, 2)),
    ),
  );

  redisTest.for(Object.keys(STUDIES))("on a queue: %s", async (name) => {
    const redis = redisDatabase();
    await expectConformance(name, async (problem, file) => {
      await startWorker(redis.url, [file], 1);
      return new SplitExecutor(problem, await queueExecutor(problem, redis.url));
    });
    expect(redis.keys()).toEqual([]);
  });
});
