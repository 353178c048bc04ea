import { joinRows, type Rows, takeRows } from "../../engine/rows.js";
import { shownCostsOf } from "../../engine/scores.js";
import type { Costs } from "../../numeric/pareto/dominance.js";
import type { Problem } from "../../problem/problem.js";
import { bestByClass, rankingOf, rowsThatMatter } from "./ranking.js";

export interface RankedDesigns {
  /** One row: the best design, a front's knee, or the nearest to feasible. Undefined if nothing was evaluated. */
  best?: Rows;
  /** Best first. */
  designs: Rows;
  /** For several objectives: in order of the first. */
  front?: Rows;
}

const MOST_PARTS = 512;
const LEAST_BACKLOG = 65_536;

/** Keeps the front and the best `keep` of a stream of designs, in memory that grows with nothing but the front. */
export class DesignArchive {
  private parts: Rows[] = [];
  private kept = 0;
  private backlog = 0;

  constructor(
    private readonly problem: Problem,
    private readonly keep: number = problem.keep,
    private readonly costsIn: (problem: Problem, rows: Rows) => Costs = shownCostsOf,
  ) {}

  /** Rows must come in the order evaluated, which settles ties. */
  add(rows: Rows): void {
    if (rows.count === 0) return;
    // Before adding, since the last rows are ranked in any case.
    if (this.backlog > Math.max(LEAST_BACKLOG, 2 * this.kept) || this.parts.length > MOST_PARTS)
      this.compact();
    this.parts.push(rows);
    this.backlog += rows.count;
  }

  /** Drops the designs that can no longer matter, and gives the rest in the order evaluated. */
  compact(): Rows {
    let rows = joinRows(this.parts);
    if (rows.count > Math.max(1, this.keep))
      rows = takeRows(
        rows,
        rowsThatMatter(rankingOf(this.problem, rows, this.costsIn(this.problem, rows)), this.keep),
      );
    this.parts = rows.count > 0 ? [rows] : [];
    this.kept = rows.count;
    this.backlog = 0;
    return rows;
  }

  ranked(): RankedDesigns {
    const rows = joinRows(this.parts);
    if (rows.count === 0) return { designs: rows };
    const ranking = rankingOf(this.problem, rows, this.costsIn(this.problem, rows));
    const order = bestByClass(ranking, Math.max(1, this.keep)).flatMap((best, index) => {
      const { keys } = ranking.classes[index];
      return [...best].sort((a, b) => (keys[a] === keys[b] ? a - b : keys[a] - keys[b]));
    });
    return {
      best: takeRows(rows, order.slice(0, 1)),
      designs: takeRows(rows, order.slice(0, this.keep)),
      front: this.problem.objectives.length > 1 ? takeRows(rows, ranking.front) : undefined,
    };
  }
}
