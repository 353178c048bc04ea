// What speaks against a driver that a study names. The thresholds are rules of thumb; docs/reference/drivers.md states them.

import type { Problem } from "../problem/problem.js";
import { callsProgram, sampledInputs, slotsOfKind } from "../problem/queries.js";
import { counted, formatCount } from "../wording/format.js";
import { freeVariableCount, objectionToSearch, type Suggestion, suitableSearch } from "./choose-steps.js";
import { gridSize } from "./search/grid-points.js";

/** Every search's default budget covers so many designs. */
const FEW_DESIGNS = 200;
/** With fewer evaluations, random samples say little of a Sobol index. */
const LEAST_FOR_SOBOL = 500;
/** More runs of a program than this are seldom meant. */
const MOST_PROGRAM_RUNS = 5000;

const RELIABILITY: Suggestion = { type: "reliability", reason: "it spends its runs where parts fail" };

const POLYNOMIAL_CHAOS: Suggestion = {
  type: "polynomial-chaos",
  reason: "it gives the spread and the Sobol indices of a smooth model from about 100 runs",
};

/** A step of a study, with the keys of its driver. */
export interface NamedStep {
  driver: string;
  options: Record<string, unknown>;
  isSearch: boolean;
}

/** What speaks against a step, and the driver that suits better. */
type Objection = [objection: string, better: Suggestion];

function objectionToNamedSearch({ driver, options }: NamedStep, problem: Problem): Objection | undefined {
  const budget = (options.maxEvaluations ?? options.samples) as number | undefined;
  const better = suitableSearch(problem, budget);
  const designs = gridSize(problem, driver === "grid" ? (options.points as number) : Infinity);
  if (driver === "grid") {
    const isTooLarge = designs > (callsProgram(problem) ? MOST_PROGRAM_RUNS : 1e8);
    return isTooLarge ? [`would evaluate ${formatCount(designs)} designs`, better] : undefined;
  }
  if (driver === "monte-carlo") return ["draws its designs blindly", better];
  // Any other search then evaluates each design once.
  if (designs <= (budget ?? FEW_DESIGNS)) return undefined;
  const objection = objectionToSearch(driver, problem, budget);
  return objection ? [objection, better] : undefined;
}

function objectionToAnalysis({ driver, options }: NamedStep, problem: Problem): Objection | undefined {
  const samples = options.samples as number;
  if (driver === "sobol" && !problem.correlation) {
    const evaluations = samples * (sampledInputs(problem).length + 2);
    if (callsProgram(problem) && evaluations > MOST_PROGRAM_RUNS)
      return [`would run the program about ${formatCount(evaluations)} times`, POLYNOMIAL_CHAOS];
    if (evaluations < LEAST_FOR_SOBOL)
      return [`gives only rough indices from ${counted(samples, "sample")}`, POLYNOMIAL_CHAOS];
  }
  const isCostlySample = driver === "monte-carlo" && callsProgram(problem) && samples > MOST_PROGRAM_RUNS;
  if (!isCostlySample || slotsOfKind(problem, "uncertain").length === 0) return undefined;
  const objection = `would run the program ${formatCount(samples)} times`;
  if (problem.constraints.some(({ implicit }) => !implicit)) return [objection, RELIABILITY];
  return problem.correlation ? undefined : [objection, POLYNOMIAL_CHAOS];
}

/** One sentence or two for each step whose driver does not suit the study, naming one that does. */
export function driverAdvice(problem: Problem, steps: NamedStep[]): string[] {
  const searches = steps.filter(({ isSearch }) => isSearch);
  return steps.flatMap((step) => {
    // Searches in a row share the work, so none is judged as if it stood alone.
    if (
      step.isSearch &&
      (searches.length > 1 || problem.objectives.length === 0 || freeVariableCount(problem) === 0)
    )
      return [];
    const found = step.isSearch ? objectionToNamedSearch(step, problem) : objectionToAnalysis(step, problem);
    if (!found || found[1].type === step.driver) return [];
    const [objection, { type, reason }] = found;
    return `${step.driver} ${objection}. ${type} suits this study better: ${reason}.`;
  });
}
