// Which driver suits a study. The thresholds are rules of thumb; docs/drivers.md states them.

import { counted, formatCount } from "../findings/show/wording.js";
import { levelCount, variablesOf } from "../problem/domain.js";
import type { Problem } from "../problem/problem.js";
import { sampledInputs, slotsOfKind } from "../problem/queries.js";
import { gridSize } from "./search/grid-points.js";

export interface Suggestion {
  /** The driver's `type`. */
  type: string;
  /** Why it suits, as a clause such as "it needs no slopes". */
  reason: string;
}

export interface Circumstances {
  /** The evaluations that can be spent. Without it, a program is taken to be slow, and any other model to be fast. */
  budget?: number;
  /** An earlier step has chosen the design, so that what is left is to analyse it. */
  followsSearch?: boolean;
}

const DEFAULT_BUDGET = { slow: 200, fast: 100_000 };
/** A Gaussian process grows slow with its runs, and vague with its variables. */
const BAYESIAN_MOST = { runs: 300, variables: 15, objectives: 3 };
/** What each search needs at least, in evaluations for each variable. */
const LEAST_PER_VARIABLE = { sqp: 6, simplex: 100, evolution: 500 };
const LEAST_FOR_NSGA2 = 1000;
/** With fewer, random samples say little of a tail or of a Sobol index. */
const LEAST_SAMPLES = 1000;
/** More runs of a program than this are seldom meant. */
const MOST_PROGRAM_RUNS = 5000;

function callsProgram({ calls }: Problem): boolean {
  return calls.some(({ source }) => source.kind === "program");
}

function freeVariableCount(problem: Problem): number {
  return variablesOf(problem).filter(({ domain }) => levelCount(domain) > 1).length;
}

/** Why slopes would be of little use, if they would. */
function obstacleToSlopes(problem: Problem): string | undefined {
  const isCounted = problem.quantities.some(
    ({ definition }) => definition.kind === "statistic" && definition.statistic === "probability",
  );
  if (isCounted) return "a probability() is counted in steps, and has no slope";
  const ranges = variablesOf(problem).filter(({ domain }) => domain.kind === "continuous").length;
  return 2 * ranges < freeVariableCount(problem) ? "most of the variables are stepped or listed" : undefined;
}

function suitableSearch(problem: Problem, budget: number): Suggestion {
  const size = freeVariableCount(problem);
  const designs = gridSize(problem, Infinity);
  if (designs <= budget) return { type: "grid", reason: `it can try all ${formatCount(designs)} designs` };
  const objectives = problem.objectives.length;
  const isForBayesian =
    budget <= BAYESIAN_MOST.runs && size <= BAYESIAN_MOST.variables && objectives <= BAYESIAN_MOST.objectives;
  if (objectives > 1) {
    if (isForBayesian) return { type: "bayesian", reason: "it finds a front from tens of runs" };
    return { type: "nsga2", reason: "it finds the trade-off between several objectives" };
  }
  if (budget >= LEAST_PER_VARIABLE.evolution * size)
    return {
      type: "differential-evolution",
      reason: "it searches the whole space, and the budget allows that",
    };
  const hasSlopes = obstacleToSlopes(problem) === undefined;
  if (hasSlopes && (budget >= LEAST_PER_VARIABLE.sqp * size || !isForBayesian))
    return {
      type: "sqp",
      reason: "it follows the slopes of a smooth model to an optimum in the fewest runs",
    };
  if (isForBayesian) return { type: "bayesian", reason: "it learns from every run, and needs no slopes" };
  return { type: "nelder-mead", reason: "it needs no slopes, and fewer runs than a population does" };
}

function suitableAnalysis(problem: Problem, budget: number): Suggestion {
  if (slotsOfKind(problem, "uncertain").length === 0)
    return { type: "grid", reason: "there is no scatter to sample, and nothing to optimise" };
  if (budget < LEAST_SAMPLES && problem.constraints.some(({ implicit }) => !implicit))
    return { type: "reliability", reason: "it spends its runs where parts fail" };
  if (budget < LEAST_SAMPLES && !problem.correlation) return POLYNOMIAL_CHAOS;
  return {
    type: "monte-carlo",
    reason: "it gives the spread and the yield, and assumes nothing of the model",
  };
}

const POLYNOMIAL_CHAOS: Suggestion = {
  type: "polynomial-chaos",
  reason: "it gives the spread and the Sobol indices of a smooth model from about 100 runs",
};

/** The driver to propose for a study, by its objectives, its variables and the budget. */
export function suitableDriver(problem: Problem, { budget, followsSearch }: Circumstances = {}): Suggestion {
  const evaluations = budget ?? (callsProgram(problem) ? DEFAULT_BUDGET.slow : DEFAULT_BUDGET.fast);
  const isSearch = problem.objectives.length > 0 && freeVariableCount(problem) > 0 && !followsSearch;
  return isSearch ? suitableSearch(problem, evaluations) : suitableAnalysis(problem, evaluations);
}

/** A step of a study, with the keys of its driver. */
export interface ChosenStep {
  driver: string;
  options: Record<string, unknown>;
  isSearch: boolean;
}

/** What speaks against a step, and the driver that suits better. */
type Objection = [objection: string, better: Suggestion];

function objectionToSearch({ driver, options }: ChosenStep, problem: Problem): Objection | undefined {
  const size = freeVariableCount(problem);
  const budget = (options.maxEvaluations ?? options.samples) as number | undefined;
  const better = suitableDriver(problem, { budget });
  const designs = gridSize(problem, driver === "grid" ? (options.points as number) : Infinity);
  if (driver === "grid") {
    const isTooLarge = designs > (callsProgram(problem) ? MOST_PROGRAM_RUNS : 1e8);
    return isTooLarge ? [`would evaluate ${formatCount(designs)} designs`, better] : undefined;
  }
  if (driver === "monte-carlo") return ["draws its designs blindly", better];
  // Any other search then evaluates each design once.
  if (designs <= (budget ?? DEFAULT_BUDGET.slow)) return undefined;

  const least: Record<string, number> = {
    sqp: LEAST_PER_VARIABLE.sqp * size,
    "nelder-mead": LEAST_PER_VARIABLE.simplex * size,
    "differential-evolution": LEAST_PER_VARIABLE.evolution * size,
    nsga2: LEAST_FOR_NSGA2,
  };
  if (budget !== undefined && budget < least[driver]) {
    const need = `${formatCount(least[driver])} evaluations or more for ${counted(size, "variable")}`;
    return [`needs ${need}, and has ${formatCount(budget)}`, better];
  }
  const obstacle = obstacleToSlopes(problem);
  if (driver === "sqp") return obstacle ? [`follows slopes, and ${obstacle}`, better] : undefined;
  if (driver === "bayesian" && size > BAYESIAN_MOST.variables)
    return [`learns little in more than ${BAYESIAN_MOST.variables} variables`, better];
  if (driver in least && budget === undefined && callsProgram(problem))
    return ["may run the program thousands of times", better];
  return undefined;
}

function objectionToAnalysis({ driver, options }: ChosenStep, problem: Problem): Objection | undefined {
  const samples = options.samples as number;
  if (driver === "sobol" && !problem.correlation) {
    const evaluations = samples * (sampledInputs(problem).length + 2);
    if (callsProgram(problem) && evaluations > MOST_PROGRAM_RUNS)
      return [`would run the program about ${formatCount(evaluations)} times`, POLYNOMIAL_CHAOS];
    if (evaluations < LEAST_SAMPLES / 2)
      return [`gives only rough indices from ${counted(samples, "sample")}`, POLYNOMIAL_CHAOS];
  }
  if (
    driver === "monte-carlo" &&
    callsProgram(problem) &&
    samples > MOST_PROGRAM_RUNS &&
    slotsOfKind(problem, "uncertain").length > 0
  )
    return [
      `would run the program ${formatCount(samples)} times`,
      suitableDriver(problem, { followsSearch: true }),
    ];
  return undefined;
}

/** One sentence or two for each step whose driver does not suit the study, naming one that does. */
export function driverAdvice(problem: Problem, steps: ChosenStep[]): string[] {
  const searches = steps.filter(({ isSearch }) => isSearch);
  return steps.flatMap((step) => {
    // Searches in a row share the work, so none is judged as if it stood alone.
    if (
      step.isSearch &&
      (searches.length > 1 || problem.objectives.length === 0 || freeVariableCount(problem) === 0)
    )
      return [];
    const found = step.isSearch ? objectionToSearch(step, problem) : objectionToAnalysis(step, problem);
    if (!found || found[1].type === step.driver) return [];
    const [objection, { type, reason }] = found;
    return `${step.driver} ${objection}. ${type} suits this study better: ${reason}.`;
  });
}
