import type { Costs } from "./dominance.js";

function finiteRange(column: Float64Array, front: number[]): { best: number; width: number } {
  let best = Infinity;
  let worst = -Infinity;
  for (const row of front) {
    if (!Number.isFinite(column[row])) continue;
    best = Math.min(best, column[row]);
    worst = Math.max(worst, column[row]);
  }
  if (best > worst) return { best: 0, width: 1 };
  // A front with one finite value has no range; that value's own size then scales the designs behind it.
  return { best, width: worst - best || Math.abs(best) || 1 };
}

/**
 * Each row's squared distance from the front's ideal point, with every objective scaled to the front's finite
 * range. An infinite cost counts as that range's end. The knee is the front's row with the least distance.
 */
export function distancesFromIdeal(costs: Costs, front: number[]): Float64Array {
  const distances = new Float64Array(costs[0].length);
  for (const column of costs) {
    const { best, width } = finiteRange(column, front);
    for (let row = 0; row < column.length; row++) {
      const scaled = column[row] === Infinity ? 1 : (column[row] - best) / width;
      if (!(scaled < 0)) distances[row] += scaled * scaled;
    }
  }
  return distances;
}
