// The workers that help a run.
import { wrap } from "comlink";
import type { Executor, Job } from "../../engine/executor.js";
import { binderAtHand, inlineExecutor } from "../../engine/inline-executor.js";
import { TASKS } from "../../methods/index.js";
import type { Problem } from "../../problem/problem.js";

/** What a run asks of a worker that helps it. */
interface Helper {
  help(problem: Problem): Promise<void>;
  runJob(job: Job): Promise<unknown>;
}

export interface HelperSource {
  /**
   * Gives the line to a new worker, unless the run is over. Not every browser lets a worker of a page on disk start
   * others, so the page does that.
   */
  startHelper(): Promise<MessagePort | undefined>;
}

/** A helper has its next jobs at hand, because the run's worker, which hands them out, is working too. */
const JOBS_PER_HELPER = 3;

export function executorHere(problem: Problem): Executor {
  const binders = problem.calls.map((call) => binderAtHand(call));
  return inlineExecutor(problem, binders, TASKS);
}

/** It has slots only for the helpers that are up, so that a run never waits for one. The page ends them all. */
export function helperExecutor(problem: Problem, count: number, page: HelperSource): Executor {
  const ready: { service: Helper; jobCount: number }[] = [];
  async function callHelper(): Promise<void> {
    const port = await page.startHelper();
    if (!port) return;
    const service = wrap<Helper>(port);
    await service.help(problem);
    ready.push({ service, jobCount: 0 });
  }
  for (let index = 0; index < count; index++) callHelper();
  return {
    get slots() {
      return ready.length * JOBS_PER_HELPER;
    },
    run(job) {
      const helper = ready.reduce((a, b) => (b.jobCount < a.jobCount ? b : a));
      helper.jobCount++;
      return helper.service.runJob(job).finally(() => helper.jobCount--);
    },
    async close() {},
  };
}
