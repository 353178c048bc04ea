import { join } from "node:path";
import { runStudy } from "../../dist/index.js";
import { normalStack } from "../../test/methods/sampling/known-stacks.js";
import {
  atMost,
  type BenchCase,
  type Finding,
  race,
  SCRATCH,
  scratchFile,
  times,
  tribopt,
} from "../harness.js";
import { buildRelease, inRelease } from "../release.js";

const COUNTS = [2, 3, 4, 6, 8, 12, 20, 50, 100];
const SEEDS = ["a", "b", "c", "d", "e"];

function timeOfHundred(): Finding {
  const withReport = (file: string, out: string): ReturnType<typeof tribopt> =>
    tribopt("run", file, "--json", "--out", join(SCRATCH, out));
  const hundred = withReport(scratchFile("hundred.json", JSON.stringify(normalStack(100).study)), "hundred");
  const four = inRelease(withReport(join(buildRelease(), "studies/tolerance-allocation.yaml"), "four"));
  const [ours, theirs] = race([hundred, four], 7);
  const what =
    "100 parts with stack, monte-carlo and the report, over the four of version 0.1.0's tolerance-allocation";
  return atMost(what, ours.seconds / theirs.seconds, 1, times(ours, theirs));
}

async function run(): Promise<Finding[]> {
  const all = [];
  for (const { study, errorsOf } of COUNTS.flatMap((count) =>
    SEEDS.map((seed) => normalStack(count, seed)),
  )) {
    const { summary } = await runStudy({ ...study, driver: "allocate" }, { workers: 1 });
    all.push({ ...errorsOf(summary), isMet: summary.verdict.grade === "met" });
  }
  return [
    atMost("largest error of a width before rounding", Math.max(...all.map(({ exact }) => exact)), 0.001),
    atMost(
      "greatest cost above the least, after rounding",
      Math.max(...all.map(({ rounded }) => rounded)),
      0.03,
    ),
    atMost("greatest use of the room, at the required share", Math.max(...all.map(({ use }) => use)), 1),
    atMost(`stacks of ${all.length} that are not confirmed`, all.filter(({ isMet }) => !isMet).length, 0),
    timeOfHundred(),
  ];
}

export default {
  title: "allocate on 2 to 100 normal parts, against Lagrange's closed form",
  run,
} satisfies BenchCase;
