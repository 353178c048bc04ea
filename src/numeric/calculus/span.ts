// How far some values can move when each of their inputs is known only to within an interval.

import { indexesTo } from "../indexes.js";
import { sobolSampler } from "../sampling/sobol-sequence.js";
import { drawColumns } from "../sampling/unit-sampler.js";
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

/** How much is spent on what the ends of the axes do not show: points inside, and rounds of closing in on a turn. */
export interface Screening {
  points: number;
  rounds: number;
}

/** The first step towards a turn. Each round halves it. */
const FIRST_STEP = 0.1;

function withRadius(point: Positions, axes: Axis[], radiusFor: (length: number) => number): Positions {
  const length = Math.hypot(...point.filter((_, axis) => axes[axis].isRound));
  return point.map((position, axis) =>
    axes[axis].isRound && length > 0 ? (position * radiusFor(length)) / length : position,
  );
}

/** The point at which a value that moves steadily with each input is furthest out. `gains` has two for each axis. */
function furthestPoint(gains: number[], axes: Axis[]): Positions {
  const best = axes.map((_, axis) => {
    const [down, up] = [gains[2 * axis], gains[2 * axis + 1]].map((gain) => Math.min(1e150, gain || 0));
    return up >= down ? Math.max(0, up) : -Math.max(0, down);
  });
  const point = best.map((gain, axis) => (axes[axis].isRound ? gain : Math.sign(gain)));
  return withRadius(point, axes, () => 1);
}

/** Two for each axis. */
function neighboursOf(point: Positions, step: number, axes: Axis[]): Positions[] {
  return axes.flatMap((_, axis) =>
    [-step, step].map((move) => {
      const moved = point.with(axis, Math.max(-1, Math.min(1, point[axis] + move)));
      return withRadius(moved, axes, (length) => Math.min(1, length));
    }),
  );
}

/** Both ends of each axis, with the others at their centres. */
export function endsOf(axes: Axis[]): Positions[] {
  const centre = axes.map(() => 0);
  return neighboursOf(centre, 1, axes);
}

/** Points inside, for a value that turns, as `abs` does; and corners, for one that is flat in places, as `min` is. */
export function screeningDesign(axes: Axis[], count: number): { inside: Positions[]; corners: Positions[] } {
  const columns = drawColumns(sobolSampler("span", axes.length), axes.length, count);
  const inCube = indexesTo(count).map((row) => columns.map((column) => 2 * column[row] - 1));
  const corners = [axes.map(() => -1), axes.map(() => 1), ...inCube.map((point) => point.map(Math.sign))];
  const intoBall = (point: Positions): Positions =>
    withRadius(point, axes, () => Math.max(...point.map(Math.abs)));
  return { inside: inCube.map(intoBall), corners: count > 0 ? corners.map(intoBall) : [] };
}

/** `valuesAt` gives, for each of the values that are asked about, what it is at each point: NaN where it has none. */
export async function spansOver(
  axes: Axis[],
  valuesAt: (points: Positions[]) => Promise<ArrayLike<number>[]>,
  screening: Screening,
): Promise<Span[]> {
  const tried = new Map<string, { point: Positions; values: number[] }>();
  const tryAll = async (points: Positions[]): Promise<void> => {
    const fresh = [...new Map(points.map((point) => [point.join(), point]))].filter(
      ([key]) => !tried.has(key),
    );
    const columns = fresh.length > 0 ? await valuesAt(fresh.map(([, point]) => point)) : [];
    for (const [row, [key, point]] of fresh.entries())
      tried.set(key, { point, values: columns.map((column) => column[row]) });
  };
  const valuesOf = (point: Positions): number[] => tried.get(point.join())?.values ?? [];

  const centre = axes.map(() => 0);
  const ends = endsOf(axes);
  await tryAll([centre, ...ends]);
  const [atCentre, ...atEnds] = [centre, ...ends].map(valuesOf);
  const aims = atCentre.flatMap((value, index) => [-1, 1].map((sign) => ({ value, index, sign })));
  const { inside, corners } = screeningDesign(axes, axes.length > 0 ? screening.points : 0);
  const furthest = aims.map(({ value, index, sign }) =>
    furthestPoint(
      atEnds.map((values) => sign * (values[index] - value)),
      axes,
    ),
  );
  await tryAll([...furthest, ...corners, ...inside]);

  const onTheRim = new Set([...ends, ...furthest, ...corners].map((point) => tried.get(point.join())));
  onTheRim.delete(tried.get(centre.join()));
  for (let round = 0; round < screening.rounds; round++) {
    // The rim comes first, so that a point inside must be strictly further out to count as a turn.
    const all = [...onTheRim, ...tried.values()].flatMap((each) => each ?? []);
    const turns = aims
      .map(({ index, sign }) =>
        all.reduce((best, each) => (sign * each.values[index] > sign * best.values[index] ? each : best)),
      )
      .filter((best) => !onTheRim.has(best));
    if (turns.length === 0) break;
    await tryAll(turns.flatMap(({ point }) => neighboursOf(point, FIRST_STEP / 2 ** round, axes)));
  }
  return atCentre.map((value, index) => {
    const known = [...tried.values()]
      .map(({ values }) => values[index])
      .filter((each) => !Number.isNaN(each));
    return { value, low: Math.min(...known), high: Math.max(...known), hasGap: known.length < tried.size };
  });
}
