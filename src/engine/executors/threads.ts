import { pathToFileURL } from "node:url";
import { packageFile } from "../../study/package-files.js";
import type { Problem } from "../../study/problem.js";
import type { Executor } from "./executor.js";

/** A thread has its next jobs at hand, because the main thread, which hands them out, may be working too. */
const JOBS_PER_THREAD = 3;

/** Resolves once a thread is ready for work. */
export async function threadExecutor(problem: Problem, threads: number): Promise<Executor> {
  const { Piscina } = await import("piscina");
  const pool = new Piscina({
    filename: pathToFileURL(packageFile("dist/thread.js")).href,
    workerData: problem,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: JOBS_PER_THREAD,
    recordTiming: false,
    // Flags such as --input-type belong to the main script, and would stop a thread from starting.
    execArgv: [],
  });
  // A thread's failure also rejects its jobs, and is reported from there.
  pool.on("error", () => {});
  try {
    await pool.run(undefined);
  } catch (error) {
    await pool.destroy();
    throw error;
  }
  return { slots: threads * JOBS_PER_THREAD, run: (job) => pool.run(job), close: () => pool.destroy() };
}
