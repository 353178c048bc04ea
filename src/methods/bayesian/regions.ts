import type { Box } from "../../numeric/calculus/minimize-in-box.js";
import { farthestFirst } from "../../numeric/regression/nearest.js";
import { levelCount, type Variable } from "../../problem/domain.js";
import { leadersOf, nearestRuns, type Run, squaredSeparation } from "./runs.js";

/** Where the next design is sought, and the runs that are modelled for it. */
export interface Region extends Box {
  width: number;
  runs: Run[];
}

/** The work of a fit grows with the cube of its runs. */
const MOST_MODELLED_RUNS = 200;
const MOST_SIFTED_RUNS = 2000;

/** The best runs, the latest, which keep the search from coming back to them, and a spread of the others. */
function thinned(variables: Variable[], runs: Run[]): Run[] {
  const leaders = leadersOf(runs);
  const separation = (a: Run, b: Run): number => squaredSeparation(variables, a.point, b.point);
  const best =
    leaders.length > 1
      ? farthestFirst(leaders, MOST_MODELLED_RUNS / 2, separation)
      : nearestRuns(variables, runs, leaders[0].point, MOST_MODELLED_RUNS / 8);
  const chosen = [...new Set([...best, ...runs.slice(-MOST_MODELLED_RUNS / 8)])];
  const stride = Math.ceil(runs.length / MOST_SIFTED_RUNS);
  const sifted = runs.filter((_, row) => row % stride === 0);
  return farthestFirst(sifted, MOST_MODELLED_RUNS, separation, chosen);
}

export function wholeSpace(variables: Variable[], runs: Run[]): Region {
  return {
    lower: variables.map(() => 0),
    upper: variables.map(() => 1),
    width: 1,
    runs: runs.length > MOST_MODELLED_RUNS ? thinned(variables, runs) : runs,
  };
}

const LEAST_RADIUS = 1e-7;

/**
 * The surroundings of one run, as far as its nearest neighbours reach, so that they shrink as runs gather there.
 * A model of these alone is not upset by a jump or a steep wall elsewhere.
 */
export function trustRegion(variables: Variable[], runs: Run[], { point: centre }: Run): Region {
  const count = Math.min(MOST_MODELLED_RUNS, 8 + 6 * variables.length);
  const near = nearestRuns(variables, runs, centre, count);
  const reachOf = (some: Run[]): number =>
    Math.max(
      LEAST_RADIUS,
      ...some.map(({ point }) =>
        Math.max(...variables.map(({ isOrdered }, i) => (isOrdered ? Math.abs(point[i] - centre[i]) : 0))),
      ),
    );
  const radius = reachOf(near.slice(0, Math.ceil(near.length / 2))) * 0.5;
  const radii = variables.map(({ domain, isOrdered }) =>
    isOrdered ? Math.max(radius, 1 / levelCount(domain)) : 1,
  );
  return {
    lower: centre.map((position, i) => Math.max(0, Math.min(1, position) - radii[i])),
    upper: centre.map((position, i) => Math.min(1, Math.max(0, position) + radii[i])),
    width: Math.min(1, 2 * reachOf(near)),
    runs: near,
  };
}
