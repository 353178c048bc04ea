// How much may be spent on the statistics of a design. It follows from the study alone, and never from a clock.

import { LIMITS } from "../../problem/limits.js";
import type { Problem } from "../../problem/problem.js";
import { callsProgram, hasOwnModels, slotsOfKind } from "../../problem/queries.js";

export interface Effort {
  /** The plain samples that are always taken, and the most that are where those settle too little. */
  first: number;
  most: number;
  /** "inner" takes the study's inner samples, which only a search can have flattered. */
  purpose: string;
  /** Evaluations for each tail. */
  tailBudget: number;
  /** Whether the models may be run for an estimate that no verdict waits for. */
  isFast: boolean;
}

const MORE_SAMPLES = 16;
const LEAST_FAST_SAMPLES = 4096;
/** The most numbers that plain samples may take, which bounds their time and memory. A model counts as many. */
const CELLS = { most: 2 ** 22, perModel: 16 };
const TAIL_BUDGET = { fast: 200_000, leastOwn: 2000, mostOwn: 20_000 };

/** `searched` is the number of designs that a search tried before it chose this one. */
export function effortFor(problem: Problem, searched: number): Effort {
  const { innerSamples, calls } = problem;
  const width = slotsOfKind(problem, "uncertain").length + CELLS.perModel * calls.length;
  const affordable = Math.min(LIMITS.innerSamples, Math.floor(CELLS.most / width));
  const times = (factor: number): number => Math.min(LIMITS.innerSamples, factor * innerSamples);
  if (!hasOwnModels(problem)) {
    const first = Math.max(LEAST_FAST_SAMPLES, times(MORE_SAMPLES));
    return {
      first,
      most: Math.max(first, affordable),
      purpose: "fresh",
      tailBudget: TAIL_BUDGET.fast,
      isFast: true,
    };
  }
  // A user's own model may be slow, so the first samples add a tenth to a search at most.
  const tenth = Math.floor(searched / 10);
  const first = times(Math.max(1, Math.min(MORE_SAMPLES, tenth)));
  const share = Math.min(TAIL_BUDGET.mostOwn, Math.max(TAIL_BUDGET.leastOwn, tenth * innerSamples));
  const isProgram = callsProgram(problem);
  return {
    first,
    most: isProgram ? first : times(MORE_SAMPLES),
    purpose: searched > 1 ? "fresh" : "inner",
    tailBudget: isProgram ? share : Math.max(share, Math.min(TAIL_BUDGET.mostOwn, times(MORE_SAMPLES))),
    isFast: false,
  };
}
