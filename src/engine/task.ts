import type { Workbench } from "./workbench.js";

/**
 * Work that a method hands to the engine, to be done on any worker. `run` is a pure function of the problem and the
 * request, and both request and result survive structured cloning. A request's `count` is its number of evaluations.
 */
export interface Task<Request extends { count: number }, Result> {
  /** Unique among the tasks. */
  kind: string;
  run(bench: Workbench, request: Request): Promise<Result>;
}

export type AnyTask = Task<never, unknown>;

export function defineTask<Request extends { count: number }, Result>(
  kind: string,
  run: Task<Request, Result>["run"],
): Task<Request, Result> {
  return { kind, run };
}
