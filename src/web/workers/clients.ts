// The page's side of its workers: one checks the study as it is typed, and another runs it.

import { createEndpoint, proxy, transfer, wrap } from "comlink";
import type { PageAssets } from "../../report/page/page.js";
import type { StudyFile } from "../study-file.js";
import type { CheckResult } from "./check.js";
import type { RunListener, RunResult } from "./run.js";
import type { Service } from "./serve.js";

export type StartWorker = () => Worker;

/** A page on disk may start a worker from a Blob, but not from a file. */
export function workerStarter(script: string): StartWorker {
  const url = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  return () => new Worker(url);
}

/** A worker that answers one request at a time. It starts on demand, and again after it was ended. */
class Client {
  protected started: { worker: Worker; service: Service } | undefined;
  private fail: ((error: Error) => void) | undefined;

  constructor(private readonly start: StartWorker) {}

  /** A worker that fails or is ended would never answer, so the request then fails too. */
  protected ask<Result>(request: (service: Service) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.fail = reject;
      this.started ??= this.startWorker();
      request(this.started.service).then(resolve, (error) => this.end(error?.message ?? String(error)));
    });
  }

  protected startWorker(): { worker: Worker; service: Service } {
    const worker = this.start();
    worker.onerror = ({ message }) => this.end(message || "The browser has ended a worker.");
    return { worker, service: wrap(worker) };
  }

  protected end(why: string): void {
    this.started?.worker.terminate();
    this.started = undefined;
    this.fail?.(new Error(why));
  }
}

type TakeCheck = (study: StudyFile, result: CheckResult) => void;

export class Checker extends Client {
  private readonly waiting = new Map<TakeCheck, StudyFile>();
  private isBusy = false;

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
    return this.ask((service) => service.check(study)).catch(({ message }: Error) => {
      const mistakes = [{ file: study.fileName, cause: `the study could not be checked: ${message}` }];
      return { mistakes, warnings: [], steps: [], needsCommand: false, missing: [] };
    });
  }
}

export class Runner extends Client {
  constructor(
    start: StartWorker,
    private readonly assets: PageAssets,
  ) {
    super(start);
  }

  async run(study: StudyFile, watcher: Omit<RunListener, "startHelper">): Promise<RunResult> {
    const helpers: Worker[] = [];
    let isOver = false;
    const startHelper = async (): Promise<MessagePort | undefined> => {
      if (isOver) return undefined;
      const { worker, service } = this.startWorker();
      helpers.push(worker);
      const port = await service[createEndpoint]();
      return transfer(port, [port]);
    };
    try {
      return await this.ask((service) => service.run(study, this.assets, proxy({ ...watcher, startHelper })));
    } finally {
      isOver = true;
      for (const helper of helpers) helper.terminate();
    }
  }

  /** The run ends early, with the results so far. */
  stop(): void {
    this.started?.service.stop();
  }

  /** The run ends at once, with no results. */
  abandon(): void {
    this.end("The run was stopped before it had results.");
  }
}
