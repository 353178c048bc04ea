import type { Costs } from "./dominance.js";
import { countBelow } from "./ranks.js";
import { sobolSampler } from "./sobol-sequence.js";

/** Is given points batch by batch, and answers with the volume that all of them so far dominate. */
export type HypervolumeMeter = (batch: Costs) => number;

type Corner = [first: number, second: number, third: number];

/**
 * Sweeps along the first objective, while the points met form a staircase in the other two. Gives the volume, and
 * the points that add to it.
 */
function sweep(corners: Corner[], reference: number): { volume: number; front: Corner[] } {
  const rising: number[] = [];
  const falling: number[] = [];
  let volume = 0;
  const front = corners
    .sort((a, b) => a[0] - b[0])
    .filter((corner) => {
      const second = corner[1];
      const third = corner[2];
      const at = countBelow(rising, second);
      let ceiling = at > 0 ? falling[at - 1] : reference;
      if (third >= ceiling || (rising[at] === second && falling[at] <= third)) return false;
      let left = second;
      let gained = 0;
      let end = at;
      for (; end < rising.length && falling[end] >= third; end++) {
        gained += (rising[end] - left) * (ceiling - third);
        left = rising[end];
        ceiling = falling[end];
      }
      gained += ((end < rising.length ? rising[end] : reference) - left) * (ceiling - third);
      volume += gained * (reference - corner[0]);
      rising.splice(at, end - at, second);
      falling.splice(at, end - at, third);
      return true;
    });
  return { volume, front };
}

/** Two objectives are three, with the third at 0. */
function exactMeter(objectives: number, reference: number): HypervolumeMeter {
  let corners: Corner[] = [];
  return ([first, second, third]) => {
    for (let row = 0; row < first.length; row++) {
      const corner: Corner = [first[row], second[row], third ? third[row] : 0];
      if (corner.every((cost) => cost < reference)) corners.push(corner);
    }
    const { volume, front } = sweep(corners, reference);
    corners = front;
    return objectives === 2 ? volume / reference : volume;
  };
}

const PROBES = 8192;

/** The exact volume takes exponential time in the objectives, so this counts the probes that are dominated. */
function samplingMeter(objectives: number, reference: number): HypervolumeMeter {
  const sampler = sobolSampler("hypervolume", objectives);
  const probes = Array.from({ length: objectives }, (_, objective) => {
    const column = new Float64Array(PROBES);
    sampler.fill(objective, 0, PROBES, column);
    return column.map((position) => position * reference);
  });
  const isDominated = (probe: number, batch: Costs): boolean => {
    for (let row = 0; row < batch[0].length; row++) {
      let objective = 0;
      while (objective < objectives && batch[objective][row] <= probes[objective][probe]) objective++;
      if (objective === objectives) return true;
    }
    return false;
  };
  let open = Array.from({ length: PROBES }, (_, probe) => probe);
  return (batch) => {
    open = open.filter((probe) => !isDominated(probe, batch));
    return (1 - open.length / PROBES) * reference ** objectives;
  };
}

/** For costs from 0 up, and a reference point with the same value in each. Exact for two and three objectives. */
export function hypervolumeMeter(objectives: number, reference: number): HypervolumeMeter {
  return objectives <= 3 ? exactMeter(objectives, reference) : samplingMeter(objectives, reference);
}
