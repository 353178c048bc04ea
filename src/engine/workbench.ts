import type { Problem } from "../problem/problem.js";
import type { ModelBinder } from "./computations/computation.js";
import type { Evaluator } from "./evaluator.js";
import { type EvaluatorRequest, planEvaluator } from "./plan-evaluator.js";
import type { Rows } from "./rows.js";

/** Consecutive rows of a grid or a sampling design. */
export interface RowRange {
  firstRow: number;
  count: number;
}

export interface Sweep extends EvaluatorRequest {
  /** Writes the inputs of a block of rows. */
  fill(evaluator: Evaluator, firstRow: number, count: number): void;
  /** Is shown each block in turn. The rows are overwritten once it returns. */
  visit(rows: Rows): void;
}

/** What a task works with: a problem, and evaluators that stay compiled from task to task. */
export class Workbench {
  /** Tasks overlap while they wait for a program, so an evaluator is lent to one at a time. */
  private readonly idle = new Map<string, Evaluator[]>();
  private readonly memos = new Map<string, unknown>();

  constructor(
    readonly problem: Problem,
    private readonly binders: ModelBinder[],
  ) {}

  /** Keeps what is costly to set up, such as a scrambled sequence, for the tasks that follow. */
  memo<T>(key: unknown, make: () => T): T {
    const text = JSON.stringify(key);
    if (!this.memos.has(text)) this.memos.set(text, make());
    return this.memos.get(text) as T;
  }

  async withEvaluator<T>(request: EvaluatorRequest, work: (evaluator: Evaluator) => Promise<T>): Promise<T> {
    const key = JSON.stringify(request);
    const idle = this.idle.get(key) ?? [];
    this.idle.set(key, idle);
    const evaluator = idle.pop() ?? planEvaluator(this.problem, this.binders, request);
    const result = await work(evaluator);
    idle.push(evaluator);
    return result;
  }

  /** Evaluates a range of rows, block by block. */
  sweep({ firstRow, count }: RowRange, { fill, visit, ...request }: Sweep): Promise<void> {
    return this.withEvaluator(request, async (evaluator) => {
      const { blockRows } = evaluator;
      const end = firstRow + count;
      for (let first = firstRow; first < end; ) {
        const size = Math.min(end - first, blockRows - (first % blockRows));
        fill(evaluator, first, size);
        await evaluator.evaluate(size);
        visit(evaluator.view(size));
        first += size;
      }
    });
  }
}
