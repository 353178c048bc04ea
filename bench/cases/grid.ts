import { atMost, type BenchCase, type Finding, race, runCommand, scratchFile, times } from "../harness.js";

/** 1e7 designs. */
const STUDY = {
  model: "guide",
  parameters: { force: "1000 N" },
  variables: {
    diameter: { min: "25 mm", max: "49.95 mm", step: "0.05 mm" },
    radialClearance: { min: "30 um", max: "129.5 um", step: "0.5 um" },
    bushLength: { min: "60 mm", max: "109.5 mm", step: "0.5 mm" },
  },
  constraints: ["radialClearance >= 0.02 mm + diameter / 1000"],
  driver: { type: "grid" },
};

async function run(): Promise<Finding[]> {
  const objectives = [
    { maximize: "frictionPath" },
    { minimize: "contactPressure" },
    { minimize: "diameter" },
  ];
  // Without objectives a grid evaluates the same outputs for each design, and keeps just the first ones and a count.
  const bare = { ...STUDY, outputs: ["frictionPath", "contactPressure"] };
  const [withFront, without] = race([
    runCommand(scratchFile("front.json", JSON.stringify({ ...STUDY, objectives }))),
    runCommand(scratchFile("bare.json", JSON.stringify(bare))),
  ]);
  const { evaluations, front } = JSON.parse(withFront.stdout);
  const what = `${evaluations.toExponential()} designs, a front of ${front.size}: time over that of evaluating them alone`;
  return [atMost(what, withFront.seconds / without.seconds, 3, times(withFront, without))];
}

export default { title: "A grid with three objectives", run } satisfies BenchCase;
