import { join } from "node:path";
import { atMost, type BenchCase, type Finding, ROOT, race, SCRATCH, tribopt } from "../harness.js";

async function run(): Promise<Finding[]> {
  const command = tribopt("run", join(ROOT, "studies/slide.yaml"), "--json", "--out", join(SCRATCH, "out"));
  const [{ seconds, stdout }] = race([command], 3);
  const { verdict } = JSON.parse(stdout);
  if (verdict.grade !== "met") throw new Error(`slide is ${verdict.grade}: ${verdict.reasons}`);
  return [atMost("seconds, with the report and the workbook", seconds, 10)];
}

export default {
  title: "The study slide: two bushes in two load cases, searched under scatter and then checked",
  run,
} satisfies BenchCase;
