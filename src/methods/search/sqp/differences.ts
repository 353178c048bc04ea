import { type AskScores, type Candidate, scored } from "../score.js";
import type { Coordinates } from "./coordinates.js";

/** How slopes are taken. */
export interface Differencing {
  step: number;
  /** On both sides, which costs twice as much and cancels the curvature. */
  isCentral: boolean;
}

/** A valid design with the slopes of its measures: first the objective's, and then each inequality's. */
export interface Linearised extends Candidate {
  slopes: Float64Array[];
}

/** The objective, and then each inequality's left side less its right. */
export function measuresOf({ score }: Candidate): number[] {
  if (!score.measures) throw new Error("SQP needs a Search that keeps measures");
  return score.measures;
}

export function isUsable({ score }: Candidate): boolean {
  return score.violation < Infinity && score.costs[0] < Infinity;
}

/** The offsets to probe along one coordinate, best first. At a bound both lie on the same side. */
function offsetsWithin([down, up]: number[], step: number): number[] {
  const sign = up >= -down ? 1 : -1;
  const [ahead, behind] = sign > 0 ? [up, -down] : [-down, up];
  const first = sign * Math.min(step, ahead);
  if (behind >= step / 2) return [first, -sign * Math.min(step, behind)];
  return ahead >= 2 * step ? [first, 2 * first] : [first];
}

/** The slope at 0 of the line through the origin and one point, or of the parabola through two. */
function slopeOf(runs: number[], rises: number[]): number {
  const [first, second] = rises.map((rise, index) => rise / runs[index]);
  const isParabola = runs.length > 1 && runs[0] !== runs[1];
  const slope = isParabola ? first - ((second - first) * runs[0]) / (runs[1] - runs[0]) : first;
  return Number.isFinite(slope) ? slope : 0;
}

/** Takes all differences in one batch. Where a probe is invalid, a second batch tries the other side, and closer by. */
export function* linearise(
  centre: Candidate,
  coordinates: Coordinates,
  { step, isCentral }: Differencing,
): AskScores<Linearised> {
  const found = coordinates.each.map((): { run: number; measures: number[] }[] => []);

  function* probe(offsets: number[][]): AskScores<void> {
    const wanted = offsets.flatMap((list, axis) => list.map((offset) => ({ axis, offset })));
    if (wanted.length === 0) return;
    const points = wanted.map(({ axis, offset }) =>
      coordinates.moved(centre.point, new Float64Array(coordinates.count).with(axis, offset)),
    );
    for (const [index, probed] of (yield* scored(points)).entries()) {
      const { axis } = wanted[index];
      const run = coordinates.stepBetween(centre.point, probed.point)[axis];
      if (isUsable(probed) && run !== 0) found[axis].push({ run, measures: measuresOf(probed) });
    }
  }

  const rooms = coordinates.room(centre.point, Infinity);
  const offsets = coordinates.each.map(({ spacing }, axis) =>
    offsetsWithin(rooms[axis], Math.max(step, spacing)),
  );
  yield* probe(offsets.map((list) => list.slice(0, isCentral ? 2 : 1)));
  yield* probe(offsets.map((list, axis) => (found[axis].length > 0 ? [] : [-list[0], list[0] / 4])));

  const slopes = measuresOf(centre).map((value, which) =>
    Float64Array.from(found, (probes) =>
      slopeOf(
        probes.map(({ run }) => run),
        probes.map(({ measures }) => measures[which] - value),
      ),
    ),
  );
  return { point: centre.point, score: centre.score, slopes };
}
