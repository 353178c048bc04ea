import { nonDominated } from "../numeric/dominance.js";
import { distancesFromIdeal } from "../numeric/knee.js";
import { selectRank } from "../numeric/quantile.js";
import { gather } from "../numeric/sums.js";
import type { Problem } from "../study/problem.js";
import { joinRows, type Rows, takeRows } from "./rows.js";
import { costsOf, violationsOf } from "./scores.js";

/** Rows in classes, best class first. Within a class a lower key is better, and then the earlier row. */
interface Standing {
  front: number[];
  classes: { rows: Int32Array; keys: Float64Array }[];
}

function indexesWhere(count: number, holds: (row: number) => boolean): Int32Array {
  const indexes = new Int32Array(count);
  let found = 0;
  for (let row = 0; row < count; row++) {
    if (holds(row)) indexes[found++] = row;
  }
  return indexes.subarray(0, found);
}

/** With several objectives, the front comes first, and designs are ordered by distance from its ideal point. */
function standingOf(problem: Problem, rows: Rows): Standing {
  const violations = violationsOf(problem, rows);
  const costs = costsOf(problem, rows);
  const feasible = indexesWhere(rows.count, (row) => violations[row] === 0);
  const others = { rows: indexesWhere(rows.count, (row) => violations[row] !== 0), keys: violations };
  if (costs.length < 2)
    return { front: [], classes: [{ rows: feasible, keys: costs[0] ?? violations }, others] };

  const front = nonDominated(costs, feasible);
  const keys = distancesFromIdeal(costs, front);
  const isOnFront = new Uint8Array(rows.count);
  for (const row of front) isOnFront[row] = 1;
  const behind = indexesWhere(rows.count, (row) => violations[row] === 0 && isOnFront[row] === 0);
  return { front, classes: [{ rows: Int32Array.from(front).sort(), keys }, { rows: behind, keys }, others] };
}

/** The `count` best of a class, in the order evaluated. */
function bestOfClass(rows: Int32Array, keys: Float64Array, count: number): Int32Array {
  if (rows.length <= count) return rows;
  if (count <= 0) return new Int32Array(0);
  const cutoff = selectRank(gather(keys, rows), count - 1);
  let tiesLeft = count;
  for (let index = 0; index < rows.length; index++) tiesLeft -= Number(keys[rows[index]] < cutoff);
  const best = new Int32Array(count);
  let found = 0;
  for (let index = 0; found < count; index++) {
    const key = keys[rows[index]];
    if (key < cutoff || (key === cutoff && tiesLeft-- > 0)) best[found++] = rows[index];
  }
  return best;
}

/** For each class, its share of the `count` best rows. */
function bestByClass({ classes }: Standing, count: number): Int32Array[] {
  let left = count;
  return classes.map(({ rows, keys }) => {
    const best = bestOfClass(rows, keys, left);
    left -= best.length;
    return best;
  });
}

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
  ) {}

  /** Rows must come in the order evaluated, which settles ties. */
  add(rows: Rows): void {
    if (rows.count === 0) return;
    this.parts.push(rows);
    this.backlog += rows.count;
    if (this.backlog > Math.max(LEAST_BACKLOG, 2 * this.kept) || this.parts.length > MOST_PARTS)
      this.compact();
  }

  /** Drops the designs that can no longer matter, and gives the rest in the order evaluated. */
  compact(): Rows {
    let rows = joinRows(this.parts);
    const keep = Math.max(1, this.keep);
    if (rows.count > keep) {
      const standing = standingOf(this.problem, rows);
      const chosen = bestByClass(standing, Math.max(keep, standing.front.length)).flatMap((best) => [
        ...best,
      ]);
      rows = takeRows(rows, Int32Array.from(chosen).sort());
    }
    this.parts = rows.count > 0 ? [rows] : [];
    this.kept = rows.count;
    this.backlog = 0;
    return rows;
  }

  ranked(): RankedDesigns {
    const rows = joinRows(this.parts);
    if (rows.count === 0) return { designs: rows };
    const standing = standingOf(this.problem, rows);
    const order = bestByClass(standing, Math.max(1, this.keep)).flatMap((best, index) => {
      const { keys } = standing.classes[index];
      return [...best].sort((a, b) => (keys[a] === keys[b] ? a - b : keys[a] - keys[b]));
    });
    return {
      best: takeRows(rows, order.slice(0, 1)),
      designs: takeRows(rows, order.slice(0, this.keep)),
      front: this.problem.objectives.length > 1 ? takeRows(rows, standing.front) : undefined,
    };
  }
}
