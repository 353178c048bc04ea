// How numbers stand in summary.json.
import type { Estimate } from "../../numeric/statistics/interval.js";
import { fromSi, PURE_NUMBER, type UnitScale } from "../../numeric/unit-scale.js";
import type { Problem, Slot } from "../../problem/problem.js";

/** Null where the value is undefined; a warning then says why. In summary.json an infinity is a string. */
export type Figure = number | null;

/** What is known of one quantity, in SI. */
export interface QuantityEstimate extends Estimate {
  slot: Slot;
}

/** A value with its 95 % interval. */
export interface Interval {
  value: Figure;
  low: Figure;
  high: Figure;
}

export interface ConstraintSummary {
  text: string;
  name?: string;
  /** At the best design; negative if violated. */
  margin?: Figure;
  /** Of a constraint that differs between load cases: the one with the least margin, and the margin in each. */
  case?: string;
  cases?: Record<string, Figure>;
  unit: string;
  passRate?: Interval;
  /** The parts per million that fail it. */
  ppm?: Interval;
  /** Where it limits one quantity by fixed values. `cp` needs a limit on both sides. */
  cp?: number;
  cpk?: number;
}

export function figureOf(value: number, unit: UnitScale = PURE_NUMBER): Figure {
  return Number.isNaN(value) ? null : fromSi(value, unit) + 0;
}

export function intervalOf({ value, low, high }: Estimate, unit?: UnitScale): Interval {
  return { value: figureOf(value, unit), low: figureOf(low, unit), high: figureOf(high, unit) };
}

export function byName<Item extends { slot: Slot }, Shown>(
  { quantities }: Problem,
  items: Item[],
  show: (item: Item, unit: UnitScale) => Shown,
): Record<string, Shown> {
  return Object.fromEntries(
    items.map((item) => [quantities[item.slot].name, show(item, quantities[item.slot].unit)]),
  );
}

export function withoutGaps<T extends object>(record: T): T {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as T;
}

export function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}
