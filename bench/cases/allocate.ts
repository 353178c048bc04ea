import { join } from "node:path";
import { runStudy } from "../../dist/index.js";
import { normalStack } from "../../test/methods/sampling/known-stacks.js";
import {
  atMost,
  type BenchCase,
  type Command,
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

function timesOfHundred(): Finding[] {
  const withReport = (file: string, out: string): Command =>
    tribopt("run", file, "--json", "--out", join(SCRATCH, out));
  const { study } = normalStack(100);
  const alone = withReport(
    scratchFile("alone.json", JSON.stringify({ ...study, driver: "allocate" })),
    "alone",
  );
  const whole = withReport(scratchFile("whole.json", JSON.stringify(study)), "whole");
  const four = inRelease(withReport(join(buildRelease(), "studies/tolerance-allocation.yaml"), "four"));
  const [theirs, ...ours] = race([four, alone, whole], 7);
  const labels = [
    "100 parts, allocated and confirmed, over 0.1.0's four; both with the report",
    "the same, followed by stack and monte-carlo",
  ];
  return ours.map((each, index) =>
    atMost(labels[index], each.seconds / theirs.seconds, 1, times(each, theirs)),
  );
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
    ...timesOfHundred(),
  ];
}

export default {
  title: "allocate on 2 to 100 normal parts, against Lagrange's closed form",
  run,
} satisfies BenchCase;
