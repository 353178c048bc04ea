// Where a search samples each design's tail. It has no chance in it, so that it moves smoothly with the design.

import { norm, squaredDistance } from "../sums.js";
import { findDesignPoints, liesBeyond, startsAtOrigin } from "./design-points.js";
import { type AskSamples, type LimitState, type NormalPoint, type Sample, scaled } from "./limit-state.js";

/** Failing probes that no design point explains are followed up, but only the nearest few. */
const MOST_FOLLOWED = 4;
const HALVINGS = 8;
/** Centres this near are one. */
const SAME_PLACE = 0.5;
/** A region whose squared distance is this much more than the nearest's holds a ten-thousandth as many parts. */
const NEGLIGIBLE = 18;
const MOST_CENTRES = 64;

export interface Centre {
  point: NormalPoint;
  /** It is only some point on the edge of its region, as where that is a jump. */
  isRough: boolean;
}

/** For each failing point, about where the failure begins on the way out to it. */
export function* edgesBefore(points: NormalPoint[], halvings: number = HALVINGS): AskSamples<NormalPoint[]> {
  const shares = points.map(() => 1);
  for (let halving = 1; halving <= halvings && points.length > 0; halving++) {
    const step = 2 ** -halving;
    const samples = yield points.map((point, index) => scaled(point, shares[index] - step));
    for (const [index, { fails }] of samples.entries()) if (fails) shares[index] -= step;
  }
  return points.map((point, index) => scaled(point, shares[index]));
}

/** Of the failing probes that lie beyond no known point, the nearest in each direction. */
function leadsAmong(probes: Sample[], known: NormalPoint[]): Sample[] {
  const open = probes.filter(({ fails, point }) => fails && !known.some((each) => liesBeyond(point, each)));
  const leads: Sample[] = [];
  for (const probe of open.sort((a, b) => norm(a.point) - norm(b.point))) {
    const isNew = !leads.some(({ point }) => liesBeyond(probe.point, scaled(point, 0.6)));
    if (isNew && leads.length < MOST_FOLLOWED) leads.push(probe);
  }
  return leads;
}

/** The centres that matter, the nearest first. `probes` are exaggerated parts. Empty where the median part fails. */
export function* findCentres(state: LimitState, probes: NormalPoint[], budget: number): AskSamples<Centre[]> {
  const [origin, ...tried] = yield [new Float64Array(state.dimensions), ...probes];
  if (origin.fails) return [];
  const points = yield* findDesignPoints(state, startsAtOrigin(state, origin), budget);
  const leads = leadsAmong(tried, points);
  const starts = leads.flatMap(({ point, margins }) => {
    const mode = margins.findIndex((margin) => margin <= 0);
    return mode < 0 ? [] : { point, mode };
  });
  points.push(...(yield* findDesignPoints(state, starts, budget)));
  const edges = yield* edgesBefore(leadsAmong(tried, points).map(({ point }) => point));
  const nearest = Math.min(...[...points, ...edges].map(norm));
  const centres: Centre[] = [];
  for (const point of [...points, ...edges]) {
    const isRough = edges.includes(point);
    // A rough centre may lie far from the nearest point of its region.
    const matters = isRough || norm(point) ** 2 < nearest ** 2 + NEGLIGIBLE;
    if (matters && centres.every((other) => squaredDistance(point, other.point) > SAME_PLACE ** 2))
      centres.push({ point, isRough });
  }
  return centres.sort((a, b) => norm(a.point) - norm(b.point)).slice(0, MOST_CENTRES);
}
