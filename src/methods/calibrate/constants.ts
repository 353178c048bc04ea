import { isLogDomain, nominalValue, type Variable } from "../../problem/domain.js";
import type { Slot } from "../../problem/problem.js";

/** A variable to fit. The fit moves its coordinate: the value itself, or the logarithm of its size. */
export interface Constant {
  slot: Slot;
  name: string;
  isLogarithmic: boolean;
  /** Coordinates. */
  low: number;
  high: number;
  start: number;
  valueAt(coordinate: number): number;
}

/** A range of one sign that spans more than this factor is searched by ratios. */
const WIDE_RANGE = 50;
/** How far below its bound the size of a constant is looked for, where its range includes 0. */
const DECADES = 9;

export function constantOf(variable: Variable, min: number, max: number): Constant {
  const { slot, name } = variable;
  const start = nominalValue(variable);
  const isLogarithmic =
    isLogDomain(variable.domain) ||
    (min > 0 && max > WIDE_RANGE * min) ||
    (max < 0 && min < WIDE_RANGE * max);
  if (!isLogarithmic) return { slot, name, isLogarithmic, low: min, high: max, start, valueAt: (x) => x };

  const sign = Math.sign(min);
  const coordinateOf = (value: number): number => sign * Math.log(sign * value);
  const [low, high] = [coordinateOf(min), coordinateOf(max)];
  return {
    slot,
    name,
    isLogarithmic,
    low,
    high,
    start: variable.start === undefined ? (low + high) / 2 : coordinateOf(start),
    valueAt(coordinate) {
      if (coordinate <= low) return min;
      return coordinate >= high ? max : Math.min(max, Math.max(min, sign * Math.exp(sign * coordinate)));
    },
  };
}

export function clamp({ low, high }: Constant, coordinate: number): number {
  return Math.min(high, Math.max(low, coordinate));
}

/** Each sign that the range has gets an equal share of the positions. */
function positionOfZero({ low, high }: Constant): number {
  if (low === 0) return 0;
  return high === 0 ? 1 : 0.5;
}

/** The coordinate at a position from 0 to 1. `bySize` spreads a range that includes 0 over its decades. */
export function coordinateAt(constant: Constant, position: number, bySize: boolean): number {
  const { low, high, isLogarithmic } = constant;
  if (!bySize || isLogarithmic || low > 0 || high < 0) return low + position * (high - low);
  const zeroAt = positionOfZero(constant);
  const [bound, depth] = position < zeroAt ? [low, position / zeroAt] : [high, (1 - position) / (1 - zeroAt)];
  return bound * 10 ** (-DECADES * depth);
}
