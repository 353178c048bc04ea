import { join } from "node:path";
import { atMost, type BenchCase, type Finding, ROOT, race, SCRATCH, times, tribopt } from "../harness.js";
import { buildRelease, inRelease } from "../release.js";

async function run(): Promise<Finding[]> {
  const release = buildRelease();
  return ["slide", "tolerance-allocation"].flatMap((name) => {
    const args = (root: string, out: string): string[] => [
      "run",
      join(root, `studies/${name}.yaml`),
      "--json",
      "--out",
      join(SCRATCH, out),
    ];
    const before = inRelease(tribopt(...args(release, "before")));
    const [ours, theirs] = race([tribopt(...args(ROOT, "out")), before], 7);
    const { verdict } = JSON.parse(ours.stdout);
    if (verdict.grade !== "met") throw new Error(`${name} is ${verdict.grade}: ${verdict.reasons}`);
    return [
      atMost(`${name}: seconds, with the report and the workbook`, ours.seconds, 10),
      atMost(`${name}: against version 0.1.0`, ours.seconds / theirs.seconds, 1.3, times(ours, theirs)),
    ];
  });
}

export default {
  title: "The studies slide and tolerance-allocation: searched under scatter, and then confirmed",
  run,
} satisfies BenchCase;
