import { sobolSampler } from "../../numeric/sampling/sobol-sequence.js";
import { drawColumns } from "../../numeric/sampling/unit-sampler.js";
import {
  levelCount,
  nominalValue,
  positionOf,
  type Variable,
  valueAt,
  variablesOf,
} from "../../problem/domain.js";
import type { Problem } from "../../problem/problem.js";
import type { Point } from "./score.js";

/** The value of each variable, in SI. */
export type Design = number[];

/** The variables, with listed numbers in rising order, so that neighbouring positions are similar designs. */
export function searchVariables(problem: Problem): Variable[] {
  return variablesOf(problem).map((variable) => {
    const { domain, isOrdered } = variable;
    if (domain.kind !== "listed" || !isOrdered) return variable;
    const values = domain.values.toSorted((a, b) => a - b);
    return { ...variable, domain: { ...domain, values } };
  });
}

export function designAt(variables: Variable[], point: Point): Design {
  const design = point.slice();
  for (let index = 0; index < point.length; index++)
    design[index] = valueAt(variables[index].domain, point[index]);
  return design;
}

/** Which of `count` levels a position stands for. */
export function levelAt(position: number, count: number): number {
  return Math.max(0, Math.min(count - 1, Math.floor(position * count)));
}

export function levelCounts(variables: Variable[]): number[] {
  return variables.map(({ domain }) => levelCount(domain));
}

export function nominalPoint(variables: Variable[]): Point {
  return variables.map((variable) => positionOf(variable.domain, nominalValue(variable)));
}

/** Whether the study, or an earlier search, gives a design to start from. */
export function hasStart(variables: Variable[]): boolean {
  return variables.some(({ start }) => start !== undefined);
}

const SPREAD_BATCH = 64;

/** The `first` points, and then a low-discrepancy sequence. */
export function* spreadPoints(dimensions: number, key: string, first: Point[]): Generator<Point, never> {
  yield* first;
  const sampler = sobolSampler(key, dimensions);
  for (let firstRow = 0; ; firstRow += SPREAD_BATCH) {
    const columns = drawColumns(sampler, dimensions, SPREAD_BATCH, firstRow);
    for (let row = 0; row < SPREAD_BATCH; row++) yield columns.map((column) => column[row]);
  }
}

/** Where a population begins: at the start, if there is one, and spread over the whole space. */
export function founders(variables: Variable[], seed: number): Generator<Point, never> {
  const first = hasStart(variables) ? [nominalPoint(variables)] : [];
  return spreadPoints(variables.length, `${seed}/population`, first);
}
