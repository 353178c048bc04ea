import { spawn } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { CLI } from "../support.js";

/** Starts the built command in a process group of its own, as a shell does. It is killed when the test ends. */
export function start(args, cwd, { env = {}, cli = CLI } = {}) {
  const child = spawn(process.execPath, [cli, ...args], {
    cwd,
    env: { ...process.env, ...env },
    detached: true,
  });
  const said = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].on("data", (text) => {
      said[stream] += text;
    });
  }
  const ended = new Promise((resolve) => child.on("close", (status) => resolve({ status, ...said })));
  const signal = (name) => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, name);
    return ended;
  };
  onTestFinished(() => signal("SIGKILL"));
  return { said, ended, signal };
}

export function until(condition) {
  return vi.waitUntil(condition, { timeout: 100_000, interval: 5 });
}

export function linesOf(file) {
  return existsSync(file) ? readFileSync(file, "utf8").split("\n").slice(0, -1) : [];
}

/** The files that must come out the same, whatever happened on the way. */
export function resultsIn(folder) {
  const names = readdirSync(folder).filter((name) => name === "summary.json" || name.endsWith(".csv"));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

export function checkpointsIn(folder) {
  return readdirSync(folder).filter((name) => name.startsWith(".tribopt-checkpoint"));
}

/** A zombie counts as ended, since a container may have nobody to reap it. */
export function isAlive(pid) {
  try {
    process.kill(Number(pid), 0);
    return !existsSync("/proc/self") || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

/**
 * A module for f = (x - 0.3)² + y² + x·y. It takes `ms` a row, adds each finished row to calls.log, and hangs
 * while a file named gate holds a number that calls.log has reached.
 */
export function loggingModule(ms) {
  return `
import { appendFileSync, existsSync, readFileSync } from "node:fs";
const beside = (name) => new URL(name, import.meta.url);
const read = (name) => { try { return readFileSync(beside(name), "utf8"); } catch { return ""; } };
const isAtGate = () => read("calls.log").split("\\n").length > Number(read("gate") || Infinity);
const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const number = { kind: "quantity", unit: "" };
export default {
  name: "bowl", inputs: { x: number, y: number }, outputs: { f: number },
  evaluate({ x, y }) {
    while (existsSync(beside("gate")) && isAtGate()) pause(10);
    pause(${ms});
    appendFileSync(beside("calls.log"), x + " " + y + "\\n");
    return { f: (x - 0.3) ** 2 + y ** 2 + x * y };
  },
};`;
}

/** A study of a shell script that is given x, and answers with y. */
export function scriptStudy(script, { points = 4, timeout = "60 s" } = {}) {
  const study = {
    model: { command: ["sh", "solve.sh"], inputs: { x: "" }, outputs: { y: "" }, timeout },
    variables: { x: { min: 1, max: points, step: 1 } },
    driver: "grid",
  };
  return {
    "study.json": JSON.stringify(study),
    "solve.sh": `read input; x=\${input#*:}; x=\${x%?}\n${script}\n`,
  };
}
