// The density that parts are drawn from, in place of the standard normal one.

import { fastNormalQuantile } from "../probability/normal.js";
import type { UnitSampler } from "../sampling/unit-sampler.js";
import { drawColumns } from "../sampling/unit-sampler.js";
import { dot } from "../sums.js";
import type { NormalPoint } from "./limit-state.js";

/** A normal distribution with one sd along a direction and another across it: few constants, even for 100 inputs. */
export interface Component {
  share: number;
  /** Of length 1. */
  direction: NormalPoint;
  /** How far along the direction the mean lies. */
  centre: number;
  along: number;
  across: number;
}

/** Its shares add up to 1. */
export type Mixture = Component[];

/** The dimensions of a sampler that go to the choice of a component and to the place along it. */
export const EXTRA_DIMENSIONS = 2;

export function centredComponent(dimensions: number, sd: number, share: number): Component {
  const direction = new Float64Array(dimensions);
  direction[0] = 1;
  return { share, direction, centre: 0, along: sd, across: sd };
}

export function withTotalShare(components: Component[], total: number): Component[] {
  const sum = components.reduce((all, { share }) => all + share, 0);
  return components.map((component) => ({ ...component, share: (total * component.share) / sum }));
}

/** The logarithm of a component's density over the standard normal one. `square` is the point's squared length. */
export function logRatioOf(component: Component): (point: NormalPoint, square: number) => number {
  const { direction, centre, along, across } = component;
  const constant = -Math.log(along) - (direction.length - 1) * Math.log(across);
  return (point, square) => {
    const place = dot(point, direction);
    return constant + (square - ((place - centre) / along) ** 2 - (square - place ** 2) / across ** 2) / 2;
  };
}

/** The importance weight of a point: the standard normal density over the mixture's. */
export function weigher(mixture: Mixture): (point: NormalPoint) => number {
  const logRatios = mixture.map(logRatioOf);
  return (point) => {
    const square = dot(point, point);
    let ratio = 0;
    for (let index = 0; index < mixture.length; index++)
      ratio += mixture[index].share * Math.exp(logRatios[index](point, square));
    return 1 / ratio;
  };
}

function componentAt(mixture: Mixture, probability: number): Component {
  let rest = probability;
  for (const component of mixture) {
    rest -= component.share;
    if (rest < 0) return component;
  }
  return mixture[mixture.length - 1];
}

/** The place along a component has a dimension of its own, so that Sobol points stratify what matters most. */
export function drawFrom(
  mixture: Mixture,
  sampler: UnitSampler,
  firstRow: number,
  count: number,
): NormalPoint[] {
  const dimensions = mixture[0].direction.length;
  const [choices, places, ...columns] = drawColumns(sampler, EXTRA_DIMENSIONS + dimensions, count, firstRow);
  const all = new Float64Array(count * dimensions);
  return Array.from({ length: count }, (_, row) => {
    const { direction, centre, along, across } = componentAt(mixture, choices[row]);
    const point = all.subarray(row * dimensions, (row + 1) * dimensions);
    for (let index = 0; index < dimensions; index++)
      point[index] = across * fastNormalQuantile(columns[index][row]);
    const shift = centre + along * fastNormalQuantile(places[row]) - dot(point, direction);
    for (let index = 0; index < dimensions; index++) point[index] += shift * direction[index];
    return point;
  });
}
