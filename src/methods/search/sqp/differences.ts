import { slopeThrough, stencil } from "../../../numeric/calculus/finite-difference.js";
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
  // Half a step of room will do, since a probe stops at the bound.
  const [first, second] = stencil(0, step, down - step / 2, up + step / 2);
  return first === -second && up >= -down ? [second, first] : [first, second];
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
    Float64Array.from(
      found,
      (probes) =>
        slopeThrough(probes.map(({ run, measures }) => ({ run, rise: measures[which] - value }))) || 0,
    ),
  );
  return { point: centre.point, score: centre.score, slopes };
}
