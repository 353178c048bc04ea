import { runStudy } from "../../dist/index.js";
import { linearStack } from "../../test/methods/sampling/linear-stacks.js";
import { atMost, type BenchCase, type Finding } from "../harness.js";

const MOST_PARTS = 100;

async function run(): Promise<Finding[]> {
  let largestError = 0;
  let evaluations = 0;
  for (let count = 1; count <= MOST_PARTS; count++) {
    const { study, errorOf } = linearStack(count);
    const { summary } = await runStudy(study, { workers: 1 });
    largestError = Math.max(largestError, errorOf(summary));
    evaluations = summary.evaluations;
  }
  return [
    atMost("largest error of a limit, over the RSS half-width, or of a share", largestError, 1e-9),
    { what: `evaluations for ${MOST_PARTS} parts`, measured: String(evaluations) },
  ];
}

export default {
  title: "Linear stacks of 1 to 100 parts, against their closed forms",
  run,
} satisfies BenchCase;
