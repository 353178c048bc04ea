import { squaredDistance } from "../sums.js";
import type { NormalPoint } from "./limit-state.js";

/** A failing point, and how many independent failing parts it stands for: 1 at most. */
export interface WeightedPoint {
  point: NormalPoint;
  weight: number;
}

/** Groups this near are within one component's reach. */
const SAME_REGION = 1.8;

/** Evenly spaced by weight, so that each region keeps its share. */
export function thinned(points: WeightedPoint[], most: number): WeightedPoint[] {
  if (points.length <= most) return points;
  const spacing = points.reduce((sum, { weight }) => sum + weight, 0) / most;
  let reached = spacing / 2;
  return points.flatMap(({ point, weight }) => {
    reached += weight;
    if (reached < spacing) return [];
    reached %= spacing;
    return [{ point, weight: Math.max(weight, Math.min(1, spacing)) }];
  });
}

/** Ward's cost of joining two groups. Infinite where their means differ by more than one region and chance explain. */
function joiningCost(a: WeightedPoint, b: WeightedPoint): number {
  const weight = (a.weight * b.weight) / (a.weight + b.weight);
  const square = squaredDistance(a.point, b.point);
  const reach = SAME_REGION + Math.sqrt(a.point.length / weight);
  return square < reach ** 2 ? weight * square : Infinity;
}

/** Joins points into groups, the most alike first. Each group is given as its mean and its whole weight. */
export function clustersOf(points: WeightedPoint[]): WeightedPoint[] {
  const groups: (WeightedPoint | undefined)[] = [...points];
  const count = groups.length;
  const costs = new Float64Array(count * count).fill(Infinity);
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < a; b++) costs[a * count + b] = joiningCost(points[a], points[b]);
  }
  const cheapestBefore = (a: number): number => {
    let cheapest = 0;
    for (let b = 1; b < a; b++) if (costs[a * count + b] < costs[a * count + cheapest]) cheapest = b;
    return cheapest;
  };
  // Each group's best partner is kept, so that a join need not look at all pairs again.
  const partners = groups.map((_, a) => cheapestBefore(a));
  for (;;) {
    let [least, kept, joined] = [Infinity, 0, 0];
    for (let a = 1; a < count; a++) {
      const cost = costs[a * count + partners[a]];
      if (groups[a] && cost < least) [least, kept, joined] = [cost, partners[a], a];
    }
    if (least === Infinity) return groups.filter((group) => group !== undefined);
    const [a, b] = [groups[kept], groups[joined]] as WeightedPoint[];
    const weight = a.weight + b.weight;
    const point = a.point.map((score, index) => (a.weight * score + b.weight * b.point[index]) / weight);
    groups[kept] = { point, weight };
    groups[joined] = undefined;
    for (const [other, group] of groups.entries()) {
      if (other === kept) continue;
      const cell = Math.max(other, kept) * count + Math.min(other, kept);
      costs[cell] = group ? joiningCost(group, { point, weight }) : Infinity;
      if (other > joined) costs[other * count + joined] = Infinity;
      const partner = partners[other];
      const isStale = partner === kept || partner === joined || costs[cell] <= costs[other * count + partner];
      if (group && other > kept && isStale) partners[other] = cheapestBefore(other);
    }
    partners[kept] = cheapestBefore(kept);
  }
}
