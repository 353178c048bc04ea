import type { Slot } from "../problem/problem.js";
import type { Revision } from "../problem/revision.js";

/** A task, or some rows of one model call out of a task, on its way to a worker. */
export interface Job {
  /** A task's, or "call". */
  kind: string;
  request: { count: number };
  /** The design at which the variables are held, after a search. */
  held?: [Slot, number][];
  /** What the earlier steps have written into the problem. */
  revisions?: Revision[];
}

/** Runs the jobs of one problem somewhere. Where, and in which order, has no effect on their results. */
export interface Executor {
  /** How many jobs it should be given at once, to keep its workers busy. */
  readonly slots: number;
  /** How many more jobs may overtake one that is slow. */
  readonly lead?: number;
  run(job: Job): Promise<unknown>;
  /** Tells it that this many rows are to come, or at most `isLimit`, so that it can start its workers early. */
  expect?(rows: number, isLimit: boolean): void;
  /** Abandons the jobs that are still running. */
  close(): Promise<void>;
}

/** An executor like `inner`, but for the members in `changes`. */
export function wrapExecutor(
  inner: Executor,
  changes: Partial<Pick<Executor, "run" | "expect" | "close">>,
): Executor {
  return {
    get slots() {
      return inner.slots;
    },
    get lead() {
      return inner.lead;
    },
    run: (job) => inner.run(job),
    expect: (rows, isLimit) => inner.expect?.(rows, isLimit),
    close: () => inner.close(),
    ...changes,
  };
}
