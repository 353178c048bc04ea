import { join } from "node:path";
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
const ROUNDS = 7;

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

function measure([name, study]: [string, object]): Finding {
  const argv = [process.execPath, scratchFile("timer.mjs", TIMER), join(ROOT, "dist/index.js")];
  argv.push(scratchFile("checkpoints.json", JSON.stringify(study)));
  const commands: Command[] = [{ argv }, { argv: [...argv, join(SCRATCH, "checkpointed")] }];
  const laps = Array.from({ length: ROUNDS }, () =>
    commands.map((command) => Number(timeOnce(command).stdout)),
  );
  // A busy host only ever adds time, and more of it than is looked for here, so the fastest runs are compared.
  const [plain, kept] = commands.map((_, index) => Math.min(...laps.map((lap) => lap[index])));
  const detail = `% (${Math.round(kept)} ms / ${Math.round(plain)} ms)`;
  return atMost(name, 100 * (kept / plain - 1), 5, detail);
}

export default {
  title: "What checkpoints add to the time from the first result to the last",
  run: async () => Object.entries(STUDIES).map(measure),
} satisfies BenchCase;
