import type { Inputs } from "./matern.js";

function squaredDistanceAt({ points, dimensions }: Inputs, row: number, point: ArrayLike<number>): number {
  let square = 0;
  for (let input = 0; input < dimensions; input++)
    square += (points[row * dimensions + input] - point[input]) ** 2;
  return square;
}

/** The distance to the nearest of some points; Infinity if there are none. It stops at one that is nearer than `enough`. */
export function nearestDistance(among: Inputs, point: ArrayLike<number>, enough = 0): number {
  const count = among.points.length / among.dimensions;
  let least = Infinity;
  for (let row = 0; row < count && least >= enough ** 2; row++)
    least = Math.min(least, squaredDistanceAt(among, row, point));
  return Math.sqrt(least);
}

/** The `count` nearest points, the nearest first. */
export function nearestRows(
  among: Inputs,
  point: ArrayLike<number>,
  count: number,
): { row: number; square: number }[] {
  const nearest: { row: number; square: number }[] = [];
  for (let row = 0; row < among.points.length / among.dimensions; row++) {
    const square = squaredDistanceAt(among, row, point);
    if (nearest.length === count && square >= nearest[count - 1].square) continue;
    nearest.push({ row, square });
    nearest.sort((a, b) => a.square - b.square).splice(count);
  }
  return nearest;
}

/**
 * Adds to `chosen` until it has `count`, each time the item that is farthest from all in it (Gonzalez, 1985).
 * It ends early where only twins of the chosen ones are left.
 */
export function farthestFirst<Item>(
  items: Item[],
  count: number,
  distance: (a: Item, b: Item) => number,
  chosen: Item[] = [],
): Item[] {
  const distances = new Float64Array(items.length).fill(Infinity);
  for (let measured = 0; chosen.length < count; ) {
    for (const item of chosen.slice(measured)) {
      for (let row = 0; row < items.length; row++)
        distances[row] = Math.min(distances[row], distance(items[row], item));
    }
    measured = chosen.length;
    let farthest = 0;
    for (let row = 1; row < items.length; row++) if (distances[row] > distances[farthest]) farthest = row;
    if (!(distances[farthest] > 0)) break;
    chosen.push(items[farthest]);
  }
  return chosen;
}
