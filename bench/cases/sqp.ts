import { findingOf } from "../../src/findings/outcome.js";
import { Rng } from "../../src/methods/search/rng.js";
import { callingThreadExecutor } from "../../src/node/model-binders.js";
import { loadToRun } from "../../src/node/run-identity.js";
import { runSteps } from "../../src/run/run-steps.js";
import { SMOOTH } from "../../test/methods/search/smooth-problems.js";
import { type BenchCase, type Finding, median, python, scratchFile, timeOnce } from "../harness.js";

const SEEDS = Array.from({ length: Number(process.env.BENCH_SEEDS ?? 11) }, (_, index) => index + 1);
/** 1.25 times the 56 and 167 evaluations that SLSQP takes. */
const LIMITS: Record<string, number> = { weldedBeam: 70, spring: 208 };
const ONE_START = { type: "sqp", starts: 1 };

interface Study {
  variables: Record<string, { min: number; max: number }>;
  derived: { f: string };
  constraints: string[];
}

interface Trial {
  name: string;
  study: Study;
  optimum: number;
  /** A random design for each seed. */
  starts: number[][];
}

function trialOf([name, { study, optimum }]: [string, { study: Study; optimum: number }]): Trial {
  const starts = SEEDS.map((seed) => {
    const rng = new Rng(seed, "benchmark start");
    return Object.values(study.variables).map(({ min, max }) => min + rng.uniform() * (max - min));
  });
  return { name, study, optimum, starts };
}

interface Result {
  /** Evaluations until a feasible design was within 1e-5 of the optimum. */
  reached: number;
  evaluations: number;
  /** Of the best feasible design, relative to the optimum. */
  error: number;
}

async function resultsOf({ study, optimum, starts }: Trial, driver: object): Promise<Result[]> {
  const results: Result[] = [];
  for (const [index, start] of starts.entries()) {
    const variables = Object.entries(study.variables).map(([name, range], at) => [
      name,
      { ...range, start: start[at] },
    ]);
    const loaded = await loadToRun(
      { ...study, variables: Object.fromEntries(variables), keep: 1, driver },
      { seed: SEEDS[index] },
    );
    const [step] = (await runSteps(loaded, await callingThreadExecutor(loaded.problem))).steps;
    const points = findingOf(step, "design")?.history?.points ?? [];
    const errorOf = (value: number): number => (value - optimum) / Math.abs(optimum);
    results.push({
      reached: points.find(({ value }) => errorOf(value) <= 1e-5)?.evaluations ?? Infinity,
      evaluations: step.evaluations,
      error: Math.abs(errorOf(points.at(-1)?.value ?? Infinity)),
    });
  }
  return results;
}

/** The objective, and each side of a constraint that is no plain number, as a solver would print them. */
function rounded(trial: Trial, digits: number): Trial {
  const round = (text: string): string => {
    const unit = `10^(floor(log10(abs(${text}) + 1e-30)) - ${digits - 1})`;
    return `round((${text}) / ${unit}) * ${unit}`;
  };
  const constraints = trial.study.constraints.map((text) =>
    text
      .replace(/ - 1 <= 0$/, " <= 1")
      .split(/(<=|>=)/)
      .map((part) => (part.includes("x") ? round(part) : part))
      .join(" "),
  );
  return { ...trial, study: { ...trial.study, derived: { f: round(trial.study.derived.f) }, constraints } };
}

function describe(counts: number[]): string {
  const solved = counts.filter(Number.isFinite).length;
  return `${median(counts) < Infinity ? median(counts) : "not reached"} (${solved} of ${counts.length} runs)`;
}

function endOf(what: string, results: Result[]): Finding {
  const error = median(results.map((each) => each.error)).toExponential(1);
  return { what, measured: `ends ${error} off, after ${median(results.map((each) => each.evaluations))}` };
}

async function run(): Promise<Finding[]> {
  const trials = Object.entries(SMOOTH as Record<string, { study: Study; optimum: number }>).map(trialOf);
  const peer = timeOnce(python("slsqp_scipy.py", scratchFile("trials.json", JSON.stringify(trials))));
  const slsqp: (number | null)[][] = JSON.parse(peer.stdout);
  const findings: Finding[] = [];
  for (const [index, trial] of trials.entries()) {
    const results = await resultsOf(trial, ONE_START);
    const counts = results.map(({ reached }) => reached);
    const stop = median(results.map(({ evaluations }) => evaluations));
    const theirs = describe(slsqp[index].map((count) => count ?? Infinity));
    const limit = LIMITS[trial.name];
    const verdict = limit === undefined ? {} : { target: `≤ ${limit}`, isMet: median(counts) <= limit };
    findings.push({
      what: trial.name,
      measured: `${describe(counts)}, stops at ${stop}; SLSQP ${theirs}`,
      ...verdict,
    });
  }
  for (const trial of trials.filter(({ name }) => name in LIMITS)) {
    for (const digits of [6, 4])
      findings.push(
        endOf(`${trial.name}, ${digits} digits`, await resultsOf(rounded(trial, digits), ONE_START)),
      );
    const simplex = await resultsOf(trial, { type: "nelder-mead", maxEvaluations: 1000 });
    findings.push(endOf(`${trial.name}, nelder-mead with a budget of 1,000`, simplex));
  }
  return findings;
}

export default {
  title: `Evaluations of sqp to within 1e-5 of the optimum, from one random start, medians over ${SEEDS.length} seeds`,
  needs: ["python3-scipy"],
  run,
} satisfies BenchCase;
