// How far some values can move when each of their inputs is known only to within an interval.

import { indexesTo } from "../indexes.js";
import { sobolSampler } from "../sampling/sobol-sequence.js";
import type { Estimate } from "../statistics/interval.js";

/**
 * Each input has a position from −1 to 1, between the ends of its interval. Those of `isRound` are independent and
 * normal, so that together they stay within a ball. The others may all be at an end at once.
 */
export interface Axis {
  isRound: boolean;
}

export type Positions = number[];

export interface Span extends Estimate {
  /** Whether some point had no value. */
  hasGap: boolean;
}

/** Where points are cheap, so many more look for what the ends of the axes do not show. */
const SCOUTS = 128;

function intoBall(point: Positions, axes: Axis[], radius: number): Positions {
  const length = Math.hypot(...point.filter((_, axis) => axes[axis].isRound));
  return point.map((position, axis) =>
    axes[axis].isRound && length > 0 ? (position * radius) / length : position,
  );
}

/** The point at which a value that moves steadily with each input is furthest out. `gains` has two for each axis. */
function furthestPoint(gains: number[], axes: Axis[]): Positions {
  const best = axes.map((_, axis) => {
    const [down, up] = [gains[2 * axis], gains[2 * axis + 1]].map((gain) => Math.min(1e150, gain || 0));
    return up >= down ? Math.max(0, up) : -Math.max(0, down);
  });
  const point = best.map((gain, axis) => (axes[axis].isRound ? gain : Math.sign(gain)));
  return intoBall(point, axes, 1);
}

/** Points inside, for a value that turns, as `abs` does; and corners, for one that is flat in places, as `min` is. */
function scouts(axes: Axis[]): Positions[] {
  const sampler = sobolSampler("span", axes.length);
  const columns = axes.map((_, axis) => {
    const column = new Float64Array(SCOUTS);
    sampler.fill(axis, 0, SCOUTS, column);
    return column;
  });
  const inside = indexesTo(SCOUTS).map((row) => columns.map((column) => 2 * column[row] - 1));
  const corners = [axes.map(() => -1), axes.map(() => 1), ...inside.map((point) => point.map(Math.sign))];
  const distinct = new Map(corners.map((corner) => [corner.join(), corner]));
  return [...inside, ...distinct.values()].map((point) =>
    intoBall(point, axes, Math.max(...point.map(Math.abs))),
  );
}

/** `valuesAt` gives, for each of the values that are asked about, what it is at each point: NaN where it has none. */
export async function spansOver(
  axes: Axis[],
  valuesAt: (points: Positions[]) => Promise<ArrayLike<number>[]>,
  areCheap: boolean,
): Promise<Span[]> {
  const centre = axes.map(() => 0);
  const ends = axes.flatMap((_, axis) => [centre.with(axis, -1), centre.with(axis, 1)]);
  const first = (await valuesAt([centre, ...ends])).map((values) => Array.from(values));
  const furthest = first.flatMap(([value, ...atEnds]) =>
    [-1, 1].map((sign) =>
      furthestPoint(
        atEnds.map((end) => sign * (end - value)),
        axes,
      ),
    ),
  );
  const distinct = new Map(furthest.map((point) => [point.join(), point]));
  const further = [
    ...(axes.length > 1 ? distinct.values() : []),
    ...(areCheap && axes.length > 0 ? scouts(axes) : []),
  ];
  const second = further.length > 0 ? await valuesAt(further) : [];
  return first.map((values, index) => {
    const all = [...values, ...Array.from(second[index] ?? [])];
    const known = all.filter((value) => !Number.isNaN(value));
    return {
      value: values[0],
      low: Math.min(...known),
      high: Math.max(...known),
      hasGap: known.length < all.length,
    };
  });
}
