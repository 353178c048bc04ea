import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import type { Executor } from "../../engine/executor.js";
import type { Problem } from "../../problem/problem.js";
import { packageFile } from "../files/package-files.js";

/** A thread has its next jobs at hand, because the main thread, which hands them out, may be working too. */
const JOBS_PER_THREAD = 3;
/** A thread that waits in a system call cannot be stopped, and must not hold up the results. */
const LONGEST_CLOSE_MS = 1000;

/** A module may wait for something, so a small machine gets more threads than it has cores. */
const THREADS_ANYWHERE = 8;

/** How many of `workers` may be threads. Each takes tens of megabytes, and beyond the cores gains nothing. */
export function cappedThreads(workers: number): number {
  return Math.min(workers, Math.max(THREADS_ANYWHERE, availableParallelism()));
}

/** Resolves once a thread is ready for work, unless `abandoned` is aborted first. */
export async function threadExecutor(
  problem: Problem,
  threads: number,
  jobsPerThread: number = JOBS_PER_THREAD,
  abandoned?: AbortSignal,
): Promise<Executor> {
  const { Piscina } = await import("piscina");
  const pool = new Piscina({
    filename: pathToFileURL(packageFile("dist/thread.cjs")).href,
    workerData: problem,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: jobsPerThread,
    recordTiming: false,
    // Flags such as --input-type belong to the main script, and would stop a thread from starting.
    execArgv: [],
  });
  // A thread's failure also rejects its jobs, and is reported from there.
  pool.on("error", () => {});
  const close = (): Promise<void> =>
    Promise.race([pool.destroy(), sleep(LONGEST_CLOSE_MS, undefined, { ref: false })]);
  try {
    await pool.run(undefined, { signal: abandoned });
  } catch (error) {
    await close();
    throw error;
  }
  return { slots: threads * jobsPerThread, run: (job) => pool.run(job), close };
}
