import { spawn, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CLI, scratch } from "../support.js";
import { linesOf, scriptStudy, start, until } from "./processes.js";

const ARGS = ["run", "study.json", "--out", "out", "--no-report", "--workers", "1"];
const ANSWER = `echo '{"y":'$x'}'`;

const statusIn = (folder) => JSON.parse(readFileSync(join(folder, "out/summary.json"), "utf8")).status;
const locksIn = (folder) => readdirSync(join(folder, "out")).filter((name) => name.includes("lock"));

test.each([["eval model.mjs --table rows.csv"], ["--help"]])(
  "a disk that fills within the last write gives status 1: %s",
  (words) => {
    const number = '{ kind: "quantity", unit: "" }';
    const folder = scratch({
      "model.mjs": `export default { name: "third", inputs: { x: ${number} }, outputs: { y: ${number} },
        evaluate: ({ x }) => ({ y: x / 3 }) };`,
      "rows.csv": `x\n${"1\n".repeat(100)}`,
    });
    const args = words.replace("model.mjs", "./model.mjs").split(" ");
    const limited = ["-c", 'ulimit -f 1; exec "$@" > cut.txt', "sh", process.execPath, CLI, ...args];
    const { status, stderr } = spawnSync("sh", limited, { cwd: folder, encoding: "utf8" });
    expect(stderr).toMatch(/The output is incomplete \(EFBIG/);
    expect(status).toBe(1);
  },
);

test("a run goes on when nobody reads what it prints", async () => {
  const folder = scratch(scriptStudy(ANSWER));
  // There is no checkpoint, of which --resume tells before the first row.
  const child = spawn(process.execPath, [CLI, ...ARGS, "--resume"], { cwd: folder });
  onTestFinished(() => void child.kill("SIGKILL"));
  child.stdout.destroy();
  child.stderr.destroy();
  expect(await new Promise((resolve) => child.on("exit", resolve))).toBe(0);
  expect([statusIn(folder), locksIn(folder)]).toEqual(["complete", []]);
});

test("a hang-up stops a run as Ctrl-C does", async () => {
  const folder = scratch(scriptStudy(`echo $x >> calls.log; [ $x = 3 ] && sleep 600; ${ANSWER}`));
  const running = start(ARGS, folder);
  await until(() => linesOf(join(folder, "calls.log")).length === 3);
  expect((await running.signal("SIGHUP")).status).toBe(130);
  expect([statusIn(folder), locksIn(folder)]).toEqual(["interrupted", []]);
  expect(existsSync(join(folder, "out/.tribopt-checkpoint"))).toBe(true);
});
