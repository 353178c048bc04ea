// The entry point of a worker thread.
import { workerData } from "piscina";
import { loadModelBinders } from "../model-binders.js";
import type { Job } from "./executor.js";
import { jobRunner } from "./job-runner.js";

const run = jobRunner(workerData, await loadModelBinders(workerData));

/** Without a job, it only shows that the thread is up. */
export default function handle(job: Job | undefined): Promise<unknown> | undefined {
  return job && run(job);
}
