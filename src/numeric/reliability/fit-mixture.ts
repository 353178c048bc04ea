// Fits a mixture to failing points by expectation and maximisation, as the cross-entropy method does.

import { normalCdf } from "../probability/normal.js";
import { addInto, dot, norm } from "../sums.js";
import type { WeightedPoint } from "./clusters.js";
import { type NormalPoint, scaled } from "./limit-state.js";
import { type Component, centredComponent, logRatioOf, type Mixture, withTotalShare } from "./mixture.js";

const ROUNDS = 3;
/** Until so many points say otherwise, a component keeps an sd of 1. */
const PRIOR_WEIGHT = 3;
/** A region's tail is longer than a normal one of the same sd. */
const WIDENING = 1.3;
/** Each region has a twin that is nowhere narrower than the scatter itself, which bounds the weights in it. */
const TWIN_SHARE = 0.3;
/** These go to the scatter as it is, and exaggerated, so that no place is left out (Hesterberg, 1995). */
const PLAIN_SHARE = 0.03;
const WIDE_SHARE = 0.07;
/** Design points keep this much, whatever the points say. */
const DESIGN_POINT_SHARE = 0.1;
/** A power below 1 gives small regions more than their due, so that none is lost by chance. */
const EVENING = 0.75;
/** A region this far out, behind a nearer one, is only a walk that has not arrived. */
const STRAY = 9;

interface Region extends Component {
  /** The number of points behind it; Infinity for one at a design point, which is not fitted. */
  weight: number;
}

/**
 * Among many inputs, chance gives each a small mean, and together those spoil the weights. Each is scaled by the
 * probability that it is real, under a prior that is fitted to all of them (Johnstone and Silverman, 2004).
 */
function withoutNoise(mean: NormalPoint, weight: number): NormalPoint {
  if (mean.length < 4) return mean;
  const squares = mean.map((score) => weight * score ** 2);
  let chances = squares.map((square) => (square > 4 ? 0.9 : 0.1));
  for (let round = 0; round < 12; round++) {
    const count = chances.reduce((sum, chance) => sum + chance, 0);
    const variance = Math.max(2, dot(chances, squares) / count);
    const oddsAgainst = ((mean.length - count + 0.5) / (count + 0.5)) * Math.sqrt(variance);
    chances = squares.map((square) => 1 / (1 + oddsAgainst * Math.exp((square / variance - square) / 2)));
  }
  return mean.map((score, index) => score * chances[index]);
}

function regionAt(mean: NormalPoint, weight: number): Region {
  const centre = norm(mean);
  const plain = { ...centredComponent(mean.length, 1, weight), weight };
  return centre > 0 ? { ...plain, direction: scaled(mean, 1 / centre), centre } : plain;
}

function regionBeyond(designPoint: NormalPoint): Region {
  const region = regionAt(designPoint, Infinity);
  const depth = 1 / (region.centre + 1);
  return { ...region, share: normalCdf(-region.centre), centre: region.centre + depth, along: 1.5 * depth };
}

function fitRegion(points: WeightedPoint[], squares: Float64Array, weights: Float64Array): Region {
  const dimensions = points[0].point.length;
  const weight = weights.reduce((sum, each) => sum + each, 0);
  const mean = new Float64Array(dimensions);
  for (const [index, { point }] of points.entries()) {
    if (weights[index] > 1e-9) addInto(mean, point, weights[index] / weight);
  }
  const region = regionAt(withoutNoise(mean, weight), weight);
  const centre = dot(mean, region.direction);
  let [alongSum, acrossSum] = [0, 0];
  for (const [index, { point }] of points.entries()) {
    if (weights[index] <= 1e-9) continue;
    const place = dot(point, region.direction);
    alongSum += weights[index] * (WIDENING * (place - centre)) ** 2;
    acrossSum += (weights[index] * (squares[index] - place ** 2)) / Math.max(1, dimensions - 1);
  }
  const sdFrom = (sum: number): number => Math.sqrt((sum + PRIOR_WEIGHT) / (weight + PRIOR_WEIGHT));
  const across = sdFrom(acrossSum) * WIDENING ** (1 / dimensions);
  return { ...region, centre, along: sdFrom(alongSum), across };
}

/** Deals each point's weight out to the regions. A fitted region is marked down for having seen them (Akaike). */
function dealOut(regions: Region[], points: WeightedPoint[], squares: Float64Array): Float64Array[] {
  const dimensions = points[0].point.length;
  const logRatios = regions.map(logRatioOf);
  const priors = regions.map(({ share, weight }) => Math.log(share) - dimensions / (weight + 1));
  const weights = regions.map(() => new Float64Array(points.length));
  const terms = new Float64Array(regions.length);
  for (const [index, { point, weight }] of points.entries()) {
    let [greatest, sum] = [-Infinity, 0];
    for (let region = 0; region < terms.length; region++) {
      terms[region] = priors[region] + logRatios[region](point, squares[index]);
      greatest = Math.max(greatest, terms[region]);
    }
    for (let region = 0; region < terms.length; region++) {
      terms[region] = Math.exp(terms[region] - greatest);
      sum += terms[region];
    }
    for (let region = 0; region < terms.length; region++)
      weights[region][index] = (weight * terms[region]) / sum;
  }
  return weights;
}

function withTwins(regions: Component[]): Component[] {
  return regions.flatMap((region) => [
    { ...region, share: region.share * (1 - TWIN_SHARE) },
    {
      ...region,
      share: region.share * TWIN_SHARE,
      along: Math.max(1, region.along),
      across: Math.max(1, region.across),
    },
  ]);
}

function evened(regions: Component[], total: number): Component[] {
  return withTotalShare(
    regions.map((region) => ({ ...region, share: region.share ** EVENING })),
    total,
  );
}

/** `clusters` are first guesses of the regions. There must be a point or a design point. */
export function fitMixture(
  points: WeightedPoint[],
  clusters: WeightedPoint[],
  designPoints: NormalPoint[],
): Mixture {
  const squares = Float64Array.from(points, ({ point }) => dot(point, point));
  const total = clusters.reduce((sum, { weight }) => sum + weight, 1);
  const fixed = evened(designPoints.map(regionBeyond), total) as Region[];
  let regions = [
    ...fixed,
    ...clusters.map(({ point, weight }) => regionAt(withoutNoise(point, weight), weight)),
  ];
  for (let round = 0; round < ROUNDS && points.length > 0; round++) {
    const dealt = dealOut(regions, points, squares);
    regions = regions.flatMap((region, index) => {
      const weight = dealt[index].reduce((sum, each) => sum + each, 0);
      if (index < fixed.length) return { ...region, share: weight + DESIGN_POINT_SHARE * fixed[index].share };
      return weight > 0.05 ? fitRegion(points, squares, dealt[index]) : [];
    });
  }
  const nearest = Math.min(...regions.map(({ centre }) => centre));
  regions = regions.filter(
    ({ centre }, index) => index < fixed.length || centre < Math.max(STRAY, nearest + 2),
  );
  const dimensions = regions[0].direction.length;
  const distance = Math.max(
    ...withTotalShare(regions, 1).map(({ centre, share }) => (share > 0.01 ? centre : 0)),
  );
  const fixedShare = regions.slice(0, fixed.length).reduce((sum, { share }) => sum + share, 0);
  const allShare = regions.reduce((sum, { share }) => sum + share, 0);
  // Two hundred design points share evenly by their probabilities, which a few points would only blur.
  const shared = [
    ...evened(
      fixed.map((region, index) => ({ ...region, share: region.share + regions[index].share })),
      fixedShare / allShare,
    ),
    ...evened(regions.slice(fixed.length), 1 - fixedShare / allShare),
  ];
  return [
    ...withTotalShare(withTwins(shared), 1 - PLAIN_SHARE - WIDE_SHARE),
    centredComponent(dimensions, 1, PLAIN_SHARE),
    centredComponent(dimensions, Math.sqrt(1 + distance ** 2 / dimensions), WIDE_SHARE),
  ];
}
