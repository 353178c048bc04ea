import { join } from "node:path";
import {
  atMost,
  type BenchCase,
  type Command,
  type Finding,
  race,
  SCRATCH,
  scratchFile,
  timeOnce,
  times,
  tribopt,
} from "../harness.js";

/** With the report and the workbook, which must keep up too. */
function wholeRun(name: string, study: object): Command {
  const file = scratchFile(`${name}.json`, JSON.stringify(study));
  return tribopt("run", file, "--json", "--out", join(SCRATCH, name));
}

/** The four objectives have a constant sum, so no design dominates another. */
function frontOf(levels: number[]): Command {
  const [a, b, c] = levels.map((max) => ({ min: 1, max, step: 1 }));
  return wholeRun(`front-${levels.join("-")}`, {
    variables: { a, b, c },
    derived: { d: "200 - a - b - c" },
    objectives: ["a", "b", "c", "d"].map((minimize) => ({ minimize })),
    driver: "grid",
  });
}

function frontGrowth(): Finding {
  const [large, small] = race([frontOf([40, 50, 50]), frontOf([20, 20, 25])], 3);
  const [many, few] = [large, small].map(({ stdout }) => JSON.parse(stdout).front.size);
  if (many !== 100_000 || few !== 10_000) throw new Error(`The fronts hold ${many} and ${few} designs`);
  const what = "a four-objective front of 100,000 designs: time over that of 10,000";
  return atMost(what, large.seconds / small.seconds, 20, times(large, small));
}

function peakMemory(what: string, driver: object): Finding {
  const names = Array.from({ length: 300 }, (_, index) => `x${index}`);
  const uncertain = Object.fromEntries(
    names.map((name) => [name, { distribution: "normal", mean: 1, sd: 0.1 }]),
  );
  const { megabytes } = timeOnce(wholeRun("wide", { uncertain, derived: { y: names.join(" + ") }, driver }));
  return atMost(`300 inputs, ${what}: peak memory in MB`, megabytes, 500);
}

async function run(): Promise<Finding[]> {
  return [
    frontGrowth(),
    peakMemory("131,072 samples", { type: "monte-carlo", samples: 131_072 }),
    peakMemory("500 Morris trajectories", { type: "morris", trajectories: 500 }),
    peakMemory("one at a time", { type: "local" }),
  ];
}

export default { title: "Large fronts and many inputs", run } satisfies BenchCase;
