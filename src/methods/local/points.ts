import { stencil } from "../../numeric/calculus/finite-difference.js";
import { boundsOf, levelCount, levelValue, positionOf } from "../../problem/domain.js";
import type { Domain, Quantity } from "../../problem/problem.js";

/** Of the input's size or range, whichever is less: small against curvature, and large against a program's rounding. */
const RELATIVE_STEP = 1e-3;

/** The values of one input that `local` visits besides its nominal one. */
export interface Probe {
  /** One or two values close by, for the slope. None where the input has no order or no range. */
  near: number[];
  /** Its least and greatest value; for words, all of them. */
  ends: number[];
}

/** On both sides if there is room, for nothing may be evaluated outside an input's bounds. */
export function stepsFrom(nominal: number, [low, high]: number[]): number[] {
  const range = high - low;
  if (!(range > 0)) return [];
  const isNearZero = Math.abs(nominal) < 1e-9 * range;
  const step = RELATIVE_STEP * (isNearZero ? range : Math.min(range, Math.abs(nominal)));
  return stencil(nominal, step, low, high).map((offset) => nominal + offset);
}

/** A discrete variable takes only its own values, so its slope comes from its neighbours. */
function neighbouringLevels(domain: Exclude<Domain, { kind: "continuous" }>, nominal: number): number[] {
  const ordered =
    domain.kind === "listed" ? { ...domain, values: domain.values.toSorted((a, b) => a - b) } : domain;
  const count = levelCount(ordered);
  const level = Math.floor(positionOf(ordered, nominal) * count);
  const first = Math.max(0, Math.min(level - 1, count - 3));
  const levels = [first, first + 1, first + 2].filter((other) => other !== level && other < count);
  return levels.map((other) => levelValue(ordered, other));
}

export function probeVariable(domain: Domain, type: Quantity["type"], nominal: number): Probe {
  if (type !== "number" && domain.kind === "listed") return { near: [], ends: domain.values };
  const ends = boundsOf(domain);
  return {
    ends,
    near: domain.kind === "continuous" ? stepsFrom(nominal, ends) : neighbouringLevels(domain, nominal),
  };
}
