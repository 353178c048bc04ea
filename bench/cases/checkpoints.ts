import { join } from "node:path";
import { mean, sampleStandardDeviation } from "simple-statistics";
import {
  atMost,
  type BenchCase,
  type Command,
  type Finding,
  ROOT,
  SCRATCH,
  scratchFile,
  timeOnce,
} from "../harness.js";

const SIZE = Number(process.env.BENCH_SIZE ?? 1);
const PAIRS = 30;

/** The command always keeps a checkpoint, so the library is timed: only with `out` does it keep one. */
const TIMER = `
const [library, study, out] = process.argv.slice(2);
const { runStudy } = await import(library);
let [first, last] = [0, 0];
const onProgress = () => {
  last = performance.now();
  first ||= last;
};
await runStudy(study, { out, report: false, onProgress });
console.log(last - first);`;

const DIMENSIONS = Array.from({ length: 10 }, (_, index) => `x${index}`);
const ROSENBROCK = DIMENSIONS.slice(1).map((x, index) => `100 * (${x} - x${index}^2)^2 + (1 - x${index})^2`);
const SEARCH = {
  variables: Object.fromEntries(DIMENSIONS.map((name) => [name, { min: -2, max: 2 }])),
  derived: { f: ROSENBROCK.join(" + ") },
  objectives: [{ minimize: "f" }],
};

const STUDIES: Record<string, object> = {
  "Monte Carlo of the guide": {
    model: "guide",
    parameters: { diameter: "40 mm" },
    uncertain: {
      force: { distribution: "normal", mean: "1000 N", sd: "50 N" },
      radialClearance: { distribution: "uniform", min: "40 um", max: "100 um" },
    },
    constraints: ["frictionPath >= 600 km"],
    driver: { type: "monte-carlo", samples: 1.5e7 * SIZE },
  },
  "Nelder-Mead on a formula, in tiny tasks": {
    ...SEARCH,
    driver: { type: "nelder-mead", starts: 4, maxEvaluations: 20_000 * SIZE },
  },
  "a program of 10 ms": {
    model: { command: ["sh", "-c", `sleep 0.01; echo '{"y": 1}'`], inputs: { x: "" }, outputs: { y: "" } },
    variables: { x: { min: 0, max: 1 } },
    driver: { type: "grid", points: 150 * SIZE },
  },
};

function logRatio(first: Command, second: Command): number {
  return Math.log(Number(timeOnce(first).stdout) / Number(timeOnce(second).stdout));
}

function measure([name, study]: [string, object]): Finding {
  const argv = [process.execPath, scratchFile("timer.mjs", TIMER), join(ROOT, "dist/index.js")];
  argv.push(scratchFile("checkpoints.json", JSON.stringify(study)));
  const plain: Command = { argv };
  const kept: Command = { argv: [...argv, join(SCRATCH, "checkpointed")] };
  // Single runs scatter by more than is looked for here, so many pairs are averaged. Their order alternates,
  // so that neither side gains from going first.
  const logRatios = Array.from({ length: PAIRS }, (_, pair) =>
    pair % 2 === 0 ? logRatio(kept, plain) : -logRatio(plain, kept),
  );
  const standardError = sampleStandardDeviation(logRatios) / Math.sqrt(PAIRS);
  const detail = `% (standard error ${(100 * standardError).toFixed(1)})`;
  return atMost(name, 100 * Math.expm1(mean(logRatios)), 5, detail);
}

export default {
  title: "What checkpoints add to the time from the first result to the last",
  run: async () => Object.entries(STUDIES).map(measure),
} satisfies BenchCase;
