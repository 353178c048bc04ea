import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));
/** Debian's own, which sees its python3-* packages. */
export const PYTHON: string = process.env.BENCH_PYTHON ?? "/usr/bin/python3";
export const SCRATCH: string = mkdtempSync(join(tmpdir(), "tribopt-bench-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

/** One line of the benchmark's table. */
export interface Finding {
  what: string;
  measured: string;
  target?: string;
  /** Left out where there is no target. */
  isMet?: boolean;
}

/** Each file in cases/ exports one of these as its default. */
export interface BenchCase {
  title: string;
  /** Debian packages of its peers; installed where they are missing. */
  needs?: string[];
  run(): Promise<Finding[]>;
}

export interface Command {
  argv: string[];
  env?: Record<string, string | undefined>;
}

export interface Timing {
  seconds: number;
  megabytes: number;
  stdout: string;
}

export function scratchFile(name: string, content: string): string {
  writeFileSync(join(SCRATCH, name), content);
  return join(SCRATCH, name);
}

export function tribopt(...args: string[]): Command {
  return { argv: [process.execPath, join(ROOT, "dist/cli.js"), ...args] };
}

/** `tribopt run` without a report, printing its summary as JSON. */
export function runCommand(study: string, ...flags: string[]): Command {
  return tribopt("run", study, "--no-report", "--json", "--out", join(SCRATCH, "out"), ...flags);
}

/** A script in peers/, with glibc told to keep freed memory, which halves NumPy's time, and OpenBLAS left to choose. */
export function python(script: string, ...args: string[]): Command {
  const memory = { MALLOC_TOP_PAD_: "268435456", MALLOC_TRIM_THRESHOLD_: "1073741824" };
  const env = { ...memory, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  return { argv: [PYTHON, join(ROOT, "bench/peers", script), ...args], env };
}

/** The wall time and peak memory of one whole process. */
export function timeOnce({ argv, env }: Command): Timing {
  const memoryFile = join(SCRATCH, "memory");
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync("/usr/bin/time", ["-f", "%M", "-o", memoryFile, ...argv], {
    // With extra certificates, every start of Node parses all its certificates first.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 29,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${argv.join(" ")} ended with status ${status}:\n${stderr}`);
  return { seconds, megabytes: (Number(readFileSync(memoryFile, "utf8")) * 1024) / 1e6, stdout };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Median time and greatest memory of each command. They take turns, so that a slow minute hits all alike. */
export function race(commands: Command[], rounds = 5): Timing[] {
  const laps = Array.from({ length: rounds }, () => commands.map(timeOnce));
  return commands.map((_, index) => ({
    seconds: median(laps.map((lap) => lap[index].seconds)),
    megabytes: Math.max(...laps.map((lap) => lap[index].megabytes)),
    stdout: laps[0][index].stdout,
  }));
}

function digits(value: number): string {
  return String(Number(value.toPrecision(3)));
}

/** With more digits where three would round the value onto its limit. */
function shownAgainst(limit: number, value: number, detail: string): string {
  const shown = digits(value) === digits(limit) ? String(Number(value.toPrecision(5))) : digits(value);
  return `${shown} ${detail}`.trim();
}

export function atMost(what: string, value: number, limit: number, detail = ""): Finding {
  return { what, measured: shownAgainst(limit, value, detail), target: `≤ ${limit}`, isMet: value <= limit };
}

export function atLeast(what: string, value: number, limit: number, detail = ""): Finding {
  return { what, measured: shownAgainst(limit, value, detail), target: `≥ ${limit}`, isMet: value >= limit };
}

/** The two times behind a ratio, for its detail. */
export function times(ours: Timing, theirs: Timing): string {
  return `(${digits(ours.seconds)} s / ${digits(theirs.seconds)} s)`;
}

/** A ratio of times that has no target. */
export function ratioOf(what: string, dividend: Timing, divisor: Timing): Finding {
  return { what, measured: `${digits(dividend.seconds / divisor.seconds)} ${times(dividend, divisor)}` };
}
