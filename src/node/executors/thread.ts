// The entry point of a worker thread.

import { workerData } from "node:worker_threads";
import type { Job } from "../../engine/executor.js";
import { callingThreadExecutor } from "../model-binders.js";

// What a user's module prints must not mix with the results, and its exit must cost one row and not the thread.
process.stdout.write = process.stderr.write.bind(process.stderr);
const { exit } = process;
let isInJob = false;
process.exit = (status) => {
  if (isInJob) throw new Error(`it called process.exit(${status ?? ""})`);
  return exit(status);
};

const runner = callingThreadExecutor(workerData);
// A failure is reported with the first job.
runner.catch(() => {});

/** Without a job, it only shows that the thread is up. */
export default async function handle(job: Job | undefined): Promise<unknown> {
  const { run } = await runner;
  isInJob = true;
  try {
    return job && (await run(job));
  } finally {
    isInJob = false;
  }
}
