import type { Problem } from "../../study/problem.js";
import { loadModelBinders } from "../model-binders.js";
import type { Executor } from "./executor.js";
import { jobRunner } from "./job-runner.js";

export async function inlineExecutor(problem: Problem): Promise<Executor> {
  return { slots: 1, run: jobRunner(problem, await loadModelBinders(problem)), close: async () => {} };
}
