import { runStudy, type Summary } from "../../dist/index.js";
import {
  judgeIntervals,
  KNOWN_FUNCTIONS,
  normal,
  withTruths,
} from "../../test/methods/sampling/known-functions.js";
import { atLeast, atMost, type BenchCase, type Finding, median } from "../harness.js";

const SEEDS = 200;
const SAMPLES = 1024;
const SAMPLINGS = ["random", "latin-hypercube", "sobol"];
/** Φ(1.5). */
const TRUE_YIELD = 0.9331927987311419;
const LIMITS = ["a <= 1.5", "a + b <= 1.5 * sqrt(2)", "a + b + c <= 1.5 * sqrt(3)"];

async function overSeeds(study: object): Promise<Summary[]> {
  const summaries: Summary[] = [];
  for (let seed = 1; seed <= SEEDS; seed++)
    summaries.push((await runStudy(study, { seed, workers: 1 })).summary);
  return summaries;
}

/** `runs` holds, for each seed, the same estimates in the same order. The worst of them counts. */
function intervalFindings(what: string, runs: object[][]): Finding[] {
  const verdicts = runs[0].map((_, index) => judgeIntervals(runs.map((estimates) => estimates[index])));
  return [
    atLeast(`${what}: least coverage`, Math.min(...verdicts.map(({ coverage }) => coverage)), 0.9),
    atMost(`${what}: most width over need`, Math.max(...verdicts.map(({ excess }) => excess)), 3),
  ];
}

async function sobolFindings(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [name, known] of Object.entries(KNOWN_FUNCTIONS)) {
    const summaries = await overSeeds({ ...known.study, driver: { type: "sobol", samples: SAMPLES } });
    const runs: { value: number; truth: number }[][] = summaries.map((summary) => withTruths(summary, known));
    const largestErrors = runs.map((rows) =>
      Math.max(...rows.map(({ value, truth }) => Math.abs(value - truth))),
    );
    const error = median(largestErrors.slice(0, 100));
    const what = `sobol, ${name}: median largest error, 100 seeds`;
    findings.push(
      name === "Ishigami" ? atMost(what, error, 0.0097) : { what, measured: error.toPrecision(2) },
    );
    findings.push(...intervalFindings(`sobol, ${name}`, runs));
  }
  return findings;
}

async function monteCarloFindings(sampling: string): Promise<Finding[]> {
  const driver = { type: "monte-carlo", samples: SAMPLES, sampling };
  const { Ishigami } = KNOWN_FUNCTIONS;
  const indices = (await overSeeds({ ...Ishigami.study, driver })).map((summary) =>
    withTruths(summary, Ishigami),
  );
  const uncertain = { a: normal(0, 1), b: normal(0, 1), c: normal(0, 1) };
  const rates = (await overSeeds({ uncertain, constraints: LIMITS, driver })).map(({ constraints = [] }) =>
    constraints.map(({ passRate }) => ({ ...passRate, truth: TRUE_YIELD })),
  );
  return [
    ...intervalFindings(`monte-carlo, ${sampling}, Ishigami's first-order indices`, indices),
    ...intervalFindings(`monte-carlo, ${sampling}, yield over 1, 2 and 3 inputs`, rates),
  ];
}

async function run(): Promise<Finding[]> {
  const findings = await sobolFindings();
  for (const sampling of SAMPLINGS) findings.push(...(await monteCarloFindings(sampling)));
  return findings;
}

export default {
  title: `Sensitivity indices and 95 % intervals at ${SAMPLES} samples, over ${SEEDS} seeds`,
  run,
} satisfies BenchCase;
