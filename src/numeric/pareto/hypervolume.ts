import { KdTree, readRow } from "../kd-tree.js";
import { sobolSampler } from "../sampling/sobol-sequence.js";
import { drawColumns } from "../sampling/unit-sampler.js";
import { Staircase } from "../staircase.js";
import type { Costs } from "./dominance.js";

/** Is given points batch by batch, and answers with the volume that all of them so far dominate. */
export type HypervolumeMeter = (batch: Costs) => number;

type Corner = [first: number, second: number, third: number];

/**
 * Sweeps along the first objective, while the points met form a staircase in the other two. Gives the volume, and
 * the points that add to it.
 */
function sweep(corners: Corner[], reference: number): { volume: number; front: Corner[] } {
  const stairs = new Staircase(new Float64Array(corners.map((corner) => corner[1])));
  const { xs, ys } = stairs;
  // The steps in use are linked from left to right: `next[step + 1]` follows `step`, and -1 stands for either end.
  const next = new Int32Array(corners.length + 1).fill(-1);
  let volume = 0;
  const front = corners
    .sort((a, b) => a[0] - b[0])
    .filter(([first, second, third]) => {
      const step = stairs.stepOf(second);
      const lowest = stairs.lowestUpTo(step);
      if (lowest >= 0 && ys[lowest] <= third) return false;
      const before = lowest === step ? stairs.lowestUpTo(step - 1) : lowest;
      let ceiling = before >= 0 ? ys[before] : reference;
      let left = second;
      let gained = 0;
      let end = next[before + 1];
      for (; end >= 0 && ys[end] >= third; end = next[end + 1]) {
        gained += (xs[end] - left) * (ceiling - third);
        left = xs[end];
        ceiling = ys[end];
      }
      gained += ((end >= 0 ? xs[end] : reference) - left) * (ceiling - third);
      volume += gained * (reference - first);
      stairs.add(step, third);
      next[before + 1] = step;
      next[step + 1] = end;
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
  const probes = drawColumns(sampler, objectives, PROBES).map((column) =>
    column.map((each) => each * reference),
  );
  const point = new Float64Array(objectives);
  let open = Array.from({ length: PROBES }, (_, probe) => probe);
  return (batch) => {
    const tree = new KdTree(batch, [...batch[0].keys()]);
    open = open.filter((probe) => !tree.covers(readRow(probes, probe, point)));
    return (1 - open.length / PROBES) * reference ** objectives;
  };
}

/** For costs from 0 up, and a reference point with the same value in each. Exact for two and three objectives. */
export function hypervolumeMeter(objectives: number, reference: number): HypervolumeMeter {
  return objectives <= 3 ? exactMeter(objectives, reference) : samplingMeter(objectives, reference);
}
