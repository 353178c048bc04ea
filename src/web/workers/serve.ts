// The entry point of a worker. Each kind of request loads only the code that it needs.
import { expose, type Remote } from "comlink";
import type { Executor, Job } from "../../engine/executor.js";
import type { Problem } from "../../problem/problem.js";
import type { PageAssets } from "../../report/page/page.js";
import type { StudyFile } from "../study-file.js";
import type { RunListener } from "./run.js";

/** The engine gives the event loop a turn between jobs, and a browser's `setTimeout` would wait 4 ms each time. */
function provideSetImmediate(): void {
  const waiting: (() => void)[] = [];
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => waiting.shift()?.();
  const setImmediate = (callback: () => void): void => {
    waiting.push(callback);
    port2.postMessage(undefined);
  };
  Object.assign(globalThis, { setImmediate });
}

let stopping = new AbortController();
let helping: Executor;

/** What a worker can be asked. */
const SERVICE = {
  check: async (study: StudyFile) => (await import("./check.js")).checkStudy(study),
  async run(study: StudyFile, assets: PageAssets, page: RunListener) {
    stopping = new AbortController();
    return (await import("./run.js")).runStudyFile(study, assets, page, stopping.signal);
  },
  stop: () => stopping.abort(),
  /** Makes this worker a helper, which then takes a run's jobs. */
  async help(problem: Problem) {
    helping = (await import("./helpers.js")).executorHere(problem);
  },
  runJob: (job: Job) => helping.run(job),
};

export type Service = Remote<typeof SERVICE>;

export function serve(): void {
  provideSetImmediate();
  expose(SERVICE);
}
