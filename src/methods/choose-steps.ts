// The steps for a study without a driver. The thresholds are rules of thumb; docs/reference/drivers.md states them.

import { unboundedInputsBehind } from "../engine/inner-samples.js";
import { rowsPerEvaluation } from "../engine/task-size.js";
import { levelCount, variablesOf } from "../problem/domain.js";
import type { Problem } from "../problem/problem.js";
import { callsProgram, doesScatter, partConstraints, sidesOf, slotsOfKind } from "../problem/queries.js";
import { counted, formatCount } from "../wording/format.js";
import { gridSize } from "./search/grid-points.js";

export interface Suggestion {
  /** The driver's `type`. */
  type: string;
  /** Its keys, where they are not left to their defaults. */
  options?: Record<string, number>;
  /** Why it suits, as a clause such as "it needs no slopes". */
  reason: string;
}

interface Budget {
  /** For a search or a grid: its designs, and their rows where each design takes the inner samples. */
  designs: number;
  rows: number;
  /** For one design: the parts of `monte-carlo`, and those of `reliability`. */
  samples: number;
  tail: number;
}

/** By the slowest kind of model in the study. A module's speed is not known, and a table's fit sums over its rows. */
const BUDGETS = {
  formulas: { designs: 200_000, rows: 4_000_000, samples: 100_000, tail: 200_000 },
  tableOrModule: { designs: 20_000, rows: 500_000, samples: 10_000, tail: 20_000 },
  program: { designs: 500, rows: 500, samples: 100, tail: 500 },
} satisfies Record<string, Budget>;

/** A Gaussian process grows slow with its runs, and vague with its variables. */
const BAYESIAN_MOST = { runs: 300, variables: 15, objectives: 3 };
/** What each search needs at least, in evaluations for each variable. */
const LEAST_PER_VARIABLE: Record<string, number> = {
  sqp: 6,
  "nelder-mead": 100,
  "differential-evolution": 500,
};
/** What differential evolution is given for each variable. Designs with statistics are dearer. */
const EVOLUTION_PER_VARIABLE = { plain: 10_000, withStatistics: 1000 };
const NSGA2 = { least: 1000, most: 20_000, generations: 40, leastPopulation: 12, mostPopulation: 100 };
/** Estimating a tail, or searching for an extreme, takes about so many rows however few the inner samples are. */
const STATISTIC_ROWS = 1024;
const MOST_GRID_POINTS = 21;
/** If none of so many parts fails, fewer than 1 % do, at 95 % confidence. */
const SAMPLES_TO_CONFIRM = 400;
/** Samples count too few failures to settle a limit of this share, or a smaller one. */
const SMALL_SHARE = 1e-3;

function budgetOf(problem: Problem): Budget {
  if (callsProgram(problem)) return BUDGETS.program;
  const isClosedForm = problem.calls.every(({ source }) => source.kind === "built-in");
  return isClosedForm ? BUDGETS.formulas : BUDGETS.tableOrModule;
}

export function freeVariableCount(problem: Problem): number {
  return variablesOf(problem).filter(({ domain }) => levelCount(domain) > 1).length;
}

/** How many designs a study can afford. However dear they are, it gets enough for one short search. */
function affordableDesigns(problem: Problem): number {
  const { designs, rows } = budgetOf(problem);
  const samples = rowsPerEvaluation(problem);
  const rowsPerCase = samples > 1 && !callsProgram(problem) ? Math.max(samples, STATISTIC_ROWS) : samples;
  const rowsPerDesign = rowsPerCase * (problem.cases?.length ?? 1);
  const least = (callsProgram(problem) ? 10 : 100) * (freeVariableCount(problem) + 1);
  return Math.min(designs, Math.max(least, Math.floor(rows / rowsPerDesign)));
}

/** What speaks against a search, as a clause that follows its name. Without a `budget` it has its default. */
export function objectionToSearch(type: string, problem: Problem, budget?: number): string | undefined {
  const size = freeVariableCount(problem);
  const least = type === "nsga2" ? NSGA2.least : LEAST_PER_VARIABLE[type] * size;
  if (budget !== undefined && budget < least)
    return `needs ${formatCount(least)} evaluations or more for ${counted(size, "variable")}, and has ${formatCount(budget)}`;
  if (type === "sqp") {
    const isCounted = problem.quantities.some(
      ({ definition }) => definition.kind === "statistic" && definition.statistic === "probability",
    );
    if (isCounted) return "follows slopes, and a probability() is counted in steps, and has no slope";
    const ranges = variablesOf(problem).filter(({ domain }) => domain.kind === "continuous").length;
    return 2 * ranges < size ? "follows slopes, and most of the variables are stepped or listed" : undefined;
  }
  if (type === "bayesian") {
    const { variables, objectives } = BAYESIAN_MOST;
    const isTooWide = size > variables || problem.objectives.length > objectives;
    return isTooWide
      ? `learns little with more than ${variables} variables or ${objectives} objectives`
      : undefined;
  }
  return budget === undefined && callsProgram(problem) ? "may run the program thousands of times" : undefined;
}

/** The search that suits a study with objectives, within `budget` designs: the first against which nothing speaks. */
export function suitableSearch(problem: Problem, budget: number = affordableDesigns(problem)): Suggestion {
  const size = freeVariableCount(problem);
  const designs = gridSize(problem, Infinity);
  if (designs === 1) return ONE_DESIGN;
  if (designs <= budget) return { type: "grid", reason: `it can try all ${formatCount(designs)} designs` };

  const suits = (type: string): boolean => objectionToSearch(type, problem, budget) === undefined;
  const within = (type: string, most: number, reason: string, options = {}): Suggestion => ({
    type,
    options: { ...options, maxEvaluations: Math.min(budget, most) },
    reason,
  });
  const objectives = problem.objectives.length;
  if (objectives === 1 && suits("differential-evolution") && !callsProgram(problem)) {
    const ample = size * EVOLUTION_PER_VARIABLE[rowsPerEvaluation(problem) > 1 ? "withStatistics" : "plain"];
    return within("differential-evolution", ample, "it searches the whole space, and the budget allows that");
  }
  if (objectives === 1 && suits("sqp"))
    return within("sqp", budget, "it follows the slopes of a smooth model to an optimum in the fewest runs");
  if (suits("bayesian") && (budget <= BAYESIAN_MOST.runs || callsProgram(problem))) {
    const runs = Math.min(BAYESIAN_MOST.runs, 20 + 20 * size * objectives);
    return within("bayesian", runs, "it learns from every run, and needs no slopes");
  }
  if (objectives === 1)
    return within("nelder-mead", budget, "it needs no slopes, and fewer runs than a population does");
  const affordable = Math.floor(budget / NSGA2.generations);
  const population = Math.max(NSGA2.leastPopulation, Math.min(NSGA2.mostPopulation, affordable));
  return within("nsga2", NSGA2.most, "it finds the trade-off between several objectives", { population });
}

const ONE_DESIGN: Suggestion = { type: "grid", reason: "there is only one design to evaluate" };

/** Without objectives: the finest grid within the budget, or a sample if even the coarsest is beyond it. */
function surveyOfDesigns(problem: Problem): Suggestion {
  const budget = affordableDesigns(problem);
  let points = MOST_GRID_POINTS;
  while (points >= 2 && gridSize(problem, points) > budget) points--;
  if (points >= 2) return { type: "grid", options: { points }, reason: "there is no objective to choose by" };
  const reason = "there is no objective to choose by, and the designs are too many for a grid";
  return { type: "monte-carlo", options: { samples: budget }, reason };
}

/** The steps that tell how the parts of one design scatter, and whether they meet the constraints. */
function analysesOfScatter(problem: Problem): Suggestion[] {
  const { samples, tail } = budgetOf(problem);
  const onParts = problem.constraints.filter((constraint) => doesScatter(problem, constraint));
  const hasWorstCase = onParts.some(
    (each) => !each.allowed && unboundedInputsBehind(problem, sidesOf([each])).length === 0,
  );
  const hasSmallShare = partConstraints(problem).some(
    (each) => each.allowed && each.allowed <= SMALL_SHARE && doesScatter(problem, each),
  );

  const steps: Suggestion[] = [];
  if (hasWorstCase)
    steps.push({ type: "stack", reason: "a constraint must hold for every part within the inputs' limits" });
  else if (problem.stacks) steps.push({ type: "stack", reason: "it gives a stack's worst case and RSS" });
  steps.push({
    type: "monte-carlo",
    options: { samples: onParts.length > 0 ? Math.max(samples, SAMPLES_TO_CONFIRM) : samples },
    reason: "it gives the spread and the yield, and assumes nothing of the model",
  });
  if (hasSmallShare) {
    const reason = "a constraint allows fewer failures than samples can count";
    steps.push({ type: "reliability", options: { maxEvaluations: tail }, reason });
  }
  return steps;
}

/** Each step is one that its driver accepts for this problem. */
export function chooseSteps(problem: Problem): Suggestion[] {
  const hasObjectives = problem.objectives.length > 0;
  if (!hasObjectives && freeVariableCount(problem) > 0) return [surveyOfDesigns(problem)];
  const analyses = slotsOfKind(problem, "uncertain").length > 0 ? analysesOfScatter(problem) : [];
  if (hasObjectives) return [suitableSearch(problem), ...analyses];
  // A step for the one design would end the run if it failed, and withhold the yield that says by how much.
  return analyses.length > 0 ? analyses : [ONE_DESIGN];
}
