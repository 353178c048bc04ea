import { atMost, type BenchCase, type Finding, race, runCommand, scratchFile, times } from "../harness.js";

const DESIGNS = 5000;
const SAMPLES = 1024;

const GUIDE = {
  model: "guide",
  uncertain: {
    bore: { distribution: "tolerance", nominal: "diameter", class: "H9" },
    rod: { distribution: "tolerance", nominal: "diameter", class: "d9" },
    force: { distribution: "normal", mean: "1000 N", sd: "50 N" },
    friction: { distribution: "normal", mean: 0.09, sd: 0.005 },
  },
  derived: { radialClearance: "(bore - rod) / 2" },
};

const SEARCH = {
  ...GUIDE,
  variables: { diameter: { min: "30 mm", max: "60 mm" }, bushLength: { min: "60 mm", max: "120 mm" } },
  derived: { ...GUIDE.derived, life95: "quantile(frictionPath, 0.05)" },
  objectives: [{ maximize: "life95" }, { minimize: "diameter" }],
  constraints: ["probability(radialClearance < 50 um) <= 0.01"],
  innerSamples: SAMPLES,
  driver: { type: "nsga2", maxEvaluations: DESIGNS },
};

const MONTE_CARLO = {
  ...GUIDE,
  parameters: { diameter: "40 mm" },
  constraints: ["frictionPath >= 600 km"],
  driver: { type: "monte-carlo", samples: DESIGNS * SAMPLES },
};

async function run(): Promise<Finding[]> {
  const commands = Object.entries({ search: SEARCH, sampling: MONTE_CARLO }).map(([name, study]) =>
    runCommand(scratchFile(`${name}.json`, JSON.stringify(study))),
  );
  const [search, sampling] = race(commands, Number(process.env.BENCH_SEEDS ?? 11));
  return [
    atMost(
      "time against Monte Carlo of as many rows",
      search.seconds / sampling.seconds,
      2,
      times(search, sampling),
    ),
  ];
}

export default {
  title: "A robust search of 5,000 designs × 1,024 samples on guide",
  run,
} satisfies BenchCase;
