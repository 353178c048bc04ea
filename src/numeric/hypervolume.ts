import { type Costs, nonDominated } from "./dominance.js";
import { countBelow } from "./ranks.js";
import { sobolSampler } from "./sobol-sequence.js";

/** Is given points batch by batch, and answers with the volume that all of them so far dominate. */
export type HypervolumeMeter = (batch: Costs) => number;

/** The non-dominated rows, in lexicographic order. */
export function frontOf(costs: Costs): Costs {
  const rows = nonDominated(
    costs,
    new Int32Array(costs[0].length).map((_, row) => row),
  );
  return costs.map((column) => new Float64Array(rows.map((row) => column[row])));
}

function joinCosts(earlier: Costs, later: Costs): Costs {
  return later.map((column, objective) => {
    const joined = new Float64Array(earlier[objective].length + column.length);
    joined.set(earlier[objective]);
    joined.set(column, earlier[objective].length);
    return joined;
  });
}

function areaOf([first, second]: Costs, reference: number): number {
  let area = 0;
  let ceiling = reference;
  for (let row = 0; row < first.length && first[row] < reference; row++) {
    if (second[row] >= ceiling) continue;
    area += (reference - first[row]) * (ceiling - second[row]);
    ceiling = second[row];
  }
  return area;
}

/** Sweeps along the first objective, while the points met form a staircase in the other two. */
function volumeOf([first, second, third]: Costs, reference: number): number {
  const rising: number[] = [];
  const falling: number[] = [];
  let volume = 0;
  for (let row = 0; row < first.length && first[row] < reference; row++) {
    const at = countBelow(rising, second[row]);
    let ceiling = falling[at - 1] ?? reference;
    if (second[row] >= reference || third[row] >= ceiling) continue;
    let left = second[row];
    let gained = 0;
    let end = at;
    for (; end < rising.length && falling[end] >= third[row]; end++) {
      gained += (rising[end] - left) * (ceiling - third[row]);
      left = rising[end];
      ceiling = falling[end];
    }
    gained += ((rising[end] ?? reference) - left) * (ceiling - third[row]);
    volume += gained * (reference - first[row]);
    rising.splice(at, end - at, second[row]);
    falling.splice(at, end - at, third[row]);
  }
  return volume;
}

function exactMeter(objectives: number, reference: number): HypervolumeMeter {
  let front: Costs = Array.from({ length: objectives }, () => new Float64Array(0));
  return (batch) => {
    front = frontOf(joinCosts(front, batch));
    return objectives === 2 ? areaOf(front, reference) : volumeOf(front, reference);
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
