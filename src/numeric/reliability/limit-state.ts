// The estimators in this folder see a part only as independent standard normal scores, and ask for it to be tried.

import type { AskTell } from "../ask-tell.js";
import { fastNormalQuantile } from "../probability/normal.js";
import type { RandomStream } from "../sampling/random.js";

export type NormalPoint = Float64Array;

/** What became of the part at some scores. */
export interface Sample {
  point: NormalPoint;
  /** This alone decides what is counted. The margins only lead the way. */
  fails: boolean;
  /** For each way of failing, a number that falls through 0 where it sets in. NaN where it is unknown. */
  margins: number[];
  /** The indexes of the causes that it fails by, where the caller tells causes apart. */
  causes?: number[];
  /** Of the quantity whose quantile is sought, if one is. */
  value?: number;
  /** For each boundary, a number that passes through 0 there. */
  levels?: number[];
  /** Where the point was moved into a band: the sample there, and the factor on its importance weight. */
  outer?: Sample;
  weight?: number;
}

export type AskSamples<Result> = AskTell<NormalPoint, Sample, Result>;

export interface LimitState {
  dimensions: number;
  /** For each way of failing, the dimensions that its margin depends on. */
  modes: number[][];
  /** The same for each boundary, where a condition in a formula changes. */
  boundaries?: number[][];
  /** Each way of failing is known to have one region, round its design point. */
  isPlain?: boolean;
}

export function failingPoints(samples: Sample[]): NormalPoint[] {
  return samples.filter(({ fails }) => fails).map(({ point }) => point);
}

export function scaled(point: NormalPoint, factor: number): NormalPoint {
  const result = new Float64Array(point.length);
  for (let index = 0; index < point.length; index++) result[index] = factor * point[index];
  return result;
}

function uniformFrom(stream: RandomStream): number {
  return ((stream.int32() >>> 0) + 0.5) * 2 ** -32;
}

export function normalPoint(stream: RandomStream, dimensions: number, sd = 1): NormalPoint {
  const point = new Float64Array(dimensions);
  for (let index = 0; index < dimensions; index++)
    point[index] = sd * fastNormalQuantile(uniformFrom(stream));
  return point;
}

/**
 * A random step of a size from 0 to 1 that leaves the standard normal distribution as it is, in any number of
 * dimensions (preconditioned Crank–Nicolson; Cotter et al., 2013).
 */
export function stepFrom(point: NormalPoint, size: number, stream: RandomStream): NormalPoint {
  const next = normalPoint(stream, point.length, size);
  const kept = Math.sqrt(1 - size ** 2);
  for (let index = 0; index < point.length; index++) next[index] += kept * point[index];
  return next;
}
