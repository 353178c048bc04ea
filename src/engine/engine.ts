import pLimit from "p-limit";
import type { Problem, Slot } from "../problem/problem.js";
import { evaluateTask, type Proposal } from "./evaluate-task.js";
import type { Executor } from "./executor.js";
import { countNotes, emptyNoteCounts, type NoteCounts } from "./notes.js";
import { joinRows, mapColumns, type Rows } from "./rows.js";
import type { Task } from "./task.js";
import { evaluationsPerTask, mostRowsPerTask, rowsPerEvaluation } from "./task-size.js";
import type { RowRange } from "./workbench.js";

export interface EngineOptions {
  executor: Executor;
  /** The design at which `problem` holds the executor's variables. */
  held?: [Slot, number][];
  signal?: AbortSignal;
  onProgress?(done: number, expected: number): void;
}

/** Finished tasks wait for the earlier ones; this many for each of the executor's slots. */
const BACKLOG_PER_SLOT = 4;
/** Cheap tasks never reach the event loop, so it is given a turn this often. */
const YIELD_INTERVAL_MS = 50;

/** Ends some work wherever it stands. */
export class Interrupted extends Error {}

/** Undefined where the work is ended so. */
export async function unlessInterrupted<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof Interrupted) return undefined;
    throw error;
  }
}

/**
 * A driver's one way to have rows evaluated. Results arrive in the order asked for, wherever they were computed.
 * After an interruption every method returns at once, with the leading part that was finished.
 */
export class Engine {
  /** Counts what has been handed to the driver. */
  evaluations = 0;
  /** On the rows that `evaluate` has given. A driver that streams adds those of its results. */
  readonly notes: NoteCounts = emptyNoteCounts();
  /** As the driver has announced it. */
  expected = 0;
  private lastYield = performance.now();

  constructor(
    readonly problem: Problem,
    private readonly options: EngineOptions,
  ) {}

  get isInterrupted(): boolean {
    return this.options.signal?.aborted ?? false;
  }

  /** For work that is not to be counted among this engine's evaluations and notes. */
  aside(): Engine {
    return new Engine(this.problem, { ...this.options, onProgress: undefined });
  }

  /** For work that is of no use unless it is whole. */
  throwIfInterrupted(): void {
    if (this.isInterrupted) throw new Interrupted();
  }

  /** Announces how many evaluations the step will make, or at most `isLimit`, for the progress bar. */
  expect(evaluations: number, isLimit = false): void {
    this.expected = evaluations;
    this.options.executor.expect?.(evaluations * rowsPerEvaluation(this.problem), isLimit);
    this.options.onProgress?.(this.evaluations, this.expected);
  }

  /** Cuts rows `from…to` of a sweep into tasks of at most `mostRows`. Each row costs `weight` evaluations. */
  *ranges(
    from: number,
    to: number,
    total: number = to,
    weight = 1,
    mostRows: number = mostRowsPerTask(this.problem),
  ): Generator<RowRange> {
    const size = Math.min(mostRows, Math.ceil(evaluationsPerTask(this.problem, total * weight) / weight));
    for (let firstRow = from; firstRow < to; ) {
      const count = Math.min(to - firstRow, size - (firstRow % size));
      yield { firstRow, count };
      firstRow += count;
    }
  }

  /** Runs a task for each range, in parallel, and gives their results to `merge` in order. */
  async stream<Request extends { count: number }, Result>(
    { kind }: Task<Request, Result>,
    ranges: Iterable<RowRange>,
    requestFor: (range: RowRange) => Request,
    merge: (result: Result) => void,
  ): Promise<void> {
    const { executor, held } = this.options;
    const limit = pLimit(executor.slots);
    const running: { count: number; result: Promise<unknown> }[] = [];
    const upcoming = ranges[Symbol.iterator]();
    try {
      while (!this.isInterrupted) {
        limit.concurrency = executor.slots;
        while (running.length < executor.slots * BACKLOG_PER_SLOT + (executor.lead ?? 0)) {
          const range = upcoming.next();
          if (range.done) break;
          const request = requestFor(range.value);
          const result = limit(() => executor.run({ kind, request, held }));
          // A failure is thrown when its turn comes, or not at all if the stream ends first.
          result.catch(() => {});
          running.push({ count: request.count, result });
        }
        const next = running.shift();
        const result = next && (await this.raceWithSignal(next.result));
        if (!next || result === undefined) return;
        merge(result as Result);
        await this.advance(next.count);
      }
    } finally {
      limit.clearQueue();
    }
  }

  /** Evaluates the rows that a driver proposes. */
  async evaluate(proposal: Proposal): Promise<Rows> {
    const { count } = proposal;
    const isOneTask = count > 0 && count <= evaluationsPerTask(this.problem, count);
    const rows = await (isOneTask ? this.evaluateInOneTask(proposal) : this.evaluateInTasks(proposal));
    countNotes(this.notes, rows.notes);
    return rows;
  }

  private async evaluateInTasks(proposal: Proposal): Promise<Rows> {
    const parts: Rows[] = [];
    const requestFor = ({ firstRow, count }: RowRange): Proposal => {
      const cut = (column: Float64Array): Float64Array => column.slice(firstRow, firstRow + count);
      const request = { ...proposal, count };
      for (const key of ["values", "probabilities", "scores"] as const)
        request[key] = proposal[key] && mapColumns(proposal[key], cut);
      return request;
    };
    await this.stream(evaluateTask, this.ranges(0, proposal.count), requestFor, (rows) => parts.push(rows));
    return joinRows(parts);
  }

  /** As `evaluate`, for rows that are of no use unless all are there. An interruption throws. */
  async evaluateAll(proposal: Proposal): Promise<Rows> {
    const rows = await this.evaluate(proposal);
    this.throwIfInterrupted();
    return rows;
  }

  /** A search sends thousands of small batches, which `stream` would cost more than their evaluation does. */
  private async evaluateInOneTask(request: Proposal): Promise<Rows> {
    if (this.isInterrupted) return joinRows([]);
    const { executor, held } = this.options;
    const result = await this.raceWithSignal(executor.run({ kind: evaluateTask.kind, request, held }));
    if (result === undefined) return joinRows([]);
    await this.advance(request.count);
    return result as Rows;
  }

  private async advance(evaluations: number): Promise<void> {
    this.evaluations += evaluations;
    this.options.onProgress?.(this.evaluations, this.expected);
    await this.pause();
  }

  /** Gives the event loop a turn if one is due. A driver calls it during long work of its own, to let Ctrl-C through. */
  async pause(): Promise<void> {
    if (performance.now() - this.lastYield < YIELD_INTERVAL_MS) return;
    // A browser has no setImmediate.
    await new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
    this.lastYield = performance.now();
  }

  /** Undefined if the interruption comes first. */
  private raceWithSignal(result: Promise<unknown>): Promise<unknown> {
    const { signal } = this.options;
    if (!signal) return result;
    return new Promise((resolve, reject) => {
      const interrupt = (): void => resolve(undefined);
      signal.addEventListener("abort", interrupt);
      if (signal.aborted) interrupt();
      result.then(resolve, reject).finally(() => signal.removeEventListener("abort", interrupt));
    });
  }
}
