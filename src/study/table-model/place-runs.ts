// Where a table's runs lie: the scale of each input, and the distinct points that the fit goes through.

import { median, quantile } from "simple-statistics";
import { roundToDigits } from "../../numeric/decimal.js";
import { type Inputs, orderedInputs } from "../../numeric/regression/matern.js";
import { farthestFirst, nearestDistance, nearestRows } from "../../numeric/regression/nearest.js";
import { randomStream } from "../../numeric/sampling/random.js";
import { squaredDistance } from "../../numeric/sums.js";
import { fromSi, type UnitScale } from "../../numeric/unit-scale.js";
import { positionOn } from "../../problem/table-model/source.js";
import type { TableAxis } from "../../problem/table-model/stored.js";
import type { Run } from "./read-runs.js";

/** A fit's time grows with the cube of its rows. */
export const MOST_ROWS = 2000;
/** A longer table is first cut to this many, at random. */
const MOST_COMPARED = 10_000;
/** Inputs that agree to this share of their ranges are the same. */
const SAME_POINT = 1e-6;
/** A cluster's radius: this share of the usual distance from a point in the ranges to a row, and of a range at most. */
const CLUSTER_SHARE = 0.3;
const PROBES = 256;
const LEAST_LOG_RATIO = 10;
const SHOWN_DIGITS = 6;

/** The runs at one point. */
export interface Site {
  point: number[];
  runs: Run[];
}

/** An input is taken by its logarithm if its runs are spread more evenly that way. */
export function axisOf(name: string, values: number[], unit: UnitScale): TableAxis {
  const min = values.reduce((a, b) => Math.min(a, b));
  const max = values.reduce((a, b) => Math.max(a, b));
  const [low, high] = [min, max].map((end) => roundToDigits(fromSi(end, unit), SHOWN_DIGITS));
  const span = `${min === max ? `only ${low}` : `${low} to ${high}`} ${unit.text}`.trim();
  const middle = median([...new Set(values)]);
  const offCentre = (isLog: boolean): number =>
    Math.abs(positionOn({ name, min, max, span, isLog }, middle) - 0.5);
  const isLog = min > 0 && max >= LEAST_LOG_RATIO * min && offCentre(true) < offCentre(false);
  return { name, min, max, isLog, span };
}

export function pointOf(inputs: number[], axes: TableAxis[]): number[] {
  return axes.map((axis, input) => positionOn(axis, inputs[input]));
}

/** Repeated runs count once, or each would predict its twin and the fit would seem perfect. */
export function sitesOf(runs: Run[], axes: TableAxis[]): Site[] {
  const sites = new Map<string, Site>();
  for (const run of runs) {
    const point = pointOf(run.inputs, axes);
    const key = point.map((position) => Math.round(position / SAME_POINT)).join();
    const site = sites.get(key) ?? { point, runs: [] };
    site.runs.push(run);
    sites.set(key, site);
  }
  return [...sites.values()];
}

export function inputsAt(sites: Site[]): Inputs {
  return orderedInputs(
    sites.flatMap(({ point }) => point),
    sites[0].point.length,
  );
}

function shuffled(sites: Site[]): Site[] {
  const stream = randomStream("table of runs");
  const keyed = sites.map((site) => ({ site, key: stream.double() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ site }) => site);
}

/** At most `MOST_ROWS`, which cover the rest, in an order that is random but always the same. */
export function chooseSites(sites: Site[]): Site[] {
  if (sites.length <= MOST_ROWS) return shuffled(sites);
  const compared = shuffled(sites).slice(0, MOST_COMPARED);
  return shuffled(farthestFirst(compared, MOST_ROWS, (a, b) => squaredDistance(a.point, b.point)));
}

/** Points all over the table's ranges, which are always the same. */
export function probesOf(axes: TableAxis[]): number[][] {
  const stream = randomStream("ranges of a table");
  return Array.from({ length: PROBES }, () => axes.map(({ min, max }) => (min < max ? stream.double() : 0)));
}

/** The indexes of sites that are much nearer to each other than to where the fit will be used, as a search leaves them. */
export function clustersOf(sites: Site[], probes: number[][]): number[][] {
  const all = inputsAt(sites);
  const radius = CLUSTER_SHARE * Math.min(1, median(probes.map((probe) => nearestDistance(all, probe))));
  const clusters: number[][] = [];
  for (const [row, { point }] of sites.entries()) {
    const near = clusters.find(([leader]) => squaredDistance(sites[leader].point, point) < radius ** 2);
    if (near) near.push(row);
    else clusters.push([row]);
  }
  return clusters;
}

export function spacingOf(sites: Site[]): number {
  const all = inputsAt(sites);
  const toNeighbour = sites.map(({ point }) => Math.sqrt(nearestRows(all, point, 2)[1].square));
  return quantile(toNeighbour, 0.9);
}
