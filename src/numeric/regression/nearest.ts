import type { Inputs } from "./matern.js";

type Points = Pick<Inputs, "points" | "dimensions">;

export function squareDistance(
  { points, dimensions }: Points,
  row: number,
  point: ArrayLike<number>,
): number {
  let square = 0;
  for (let input = 0; input < dimensions; input++)
    square += (points[row * dimensions + input] - point[input]) ** 2;
  return square;
}

/** The distance to the nearest of some points; Infinity if there are none. It stops at one that is nearer than `enough`. */
export function nearestDistance(among: Points, point: ArrayLike<number>, enough = 0): number {
  const count = among.points.length / among.dimensions;
  let least = Infinity;
  for (let row = 0; row < count && least >= enough ** 2; row++)
    least = Math.min(least, squareDistance(among, row, point));
  return Math.sqrt(least);
}

/** The `count` nearest points, the nearest first. */
export function nearestRows(
  among: Points,
  point: ArrayLike<number>,
  count: number,
): { row: number; square: number }[] {
  const nearest: { row: number; square: number }[] = [];
  for (let row = 0; row < among.points.length / among.dimensions; row++) {
    const square = squareDistance(among, row, point);
    if (nearest.length === count && square >= nearest[count - 1].square) continue;
    nearest.push({ row, square });
    nearest.sort((a, b) => a.square - b.square).splice(count);
  }
  return nearest;
}

/** Indexes of `count` points that cover the others: each is the farthest from those before it (Gonzalez, 1985). */
export function farthestFirst(among: Points, count: number): number[] {
  const { points, dimensions } = among;
  const squares = new Float64Array(points.length / dimensions).fill(Infinity);
  const chosen: number[] = [];
  for (let next = 0; chosen.length < count; ) {
    chosen.push(next);
    const point = points.subarray(next * dimensions, (next + 1) * dimensions);
    for (let row = 0, farthest = -1; row < squares.length; row++) {
      squares[row] = Math.min(squares[row], squareDistance(among, row, point));
      if (squares[row] > farthest) [next, farthest] = [row, squares[row]];
    }
  }
  return chosen;
}
