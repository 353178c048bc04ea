import pLimit from "p-limit";
import QuickLRU from "quick-lru";
import type { Frame, ModelBinder } from "../../engine/computations/computation.js";
import { type CrashFinder, crashFinder } from "../../engine/crashes.js";
import type { Executor, Job } from "../../engine/executor.js";
import { binderAtHand, inlineExecutor } from "../../engine/inline-executor.js";
import { type CallRequest, type CallResult, inputSlots } from "../../engine/model-call.js";
import { cautionsOf, invalidReason } from "../../engine/notes.js";
import { columnOf, type Rows } from "../../engine/rows.js";
import { rowsPerEvaluation } from "../../engine/task-size.js";
import { TASKS } from "../../methods/index.js";
import { indexesTo } from "../../numeric/indexes.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { isOwnModel, isProgram } from "../../problem/queries.js";
import { digestOf } from "./digest.js";
import { FIRST_RUNS, FirstFailures } from "./first-failures.js";

export interface SplitOptions {
  /** A slow model has finished a row. */
  onModelRun?(): void;
  /** A program fails on every row, so the run should stop. */
  onHopeless?(why: string): void;
  /** Whether the programs are known to have worked, so that the rows asked of them here are not their first. */
  hasWorked?(): boolean;
}

/** From this time a row, a model is slow: a job for each row then costs little beside it. */
const SLOW_ROW_MS = 2;
/** A module is taken for fast after this many quick rows on end. */
const QUICK_ROWS = 16;
/** The other workers go this many tasks ahead of a row that hangs. */
const LEAD_OF_SLOW_MODELS = 1024;
const REMEMBERED_ROWS = 8192;

/** What is known of one of the user's models. */
interface ModelSpeed {
  /** How many more rows go singly. A program's always do. */
  singleRows: number;
  hasBeenSlow?: boolean;
  failures?: FirstFailures;
}

function requestFor(frame: Frame, call: number, wanted: Slot[], rows: number[]): CallRequest {
  const columns = inputSlots(frame.problem.calls[call]).map((slot) => frame.column(slot));
  const inputs = new Float64Array(columns.flatMap((column) => rows.map((row) => column[row])));
  return { count: rows.length, call, inputs, wanted };
}

function writeResult(frame: Frame, wanted: Slot[], rows: number[], result: Rows): void {
  for (const [index, row] of rows.entries()) {
    for (const slot of wanted) frame.column(slot)[row] = columnOf(result, slot)[index];
    const reason = invalidReason(result.notes, index);
    if (reason !== undefined) frame.notes.invalidate(row, reason);
    for (const text of cautionsOf(result.notes, index)) frame.notes.caution(row, text);
  }
}

/**
 * Runs the tasks of a slow model here, and sends each row of that model to the workers as a job of its own. So
 * all workers share a task, however few tasks there are, and a checkpoint holds single rows. The tasks of a fast
 * module go to the workers whole. The results are the same either way, so timing may choose.
 */
export class SplitExecutor implements Executor {
  private readonly speeds = new Map<number, ModelSpeed>();
  private readonly recentRows = new QuickLRU<string, Promise<CallResult>>({ maxSize: REMEMBERED_ROWS });
  private readonly limit = pLimit(1);
  private readonly here: Executor;
  private readonly crashes: CrashFinder;

  constructor(
    private readonly problem: Problem,
    private readonly workers: Executor,
    private readonly options: SplitOptions = {},
  ) {
    this.crashes = crashFinder(problem);
    const binders = problem.calls.map((call, index) =>
      isOwnModel(call) ? this.remoteBinder(index) : binderAtHand(call),
    );
    this.here = inlineExecutor(problem, binders, TASKS);
  }

  get slots(): number {
    return this.workers.slots;
  }

  get lead(): number {
    return this.isSlow ? LEAD_OF_SLOW_MODELS : 0;
  }

  async run(job: Job): Promise<unknown> {
    if (this.isSlow) return this.here.run(job);
    const started = performance.now();
    const result = await this.workers.run(job);
    const rows = job.request.count * (job.held ? 1 : rowsPerEvaluation(this.problem));
    // The model may have slowed down, or the job may only have waited. Single rows will tell.
    if (performance.now() - started > 10 * SLOW_ROW_MS + rows * SLOW_ROW_MS) {
      for (const speed of this.speeds.values()) speed.singleRows = Math.max(speed.singleRows, QUICK_ROWS);
    }
    return result;
  }

  close(): Promise<void> {
    this.limit.clearQueue();
    return this.workers.close();
  }

  private get isSlow(): boolean {
    return [...this.speeds.values()].some((speed) => speed.singleRows > 0);
  }

  private initialSpeed(call: number): ModelSpeed {
    if (!isProgram(this.problem.calls[call])) return { singleRows: QUICK_ROWS };
    const giveUp = (fault: string): void =>
      this.options.onHopeless?.(
        `The run was stopped, since its first ${FIRST_RUNS} rows all failed alike: ${fault}`,
      );
    return { singleRows: Infinity, failures: new FirstFailures(giveUp) };
  }

  private remoteBinder(index: number): ModelBinder {
    const speed = this.initialSpeed(index);
    this.speeds.set(index, speed);
    return (call, frame) => {
      const wanted = call.outputs.map(({ slot }) => slot).filter((slot) => frame.isNeeded(slot));
      const evaluate = (rows: number[]): Promise<Rows> =>
        this.evaluate(requestFor(frame, index, wanted, rows), speed);
      return async (count) => {
        for (const slot of wanted) frame.column(slot).fill(Number.NaN, 0, count);
        const valid = indexesTo(count).filter((row) => frame.notes.codes[row] >= 0);
        for (const [rows, result] of await this.share(valid, speed, evaluate))
          writeResult(frame, wanted, rows, result);
      };
    };
  }

  /** Hands out rows as workers come free: singly, or all the rest once the model has proved fast. In order. */
  private async share(
    rows: number[],
    speed: ModelSpeed,
    evaluate: (rows: number[]) => Promise<Rows>,
  ): Promise<[number[], Rows][]> {
    const parts: [number[], Rows][] = [];
    let taken = 0;
    let partCount = 0;
    const takeNext = async (): Promise<void> => {
      this.limit.concurrency = this.slots;
      const part = rows.slice(taken, speed.singleRows > 0 ? taken + 1 : undefined);
      if (part.length === 0) return;
      taken += part.length;
      const place = partCount++;
      parts[place] = [part, await evaluate(part)];
    };
    const lane = async (): Promise<void> => {
      while (taken < rows.length) await this.limit(takeNext);
    };
    await Promise.all(Array.from({ length: Math.min(rows.length, this.slots) }, lane));
    return parts;
  }

  private async evaluate(request: CallRequest, speed: ModelSpeed): Promise<Rows> {
    const { rows, ms } = await (request.count === 1
      ? this.sendOnce(request, speed)
      : this.send(request, speed));
    if (ms >= SLOW_ROW_MS * request.count) {
      // A slow row pays for about as many single quick ones as it took milliseconds.
      speed.singleRows = Math.max(speed.singleRows, QUICK_ROWS, ms);
      speed.hasBeenSlow = true;
    } else if (!speed.hasBeenSlow || this.crashes.inResult(rows).length === 0) {
      // In an outage a slow model throws at once. It is none the faster for that.
      speed.singleRows -= request.count;
    }
    return rows;
  }

  /** Tasks repeat rows: each computes what is the same for all, such as a statistic of a held design. */
  private sendOnce(request: CallRequest, speed: ModelSpeed): Promise<CallResult> {
    const key = digestOf(request);
    const result = this.recentRows.get(key) ?? this.send(request, speed);
    this.recentRows.set(key, result);
    return result;
  }

  private async send(request: CallRequest, speed: ModelSpeed): Promise<CallResult> {
    const pending = this.workers.run({ kind: "call", request }) as Promise<CallResult>;
    const crashOf = ({ rows }: CallResult): string | undefined => this.crashes.inResult(rows)[0];
    const failures = this.options.hasWorked?.() ? undefined : speed.failures;
    const [result] = await Promise.all([pending, failures?.admit(pending.then(crashOf))]);
    if (request.count === 1) this.options.onModelRun?.();
    return result;
  }
}
