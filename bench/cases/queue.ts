import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { atLeast, type BenchCase, type Finding, ROOT, SCRATCH, scratchFile, tribopt } from "../harness.js";

const { runStudy } = await import(pathToFileURL(join(ROOT, "dist/index.js")).href);

const SLEEPER = {
  command: [join(SCRATCH, "sleeper")],
  inputs: { x: "" },
  outputs: { y: "" },
};
/** Next to no work, in a job for each row: a sweep of a module is cut into 512 tasks. */
const TRIFLE = `import { defineModel, quantity } from "tribopt";
const [x, y] = [quantity("", "Input"), quantity("", "Output")];
export default defineModel({ name: "trifle", summary: "", inputs: { x }, outputs: { y }, evaluate: ({ x }) => ({ y: x }) });`;
const TRIFLE_ROWS = 512;
const TRIFLE_SWEEPS = 4;

function gridOf(model: unknown, points: number, sweeps = 1): string {
  const driver = Array(sweeps).fill({ type: "grid", points });
  const study = { model, variables: { x: { min: 0, max: 1 } }, driver };
  return scratchFile("queued.json", JSON.stringify(study));
}

async function freePort(): Promise<string> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return String(port);
}

/** Does `work` while a server runs, from when that has said `ready`. */
async function beside<T>([program, ...args]: string[], ready: string, work: () => Promise<T>): Promise<T> {
  const child: ChildProcess = spawn(program, args, { cwd: SCRATCH });
  const ended = once(child, "close");
  try {
    await new Promise<void>((resolve, reject) => {
      for (const stream of [child.stdout, child.stderr])
        stream?.on("data", (text) => String(text).includes(ready) && resolve());
      ended.then(() => reject(new Error(`${program} did not start`)), reject);
    });
    return await work();
  } finally {
    child.kill();
    await ended;
  }
}

/** With a worker for each entry of `slots`. */
function onQueue<T>(queue: string, study: string, slots: number[], work: () => Promise<T>): Promise<T> {
  if (slots.length === 0) return work();
  const { argv } = tribopt("worker", "--queue", queue, "--workers", String(slots[0]), study);
  return beside(argv, "Waiting", () => onQueue(queue, study, slots.slice(1), work));
}

/** Over the whole run: connecting, the checkpoint and writing the results count too. */
async function rowsPerSecond(study: string, options: object): Promise<number> {
  const started = performance.now();
  const { summary } = await runStudy(study, { ...options, out: join(SCRATCH, "queued"), report: false });
  return (1000 * summary.evaluations) / (performance.now() - started);
}

function throughput(queue: string, slots: number[], rows: number): Promise<number> {
  const study = gridOf(SLEEPER, rows);
  return onQueue(queue, study, slots, () => rowsPerSecond(study, { queue }));
}

/** Starting processes takes processor time, which on few cores limits the queue's figure too. */
async function withoutQueue(): Promise<Finding> {
  const rate = await rowsPerSecond(gridOf(SLEEPER, 800), { workers: 16 });
  return {
    what: "16 of these programs at once, without a queue",
    measured: `${rate.toFixed(0)} rows a second`,
  };
}

function redisSeconds(port: string): number {
  const info = execFileSync("redis-cli", ["-p", port, "info", "cpu"], { encoding: "utf8" });
  return [...info.matchAll(/^used_cpu_(?:sys|user):(.*)$/gm)].reduce(
    (sum, [, value]) => sum + Number(value),
    0,
  );
}

function costPerTask(queue: string, port: string): Promise<Finding[]> {
  scratchFile("trifle.mjs", TRIFLE);
  const study = gridOf("./trifle.mjs", TRIFLE_ROWS, TRIFLE_SWEEPS);
  const options = { queue, out: join(SCRATCH, "queued"), report: false };
  return onQueue(queue, study, [2], async () => {
    await runStudy(study, options);
    const [redisBefore, ownBefore] = [redisSeconds(port), process.cpuUsage()];
    await runStudy(study, options);
    const { user, system } = process.cpuUsage(ownBefore);
    const perTask = (seconds: number): string =>
      `${((1000 * seconds) / (TRIFLE_ROWS * TRIFLE_SWEEPS)).toFixed(2)} ms`;
    return [
      { what: "processor time for each task, in the run", measured: perTask((user + system) / 1e6) },
      { what: "processor time for each task, in Redis", measured: perTask(redisSeconds(port) - redisBefore) },
    ];
  });
}

export default {
  title: "The queue, with Redis, the run and the worker on one machine",
  needs: ["redis-server", "gcc"],
  async run() {
    execFileSync("gcc", ["-O2", "-static", "-o", ...SLEEPER.command, join(ROOT, "bench/peers/sleeper.c")]);
    const port = await freePort();
    const queue = `redis://127.0.0.1:${port}`;
    return beside(
      ["redis-server", "--bind", "127.0.0.1", "--port", port, "--save", ""],
      "Ready to accept",
      async () => {
        const costs = await costPerTask(queue, port);
        const [one, sixteen] = [await throughput(queue, [1], 100), await throughput(queue, [8, 8], 4000)];
        const detail = `(${sixteen.toFixed(0)} / ${one.toFixed(1)} rows a second)`;
        return [
          atLeast(
            "16 slots (two workers) over one, with a program that sleeps 50 ms",
            sixteen / one,
            13,
            detail,
          ),
          await withoutQueue(),
          ...costs,
        ];
      },
    );
  },
} satisfies BenchCase;
