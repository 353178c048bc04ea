// Both ends of the line between a run and the workers that help it.
import type { Executor, Job } from "../../engine/executor.js";
import { binderAtHand, inlineExecutor } from "../../engine/inline-executor.js";
import { TASKS } from "../../methods/index.js";
import type { Problem } from "../../problem/problem.js";
import { type HelperMessage, type JobMessage, reply } from "./protocol.js";

/** A helper has its next jobs at hand, because the run's worker, which hands them out, is working too. */
const JOBS_PER_HELPER = 3;

export function executorHere(problem: Problem): Executor {
  const binders = problem.calls.map((call) => binderAtHand(call));
  return inlineExecutor(problem, binders, TASKS);
}

export function help(problem: Problem, port: MessagePort): void {
  const executor = executorHere(problem);
  const send = (message: HelperMessage): void => port.postMessage(message);
  port.onmessage = async ({ data: { id, job } }: MessageEvent<JobMessage>) => {
    try {
      send({ id, result: await executor.run(job) });
    } catch (error) {
      send({ id, error });
    }
  };
  send("ready");
}

class Helper {
  readonly open = new Map<number, { resolve(result: unknown): void; reject(error: unknown): void }>();
  readonly port: MessagePort;
  private lastId = 0;

  constructor(problem: Problem, onReady: (helper: Helper) => void) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    port1.onmessage = ({ data }: MessageEvent<HelperMessage>) => {
      if (data === "ready") return onReady(this);
      const job = this.open.get(data.id);
      this.open.delete(data.id);
      if ("error" in data) job?.reject(data.error);
      else job?.resolve(data.result);
    };
    reply({ kind: "start-helper", problem, port: port2 }, [port2]);
  }

  run(job: Job): Promise<unknown> {
    const message: JobMessage = { id: ++this.lastId, job };
    return new Promise((resolve, reject) => {
      this.open.set(message.id, { resolve, reject });
      this.port.postMessage(message);
    });
  }
}

/** It has slots only for the helpers that are up, so that a run never waits for one. The page ends them all. */
export function helperExecutor(problem: Problem, count: number): Executor {
  const ready: Helper[] = [];
  const all = Array.from({ length: count }, () => new Helper(problem, (helper) => ready.push(helper)));
  return {
    get slots() {
      return ready.length * JOBS_PER_HELPER;
    },
    run: (job) => ready.reduce((a, b) => (b.open.size < a.open.size ? b : a)).run(job),
    async close() {
      for (const { port } of all) port.close();
    },
  };
}
