import { KdTree, readRow } from "../../numeric/kd-tree.js";
import type { Costs } from "../../numeric/pareto/dominance.js";
import type { Candidate } from "../search/score.js";

/** How much room each design of a front has, kept up to date as others are removed. */
interface Spacing {
  /** By row; NaN once it is removed. */
  room: Float64Array;
  /** Gives the rows whose room it has changed. */
  remove(row: number): number[];
}

export function costColumns(candidates: Candidate[]): Costs {
  return candidates[0].score.costs.map((_, objective) => {
    const column = new Float64Array(candidates.length);
    for (let row = 0; row < column.length; row++) column[row] = candidates[row].score.costs[objective];
    return column;
  });
}

/** To the finite range, as 0…1. An infinite cost lies a little outside it, so that it stays distinct. */
export function scaled(column: Float64Array): Float64Array {
  let least = Infinity;
  let most = -Infinity;
  for (const cost of column) {
    if (!Number.isFinite(cost)) continue;
    least = Math.min(least, cost);
    most = Math.max(most, cost);
  }
  const width = most - least || 1;
  return column.map((cost) => (Number.isFinite(cost) ? (cost - least) / width : 0.5 + 0.6 * Math.sign(cost)));
}

/** Crowding distance on a front of two objectives, whose rows lie in order along it. */
function chainSpacing([first, second = first]: Costs): Spacing {
  const count = first.length;
  const before = new Int32Array(count).map((_, row) => row - 1);
  const after = before.map((row) => row + 2);
  const roomOf = (row: number): number => {
    const left = before[row];
    const right = after[row];
    if (left < 0 || right >= count) return Infinity;
    if (first[left] === first[row]) return 0;
    return first[right] - first[left] + second[left] - second[right];
  };
  const room = first.map((_, row) => roomOf(row));
  return {
    room,
    remove(row) {
      const left = before[row];
      const right = after[row];
      if (left >= 0) after[left] = right;
      if (right < count) before[right] = left;
      const neighbours = [left, right].filter((each) => each >= 0 && each < count);
      for (const neighbour of neighbours) room[neighbour] = roomOf(neighbour);
      return neighbours;
    },
  };
}

/**
 * With more objectives, crowding distance no longer tells how near the neighbours are. The shifted distance of Li,
 * Yang and Liu (2014) does, and counts only where the neighbour is worse, so a design that lags also has little room.
 */
function shiftedSpacing(costs: Costs): Spacing {
  const rows = [...costs[0].keys()];
  const tree = new KdTree(costs, rows);
  const room = new Float64Array(rows.length);
  const point = new Float64Array(costs.length);
  /** For each row, those whose nearest it is. */
  const crowded = rows.map((): number[] => []);
  const measure = (row: number): void => {
    const isOther = (other: number): boolean => other !== row && !Number.isNaN(room[other]);
    const nearest = tree.nearest(readRow(costs, row, point), isOther);
    room[row] = nearest.distance;
    if (nearest.row >= 0) crowded[nearest.row].push(row);
  };
  for (const row of rows) measure(row);
  return {
    room,
    remove(removed) {
      const neighbours = crowded[removed].filter((row) => !Number.isNaN(room[row]));
      for (const row of neighbours) measure(row);
      return neighbours;
    },
  };
}

/** A tournament tree, whose winner is the row with the least room, and the last of equal ones. */
function tournamentOf(room: Float64Array): { winner(): number; replay(row: number): void } {
  const count = room.length;
  const winners = new Int32Array(2 * count).map((_, node) => node - count);
  const play = (node: number): void => {
    const a = winners[2 * node];
    const b = winners[2 * node + 1];
    const aWins = Number.isNaN(room[b]) || room[a] < room[b] || (room[a] === room[b] && a > b);
    winners[node] = aWins ? a : b;
  };
  for (let node = count - 1; node > 0; node--) play(node);
  return {
    winner: () => winners[1],
    replay(row) {
      for (let node = (count + row) >> 1; node > 0; node >>= 1) play(node);
    },
  };
}

/**
 * Thins a front, given in lexicographic order, to `keep` designs. The most crowded goes first, and its neighbours
 * are measured anew (Kukkonen and Deb, 2006); dropping all at once would open gaps. Gives each row's room, or NaN.
 */
export function thinFront(costs: Costs, keep: number): Float64Array {
  const { room, remove } = (costs.length <= 2 ? chainSpacing : shiftedSpacing)(costs.map(scaled));
  const { winner, replay } = tournamentOf(room);
  for (let left = room.length; left > keep; left--) {
    const tightest = winner();
    room[tightest] = Number.NaN;
    const changed = remove(tightest);
    replay(tightest);
    for (const row of changed) replay(row);
  }
  return room;
}
