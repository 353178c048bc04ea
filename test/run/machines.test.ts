// The same results on machines that lack something, and under any version of Node.

import { spawnSync } from "node:child_process";
import { readdirSync, statSync, writeFileSync } from "node:fs";
import module from "node:module";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runStudy } from "../../dist/index.js";
import { isolatedExecutor } from "../../src/node/executors/isolated.js";
import { localExecutor } from "../../src/node/executors/local.js";
import { loadToRun } from "../../src/node/run-identity.js";
import { CLI, ROOT, scratch } from "../support.js";
import { resultsIn, scriptStudy } from "./processes.js";

const STUDY = {
  model: "guide",
  parameters: { diameter: "40 mm" },
  uncertain: {
    force: { distribution: "lognormal", mean: "1 kN", sd: "200 N" },
    radialClearance: { distribution: "normal", mean: "50 um", sd: "20 um" },
  },
  constraints: ["frictionPath >= 1000 km"],
  driver: { type: "monte-carlo", samples: 5001 },
};

test.for([
  ["without SIMD", 'exec "$0" --no-enable-sse4-1 "$@"', process.arch === "x64"],
  ["without WebAssembly", 'exec "$0" --jitless "$@"', true],
  ["in 8 GB of address space", 'ulimit -v 8000000; exec "$0" "$@"', process.platform === "linux"],
])("a run %s gives the same bytes", async ([, script, isPossible], { skip }) => {
  skip(!isPossible || process.platform === "win32");
  const cwd = scratch({ "study.json": JSON.stringify(STUDY) });
  const args = [process.execPath, CLI, "run", "study.json", "--no-report", "--out", "limited"];
  const { status, stderr } = spawnSync("sh", ["-c", script, ...args], { cwd, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  await runStudy(join(cwd, "study.json"), { out: join(cwd, "usual"), report: false, workers: 1 });
  expect(resultsIn(join(cwd, "limited"))).toEqual(resultsIn(join(cwd, "usual")));
});

test("the command keeps no cache of its own, and starts with Node's damaged", () => {
  expect(readdirSync(join(ROOT, "dist")).filter((name) => name.includes("cache"))).toEqual([]);
  if (!module.enableCompileCache) return;
  const cache = scratch();
  const env = { ...process.env, NODE_COMPILE_CACHE: cache };
  const start = () => spawnSync(process.execPath, [CLI, "--version"], { env, encoding: "utf8" });
  const { stdout } = start();
  const paths = readdirSync(cache, { recursive: true }).map((name) => join(cache, name));
  const files = paths.filter((path) => statSync(path).isFile());
  expect(files).not.toEqual([]);
  for (const file of files) writeFileSync(file, Buffer.alloc(200, 0xaa), { flag: "r+" });
  expect(start()).toMatchObject({ status: 0, stdout });
});

test("a thousand workers are a few threads, and yet a thousand programs", async () => {
  const slotsOf = async (study, executorOf) => {
    const executor = await executorOf((await loadToRun(study)).problem, 1000);
    await executor.close();
    return executor.slots;
  };
  const few = 4 * Math.max(8, availableParallelism());
  expect(await slotsOf(STUDY, localExecutor)).toBeLessThanOrEqual(few);
  expect(await slotsOf(STUDY, isolatedExecutor)).toBeLessThanOrEqual(few);
  const program = join(scratch(scriptStudy("")), "study.json");
  expect(await slotsOf(program, localExecutor)).toBeGreaterThanOrEqual(1000);
});
