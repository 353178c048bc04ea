import { columnOf } from "../../src/engine/rows.js";
import type { DesignFinding } from "../../src/findings/design/finding.js";
import { findingOf } from "../../src/findings/outcome.js";
import { callingThreadExecutor } from "../../src/node/model-binders.js";
import { loadToRun } from "../../src/node/run-identity.js";
import type { Problem } from "../../src/problem/problem.js";
import { runSteps } from "../../src/run/run-steps.js";
import { hypervolumeOf } from "../../test/methods/search/measures.js";
import {
  atMost,
  type BenchCase,
  type Finding,
  median,
  runCommand,
  scratchFile,
  timeOnce,
} from "../harness.js";

const SEEDS = Array.from({ length: Number(process.env.BENCH_SEEDS ?? 9) }, (_, index) => index + 1);

function unitVariables(count: number): object {
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`x${index + 1}`, { min: 0, max: 1 }]),
  );
}

/** Dixon and Szegő (1978): each well's depth, steepness and centre. */
const HARTMANN_WELLS: [number, number[], number[]][] = [
  [1, [10, 3, 17, 3.5, 1.7, 8], [0.1312, 0.1696, 0.5569, 0.0124, 0.8283, 0.5886]],
  [1.2, [0.05, 10, 17, 0.1, 8, 14], [0.2329, 0.4135, 0.8307, 0.3736, 0.1004, 0.9991]],
  [3, [3, 3.5, 1.7, 10, 17, 8], [0.2348, 0.1451, 0.3522, 0.2883, 0.3047, 0.665]],
  [3.2, [17, 8, 0.05, 10, 0.1, 14], [0.4047, 0.8828, 0.8732, 0.5743, 0.1091, 0.0381]],
];
const HARTMANN = HARTMANN_WELLS.map(([depth, steepness, centre]) => {
  const squares = centre.map((at, index) => `${steepness[index]} * (x${index + 1} - ${at})^2`);
  return `- ${depth} * exp(-(${squares.join(" + ")}))`;
}).join(" ");

/** `optunaRegret` is that of Optuna's GP sampler on the same budget. */
const SINGLE = [
  {
    name: "Branin",
    budget: 40,
    optunaRegret: 2.7e-4,
    optimum: 0.3978873577297384,
    variables: { x1: { min: -5, max: 10 }, x2: { min: 0, max: 15 } },
    f: "(x2 - 5.1 / (4 * pi^2) * x1^2 + 5 / pi * x1 - 6)^2 + 10 * (1 - 1 / (8 * pi)) * cos(x1) + 10",
  },
  {
    name: "Gramacy's constrained problem",
    budget: 50,
    optunaRegret: 2e-5,
    optimum: 0.5997880520100676,
    variables: unitVariables(2),
    f: "x1 + x2",
    constraints: ["1.5 - x1 - 2 * x2 - 0.5 * sin(2 * pi * (x1^2 - 2 * x2)) <= 0", "x1^2 + x2^2 - 1.5 <= 0"],
  },
  {
    name: "Hartmann-6",
    budget: 100,
    optunaRegret: 2.9e-4,
    optimum: -3.3223680114155147,
    variables: unitVariables(6),
    f: HARTMANN,
  },
];

const FRONTS = [
  {
    name: "ZDT1 in 4 variables",
    reference: [1.1, 1.1],
    variables: unitVariables(4),
    derived: { g: "1 + 3 * (x2 + x3 + x4)", f1: "x1", f2: "g - sqrt(x1 * g)" },
  },
  {
    name: "Branin-Currin",
    reference: [18, 6],
    variables: unitVariables(2),
    derived: {
      u: "15 * x1 - 5",
      f1: "(15 * x2 - 5.1 / (4 * pi^2) * u^2 + 5 / pi * u - 6)^2 + 10 * (1 - 1 / (8 * pi)) * cos(u) + 10",
      f2: "(1 - exp(-1 / (2 * x2 + 1e-12))) * (2300 * x1^3 + 1900 * x1^2 + 2092 * x1 + 60) / (100 * x1^3 + 500 * x1^2 + 4 * x1 + 20)",
    },
  },
];

/** The median over the seeds of a measure of what the search found. */
async function medianOf(
  study: object,
  measure: (found: DesignFinding, problem: Problem) => number,
): Promise<number> {
  const values: number[] = [];
  for (const seed of SEEDS) {
    const loaded = await loadToRun(study, { seed });
    const { steps } = await runSteps(loaded, await callingThreadExecutor(loaded.problem));
    values.push(measure(findingOf(steps[0], "design") as DesignFinding, loaded.problem));
  }
  return median(values);
}

async function regretFindings(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { name, budget, optunaRegret, optimum, f, ...rest } of SINGLE) {
    const driver = { type: "bayesian", maxEvaluations: budget };
    const study = { ...rest, derived: { f }, objectives: [{ minimize: "f" }], driver };
    const regret = await medianOf(
      study,
      ({ history }) => (history?.points.at(-1)?.value ?? Infinity) - optimum,
    );
    const timing = timeOnce(runCommand(scratchFile("bayesian.json", JSON.stringify(study))));
    findings.push(
      {
        what: `${name}, regret after ${budget}`,
        measured: regret.toExponential(1),
        target: `≤ ${optunaRegret.toExponential()}`,
        isMet: regret <= optunaRegret,
      },
      atMost(`${name}, seconds`, timing.seconds, 10),
      atMost(`${name}, MB`, timing.megabytes, 300),
    );
  }
  return findings;
}

async function frontFindings(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { name, reference, ...rest } of FRONTS) {
    const volumeWith = (driver: object): Promise<number> =>
      medianOf(
        { ...rest, objectives: [{ minimize: "f1" }, { minimize: "f2" }], driver },
        ({ front }, { objectives }) => {
          const [first, second] = objectives.map(({ slot }) => (front ? [...columnOf(front, slot)] : []));
          return hypervolumeOf(
            first.map((cost, row) => [cost, second[row]]),
            reference,
          );
        },
      );
    const ours = await volumeWith({ type: "bayesian", maxEvaluations: 100 });
    const usual = await volumeWith({ type: "nsga2", maxEvaluations: 500 });
    const small = await volumeWith({ type: "nsga2", maxEvaluations: 500, population: 20 });
    findings.push({
      what: `${name}, hypervolume after 100`,
      measured: ours.toPrecision(4),
      target: `> nsga2 after 500: ${usual.toPrecision(4)}, and ${small.toPrecision(4)} with a population of 20`,
      isMet: ours > Math.max(usual, small),
    });
  }
  return findings;
}

export default {
  title: `bayesian, medians over ${SEEDS.length} seeds`,
  run: async (): Promise<Finding[]> => [...(await regretFindings()), ...(await frontFindings())],
} satisfies BenchCase;
