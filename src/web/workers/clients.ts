// The page's side of its workers: one checks the study as it is typed, and another runs it.
import type { PageAssets } from "../../report/page/page.js";
import type { Progress } from "../../run/execute.js";
import type { StudyFile } from "../study-file.js";
import type { CheckResult, Reply, Request, RunResult } from "./protocol.js";

/** Each worker takes tens of megabytes. */
const MOST_CORES = 8;

export type StartWorker = () => Worker;

/** A page on disk may start a worker from a Blob, but not from a file. */
export function workerStarter(script: string): StartWorker {
  const url = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  return () => new Worker(url);
}

/** A worker that answers one request at a time. It starts on demand, and again after it was ended. */
class Client {
  private worker: Worker | undefined;
  private fail: ((error: Error) => void) | undefined;

  constructor(private readonly start: StartWorker) {}

  /** `take` sees each reply, and gives the result once it has come. */
  ask<Result>(request: Request, take: (reply: Reply) => Result | undefined): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.fail = reject;
      this.worker ??= this.start();
      this.worker.onerror = ({ message }) => this.end(message || "The browser has ended the worker.");
      this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (data.kind === "failed") return this.end(data.message);
        const result = take(data);
        if (result !== undefined) resolve(result);
      };
      this.tell(request);
    });
  }

  tell(request: Request): void {
    this.worker?.postMessage(request);
  }

  end(why: string): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.fail?.(new Error(why));
  }
}

type TakeCheck = (study: StudyFile, result: CheckResult) => void;

export class Checker {
  private readonly client: Client;
  private readonly waiting = new Map<TakeCheck, StudyFile>();
  private isBusy = false;

  constructor(start: StartWorker) {
    this.client = new Client(start);
  }

  /** Of the versions that come in for one `take` during a check, only the last is checked. */
  async check(latest: StudyFile, take: TakeCheck): Promise<void> {
    this.waiting.set(take, latest);
    if (this.isBusy) return;
    this.isBusy = true;
    for (const [next, study] of this.waiting) {
      this.waiting.delete(next);
      next(study, await this.resultFor(study));
    }
    this.isBusy = false;
  }

  private resultFor(study: StudyFile): Promise<CheckResult> {
    return this.client
      .ask({ kind: "check", study }, (reply) => (reply.kind === "checked" ? reply.result : undefined))
      .catch(({ message }: Error) => {
        const mistakes = [{ file: study.fileName, cause: `the study could not be checked: ${message}` }];
        return { mistakes, warnings: [], steps: [], needsCommand: false, missing: [] };
      });
  }
}

export interface RunWatcher {
  onProgress(progress: Progress): void;
  onDrawing(): void;
}

export class Runner {
  private readonly client: Client;

  constructor(
    private readonly start: StartWorker,
    private readonly assets: PageAssets,
  ) {
    this.client = new Client(start);
  }

  async run(study: StudyFile, { onProgress, onDrawing }: RunWatcher): Promise<RunResult> {
    const helpers: Worker[] = [];
    const cores = Math.min(navigator.hardwareConcurrency || 1, MOST_CORES);
    const take = (reply: Reply): RunResult | undefined => {
      if (reply.kind === "progress") onProgress(reply.progress);
      if (reply.kind === "drawing") onDrawing();
      if (reply.kind === "start-helper") {
        const helper = this.start();
        const request: Request = { kind: "help", problem: reply.problem, port: reply.port };
        helper.onerror = ({ message }) => this.client.end(message || "The browser has ended a worker.");
        helper.postMessage(request, [reply.port]);
        helpers.push(helper);
      }
      return reply.kind === "finished" ? reply.result : undefined;
    };
    try {
      return await this.client.ask({ kind: "run", study, assets: this.assets, cores }, take);
    } finally {
      for (const helper of helpers) helper.terminate();
    }
  }

  /** The run ends early, with the results so far. */
  stop(): void {
    this.client.tell({ kind: "stop" });
  }

  /** The run ends at once, with no results. */
  abandon(): void {
    this.client.end("The run was stopped before it had results.");
  }
}
