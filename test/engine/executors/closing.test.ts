import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { ROOT } from "../../support.js";

test("threads that are ended while they start do not take the process with them", () => {
  const program = `
    import { runStudy } from "tribopt";
    for (let delay = 40; delay < 640; delay += 30) {
      const study = "studies/thrust-washer.yaml";
      await runStudy(study, { workers: 4, signal: AbortSignal.timeout(delay) });
    }
    console.log("alive");`;
  const options = { cwd: ROOT, input: program, encoding: "utf8" };
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], options);
  expect(stdout, stderr).toBe("alive\n");
});
