import { KdTree, readRow } from "../kd-tree.js";
import { Staircase } from "../staircase.js";
import { gather } from "../sums.js";

/** One column an objective; lower is better. */
export type Costs = Float64Array[];

/** -1 if row a dominates row b, 1 if b dominates a, else 0. */
function compareDominance(costs: Costs, a: number, b: number): number {
  let aWins = 0;
  let bWins = 0;
  for (let objective = 0; objective < costs.length; objective++) {
    const column = costs[objective];
    aWins |= +(column[a] < column[b]);
    bWins |= +(column[b] < column[a]);
  }
  return bWins - aWins;
}

const WINDOW_SIZE = 256;
/** Where a window fills without dropping a row, nearly all are on the front, and this many pass unexamined. */
const UNEXAMINED = 4 * WINDOW_SIZE;

/**
 * Drops most dominated rows in near-linear time. Each row meets a window of recent survivors, starting where
 * the last row was decided: on a grid, neighbouring rows are beaten by neighbouring rows.
 */
function thinOut(costs: Costs, rows: Int32Array): number[] {
  const survivors: number[] = [];
  let window: number[] = [];
  let at = 0;
  let windowStart = 0;
  for (let position = 0; position < rows.length; position++) {
    const row = rows[position];
    let verdict = 0;
    for (let tried = 0; tried < window.length; tried++) {
      verdict = compareDominance(costs, row, window[at]);
      if (verdict !== 0) break;
      at = at + 1 === window.length ? 0 : at + 1;
    }
    if (verdict < 0) window[at] = row;
    if (verdict === 0) window.push(row);
    if (window.length > WINDOW_SIZE) {
      survivors.push(...window);
      if (position + 1 - windowStart === window.length) {
        survivors.push(...rows.subarray(position + 1, position + 1 + UNEXAMINED));
        position += UNEXAMINED;
      }
      windowStart = position + 1;
      window = [];
      at = 0;
    }
  }
  return survivors.concat(window);
}

function compareInOrder(costs: Costs, a: number, b: number): number {
  for (const column of costs) {
    if (column[a] !== column[b]) return column[a] < column[b] ? -1 : 1;
  }
  return 0;
}

/** Is given distinct rows in lexicographic order, so that only an earlier one can dominate a later one. */
type Gate = (row: number) => boolean;

/** Kung, Luccio and Preparata (1975): the admitted rows form a staircase in the second and third objective. */
function staircaseGate(second: Float64Array, third: Float64Array, rows: number[]): Gate {
  const stairs = new Staircase(gather(second, rows));
  return (row) => {
    const step = stairs.stepOf(second[row]);
    const lowest = stairs.lowestUpTo(step);
    if (lowest >= 0 && stairs.ys[lowest] <= third[row]) return false;
    stairs.add(step, third[row]);
    return true;
  };
}

function treeGate(costs: Costs, rows: number[]): Gate {
  const tree = new KdTree(costs, rows);
  const point = new Float64Array(costs.length);
  return (row) => !tree.covers(readRow(costs, row, point), row);
}

/** Those of `rows` that no other dominates, in lexicographic order of cost. Equal rows all stay. */
export function nonDominated(costs: Costs, rows: Int32Array): number[] {
  const ordered = thinOut(costs, rows).sort((a, b) => compareInOrder(costs, a, b) || a - b);
  const distinct = ordered.filter(
    (row, position) => position === 0 || compareInOrder(costs, ordered[position - 1], row) !== 0,
  );
  const last = costs[costs.length - 1];
  const admits =
    costs.length <= 3 ? staircaseGate(costs[1] ?? last, last, distinct) : treeGate(costs, distinct);
  let next = 0;
  let isAdmitted = false;
  return ordered.filter((row) => {
    if (row === distinct[next]) isAdmitted = admits(distinct[next++]);
    return isAdmitted;
  });
}
