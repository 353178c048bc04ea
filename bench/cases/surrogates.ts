import { runStudy } from "../../dist/core.js";
import { judgeIntervals, KNOWN_FUNCTIONS, withTruths } from "../../test/methods/sampling/known-functions.js";
import { atLeast, atMost, type BenchCase, type Finding, median } from "../harness.js";

const SEEDS = 15;
const ROWS = 1000;
const INPUTS = Array.from({ length: 10 }, (_, index) => `x${index}`);

async function chaosFindings(name: keyof typeof KNOWN_FUNCTIONS): Promise<Finding[]> {
  const known = KNOWN_FUNCTIONS[name];
  const study = { ...known.study, driver: { type: "polynomial-chaos", samples: 100 } };
  const runs: { value: number; truth: number }[][] = [];
  for (let seed = 1; seed <= SEEDS; seed++)
    runs.push(withTruths((await runStudy(study, { seed })).summary, known));
  const error = median(
    runs.map((rows) => Math.max(...rows.map(({ value, truth }) => Math.abs(value - truth)))),
  );
  const what = `polynomial-chaos, ${name}: median largest error`;
  return [
    name === "Ishigami"
      ? atMost(what, error, 1e-4, "(OpenTURNS 1.5e-5)")
      : { what, measured: error.toPrecision(2) },
    atLeast(`polynomial-chaos, ${name}: coverage`, judgeIntervals(runs.flat()).coverage, 0.9),
  ];
}

/** Friedman's (1991) function, to which five of the ten inputs do not matter. */
function friedman([a, b, c, d, e]: number[]): number {
  return 10 * Math.sin(Math.PI * a * b) + 20 * (c - 0.5) ** 2 + 10 * d + 5 * e;
}

async function tableFindings(): Promise<Finding[]> {
  const steps = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29].map(Math.sqrt);
  const points = Array.from({ length: ROWS }, (_, row) => steps.map((step) => ((row + 1) * step) % 1));
  const table = [[...INPUTS, "y"], ...points.map((point) => [...point, friedman(point)])].join("\n");
  const each = (value: unknown): object => Object.fromEntries(INPUTS.map((name) => [name, value]));
  const study = {
    model: { table: "runs.csv", inputs: each(""), outputs: { y: "" } },
    parameters: each(0.4),
    driver: "grid",
  };
  const before = process.cpuUsage();
  const { summary } = await runStudy(study, { files: { "runs.csv": table } });
  return [
    atMost("a table of 1,000 rows and 10 inputs: processor seconds", process.cpuUsage(before).user / 1e6, 30),
    { what: "its cross-validated error", measured: Number(summary.surrogate?.y.error).toPrecision(2) },
  ];
}

async function run(): Promise<Finding[]> {
  return [
    ...(await chaosFindings("Ishigami")),
    ...(await chaosFindings("a product with jumps")),
    ...(await tableFindings()),
  ];
}

export default {
  title: `Surrogates: Sobol indices from 100 runs over ${SEEDS} seeds, and a large table`,
  run,
} satisfies BenchCase;
