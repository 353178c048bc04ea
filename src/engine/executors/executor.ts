import type { Slot } from "../../study/problem.js";
import type { TaskKind } from "../tasks/index.js";

/** A task on its way to a worker. */
export interface Job {
  kind: TaskKind;
  request: { count: number };
  /** The design at which the variables are held, after a search. */
  held?: [Slot, number][];
}

/** Runs the jobs of one problem somewhere. Where, and in which order, has no effect on their results. */
export interface Executor {
  /** How many jobs it should be given at once, to keep its workers busy. */
  readonly slots: number;
  run(job: Job): Promise<unknown>;
  /** Tells it that about this many rows are to come, so that it can start its workers early. */
  expect?(rows: number): void;
  /** Abandons the jobs that are still running. */
  close(): Promise<void>;
}
