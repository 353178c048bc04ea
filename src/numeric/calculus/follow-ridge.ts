import { type BoxSearch, climbInside, type Found } from "./box-extreme.js";

const ROUNDS_OF_CLIMB = 6;
const STRIDES = [0.5, 1, 2, 4, 8, 16, 32, 64];

/**
 * Steps along the axes only creep up a narrow ridge that runs aslant. This climbs a little, and then strides on in
 * the direction of the last two climbs, as Hooke and Jeeves (1961) do. A corner has no ridge to follow.
 */
export function* followRidge(start: Found, turns: number): BoxSearch {
  const inside = start.point.filter((coordinate) => coordinate > 0 && coordinate < 1);
  if (inside.length < 2) return start;
  let [behind, top] = [start, start];
  for (let turn = 0; turn < turns; turn++) {
    const climbed = yield* climbInside(top, ROUNDS_OF_CLIMB);
    const points = STRIDES.map((stride) =>
      climbed.point.map((coordinate, axis) =>
        Math.min(1, Math.max(0, coordinate + stride * (coordinate - behind.point[axis]))),
      ),
    );
    const values = yield points;
    const best = points.reduce(
      (highest, point, index) => (values[index] > highest.value ? { point, value: values[index] } : highest),
      climbed,
    );
    if (best === top) break;
    [behind, top] = [climbed, best];
  }
  return top;
}
