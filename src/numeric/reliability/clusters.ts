import { type Point, squaredDistance } from "./limit-state.js";

/** A failing point, and how many independent failing parts it stands for: 1 at most. */
export interface Witness {
  point: Point;
  worth: number;
}

/** Groups this near are within one component's reach. */
const SAME_REGION = 1.8;

/** Evenly spaced by worth, so that each region keeps its share. */
export function thinned(witnesses: Witness[], most: number): Witness[] {
  if (witnesses.length <= most) return witnesses;
  const spacing = witnesses.reduce((sum, { worth }) => sum + worth, 0) / most;
  let reached = spacing / 2;
  return witnesses.flatMap(({ point, worth }) => {
    reached += worth;
    if (reached < spacing) return [];
    reached %= spacing;
    return [{ point, worth: Math.max(worth, Math.min(1, spacing)) }];
  });
}

/** Ward's cost of joining two groups. Infinite where their means differ by more than one region and chance explain. */
function joiningCost(a: Witness, b: Witness): number {
  const worth = (a.worth * b.worth) / (a.worth + b.worth);
  const square = squaredDistance(a.point, b.point);
  const reach = SAME_REGION + Math.sqrt(a.point.length / worth);
  return square < reach ** 2 ? worth * square : Infinity;
}

/** Joins witnesses into groups, the most alike first. Each group is given as its mean and its whole worth. */
export function clustersOf(witnesses: Witness[]): Witness[] {
  const groups: (Witness | undefined)[] = [...witnesses];
  const count = groups.length;
  const costs = new Float64Array(count * count).fill(Infinity);
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < a; b++) costs[a * count + b] = joiningCost(witnesses[a], witnesses[b]);
  }
  for (;;) {
    let [least, kept, joined] = [Infinity, 0, 0];
    for (let a = 1; a < count; a++) {
      for (let b = 0; b < a && groups[a]; b++) {
        if (costs[a * count + b] < least) [least, kept, joined] = [costs[a * count + b], b, a];
      }
    }
    if (least === Infinity) return groups.filter((group) => group !== undefined);
    const [a, b] = [groups[kept], groups[joined]] as Witness[];
    const worth = a.worth + b.worth;
    const point = a.point.map((score, index) => (a.worth * score + b.worth * b.point[index]) / worth);
    groups[kept] = { point, worth };
    groups[joined] = undefined;
    for (const [other, group] of groups.entries()) {
      if (other === kept) continue;
      const cell = Math.max(other, kept) * count + Math.min(other, kept);
      costs[cell] = group ? joiningCost(group, { point, worth }) : Infinity;
      if (other > joined) costs[other * count + joined] = Infinity;
    }
  }
}
