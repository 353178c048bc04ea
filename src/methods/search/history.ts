import type { History } from "../../findings/design/finding.js";
import { type Costs, nonDominated } from "../../numeric/pareto/dominance.js";
import { hypervolumeMeter } from "../../numeric/pareto/hypervolume.js";
import { gather } from "../../numeric/sums.js";

/** The history of one objective keeps a point for each such growth in evaluations. */
const SPACING = 1.02;

/** The best feasible value of a single objective, each time that it improves. */
export class ObjectiveHistory {
  private readonly points: History["points"] = [];
  private bestCost = Number.NaN;

  add(evaluations: number, cost: number, value: number): void {
    if (cost >= this.bestCost) return;
    this.bestCost = cost;
    if (evaluations < (this.points.at(-2)?.evaluations ?? 0) * SPACING) this.points.pop();
    this.points.push({ evaluations, value });
  }

  result(): History | undefined {
    return this.points.length > 0 ? { measure: "objective", points: this.points } : undefined;
  }
}

const STAGES = 50;
const LEAST_BACKLOG = 20_000;
/** Beyond the front's worst, so that its ends count too. */
const REFERENCE = 1.1;

/** Maps the finite range of `range` to 0…1. As for the knee, an infinite cost counts as that range's end. */
function scalerFor(range: Float64Array): (cost: number) => number {
  const finite = range.filter(Number.isFinite);
  const best = finite.length > 0 ? finite.reduce((a, b) => Math.min(a, b)) : 0;
  const worst = finite.reduce((a, b) => Math.max(a, b), best);
  const width = worst - best || Math.abs(best) || 1;
  return (cost) => (cost === Infinity ? 1 : Math.max(0, (cost - best) / width));
}

/**
 * The hypervolume of the front as the search goes. Its scale is the range of the last front, which is known only
 * at the end, so each stage of the search leaves the costs of its own front behind.
 */
export class FrontHistory {
  private readonly stages: { evaluations: number; front: Costs }[] = [];
  private pending: number[][];
  private backlogLimit = LEAST_BACKLOG;

  constructor(
    objectives: number,
    private readonly budget: number,
  ) {
    this.pending = Array.from({ length: objectives }, () => []);
  }

  /** Takes the costs of a feasible design. */
  add(costs: number[]): void {
    for (let objective = 0; objective < costs.length; objective++)
      this.pending[objective].push(costs[objective]);
  }

  /** Is told the evaluations so far after each batch. */
  advance(evaluations: number): void {
    const last = this.stages.at(-1)?.evaluations ?? -Infinity;
    if (evaluations - last >= this.budget / STAGES) this.closeStage(evaluations);
    if (this.pending[0].length < this.backlogLimit) return;
    this.pending = this.pendingFront().map((column) => [...column]);
    this.backlogLimit = Math.max(LEAST_BACKLOG, 2 * this.pending[0].length);
  }

  result(evaluations: number, lastFront: Costs): History | undefined {
    if (lastFront[0].length === 0) return undefined;
    if (evaluations !== this.stages.at(-1)?.evaluations) this.closeStage(evaluations);
    const scalers = lastFront.map(scalerFor);
    const measure = hypervolumeMeter(scalers.length, REFERENCE);
    const points = this.stages.map((stage) => ({
      evaluations: stage.evaluations,
      value: measure(stage.front.map((column, objective) => column.map(scalers[objective]))),
    }));
    return { measure: "hypervolume", points };
  }

  private pendingFront(): Costs {
    const costs = this.pending.map((column) => new Float64Array(column));
    const rows = new Int32Array(costs[0].length).map((_, row) => row);
    const front = nonDominated(costs, rows);
    return costs.map((column) => gather(column, front));
  }

  private closeStage(evaluations: number): void {
    this.stages.push({ evaluations, front: this.pendingFront() });
    this.pending = this.pending.map(() => []);
  }
}
