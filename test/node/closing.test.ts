import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../support.js";

// The module holds its thread in the middle of loading, so the run is sure to end while threads are starting.
const MODULE = `
import { existsSync, writeFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
import { defineModel, quantity } from "tribopt";
if (!isMainThread) {
  writeFileSync(new URL("./starting", import.meta.url), "");
  while (!existsSync(new URL("./never", import.meta.url)));
}
export default defineModel({
  name: "slow-start",
  summary: "",
  inputs: { x: quantity("", "") },
  outputs: { y: quantity("", "") },
  evaluate: ({ x }) => ({ y: x }),
});`;

test("threads that are ended while they start do not take the process with them", () => {
  const folder = scratch({
    "model.mjs": MODULE,
    "study.yaml": "model: model.mjs\nvariables: { x: { min: 0, max: 1 } }\ndriver: grid",
  });
  const program = `
import { existsSync, rmSync } from "node:fs";
import { runStudy } from "tribopt";
const folder = ${JSON.stringify(folder)};
for (let round = 0; round < 3; round++) {
  rmSync(folder + "/starting", { force: true });
  const stop = new AbortController();
  const watch = setInterval(() => existsSync(folder + "/starting") && stop.abort(), 1);
  const { summary } = await runStudy(folder + "/study.yaml", { workers: 3, signal: stop.signal });
  clearInterval(watch);
  console.log(summary.status, summary.evaluations);
}`;
  const options = { cwd: ROOT, input: program, encoding: "utf8" };
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], options);
  expect(stdout, stderr).toBe("interrupted 0\n".repeat(3));
});
