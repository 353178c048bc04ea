import { createRequire } from "node:module";
import { findingOf } from "../../src/findings/outcome.js";
import { callingThreadExecutor } from "../../src/node/model-binders.js";
import { loadToRun } from "../../src/node/run-identity.js";
import { runSteps } from "../../src/run/run-steps.js";
import { rastrigin, rosenbrock, SINGLE, schwefel } from "../../test/methods/search/problems.js";
import { type BenchCase, type Finding, median, python, timeOnce } from "../harness.js";

const SEEDS = Array.from({ length: Number(process.env.BENCH_SEEDS ?? 11) }, (_, index) => index + 1);
const PEER_BUDGET = 50_000;

interface TestProblem {
  study: object;
  optimum: number;
}

/** For each seed, the evaluations until within 1e-5 of the optimum, or below 1e-8 where that is 0. At most 2 % high. */
async function evaluationsFor({ study, optimum }: TestProblem, type: string): Promise<number[]> {
  const target = optimum === 0 ? 1e-8 : optimum + 1e-5 * Math.abs(optimum);
  const counts: number[] = [];
  for (const seed of SEEDS) {
    const loaded = await loadToRun({ ...study, keep: 1, driver: { type } }, { seed });
    const { steps } = await runSteps(loaded, await callingThreadExecutor(loaded.problem));
    counts.push(
      findingOf(steps[0], "design")?.history?.points.find(({ value }) => value <= target)?.evaluations ??
        Infinity,
    );
  }
  return counts;
}

function describe(counts: (number | null)[]): string {
  const all = counts.map((count) => count ?? Infinity);
  const solved = all.filter(Number.isFinite).length;
  const middle = median(all) < Infinity ? String(median(all)) : "not reached";
  return solved === all.length || solved === 0 ? middle : `${middle} (${solved} of ${all.length} runs)`;
}

/** optimization-js's local method without gradients. It takes no seed, so these runs differ each time. */
function powellOnRosenbrock(size: number): string {
  const { minimize_Powell } = createRequire(import.meta.url)("optimization-js");
  const spent = new Error("the budget is spent");
  const runs = SEEDS.map(() => {
    const progress = { calls: 0, best: Infinity, reachedAt: Infinity };
    const objective = (x: number[]): number => {
      const value = x
        .slice(1)
        .reduce((sum, next, i) => sum + 100 * (next - x[i] ** 2) ** 2 + (1 - x[i]) ** 2, 0);
      if (++progress.calls > PEER_BUDGET) throw spent;
      if (value < progress.best) progress.best = value;
      if (value <= 1e-8) progress.reachedAt = Math.min(progress.reachedAt, progress.calls);
      return value;
    };
    try {
      minimize_Powell(
        objective,
        Array.from({ length: size }, (_, index) => (index % 2 === 0 ? -1.2 : 1)),
      );
    } catch (error) {
      if (error !== spent) throw error;
    }
    return progress;
  });
  const best = median(runs.map((each) => each.best)).toPrecision(2);
  return `${describe(runs.map((each) => each.reachedAt))}, ending at ${best}`;
}

function finding(what: string, counts: number[], peers: string, limit?: number): Finding {
  const verdict = limit === undefined ? {} : { target: `≤ ${limit}`, isMet: median(counts) <= limit };
  return { what, measured: `${describe(counts)}${peers}`, ...verdict };
}

async function run(): Promise<Finding[]> {
  const scipy = JSON.parse(timeOnce(python("accuracy_scipy.py", String(SEEDS.length))).stdout);
  const ofScipy = (name: string): string => (name in scipy ? `; SciPy ${describe(scipy[name])}` : "");
  const findings: Finding[] = [];
  for (const size of [2, 5, 10]) {
    const counts = await evaluationsFor(rosenbrock(size), "nelder-mead");
    const peers = `${ofScipy(`rosenbrock${size}`)}; optimization-js ${powellOnRosenbrock(size)}`;
    findings.push(finding(`nelder-mead, rosenbrock${size}`, counts, peers, size === 2 ? 250 : undefined));
  }
  for (const [name, problem] of Object.entries({
    ...SINGLE,
    rastrigin5: rastrigin(5),
    schwefel5: schwefel(5),
  })) {
    const counts = await evaluationsFor(problem, "differential-evolution");
    const limit = name === "pressureVessel" ? 50_000 : undefined;
    findings.push(finding(`differential-evolution, ${name}`, counts, ofScipy(name), limit));
  }
  return findings;
}

export default {
  title: `Evaluations to within 1e-5 of the optimum (1e-8 of 0), with default settings, medians over ${SEEDS.length} seeds`,
  needs: ["python3-scipy"],
  run,
} satisfies BenchCase;
