import type { Costs } from "../../../numeric/dominance.js";
import type { Candidate } from "../score.js";

/** How much room each design of a front has, kept up to date as others are removed. */
interface Spacing {
  /** By row; NaN once it is removed. */
  room: Float64Array;
  remove(row: number): void;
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
      if (left >= 0) room[left] = roomOf(left);
      if (right < count) room[right] = roomOf(right);
    },
  };
}

/**
 * With more objectives, crowding distance no longer tells how near the neighbours are. The shifted distance of Li,
 * Yang and Liu (2014) does, and counts only where the neighbour is worse, so a design that lags also has little room.
 */
function shiftedSpacing(costs: Costs): Spacing {
  const count = costs[0].length;
  const room = new Float64Array(count);
  const nearest = new Int32Array(count);
  const distances = new Float64Array(count);
  const measure = (row: number): void => {
    distances.fill(0);
    for (const column of costs) {
      const own = column[row];
      for (let other = 0; other < count; other++) {
        const gap = column[other] - own;
        // Twice the gap where it is positive, without a branch that cannot be predicted.
        const shifted = gap + Math.abs(gap);
        distances[other] += shifted * shifted;
      }
    }
    let least = Infinity;
    for (let other = 0; other < count; other++) {
      if (distances[other] >= least || other === row || Number.isNaN(room[other])) continue;
      least = distances[other];
      nearest[row] = other;
    }
    room[row] = least;
  };
  for (let row = 0; row < count; row++) measure(row);
  return {
    room,
    remove(removed) {
      for (let row = 0; row < count; row++) {
        if (nearest[row] === removed && !Number.isNaN(room[row])) measure(row);
      }
    },
  };
}

/**
 * Thins a front, given in lexicographic order, to `keep` designs. The most crowded goes first, and its neighbours
 * are measured anew (Kukkonen and Deb, 2006); dropping all at once would open gaps. Gives each row's room, or NaN.
 */
export function thinFront(costs: Costs, keep: number): Float64Array {
  const { room, remove } = (costs.length <= 2 ? chainSpacing : shiftedSpacing)(costs.map(scaled));
  for (let left = room.length; left > keep; left--) {
    let tightest = -1;
    let least = Infinity;
    for (let row = 0; row < room.length; row++) {
      if (!(room[row] <= least)) continue;
      least = room[row];
      tightest = row;
    }
    room[tightest] = Number.NaN;
    remove(tightest);
  }
  return room;
}
