import type { Slot } from "../../problem/problem.js";
import { formatQuantity } from "../show/format.js";
import type { Axis } from "./axis.js";
import { COLOURS, layer, type Spec, type StepContext } from "./chart.js";

export interface Limit {
  /** In SI. */
  value: number;
  isLower: boolean;
  strict: boolean;
  /** The index of its constraint. */
  constraint: number;
}

/** The fixed values that the constraints hold a quantity to. */
export function limitsOf({ step, fixed }: StepContext, slot: Slot): Limit[] {
  return step.problem.constraints.flatMap(({ bounds = [] }, constraint) =>
    bounds.flatMap(({ quantity, limit, isLower, strict }) => {
      const value = fixed.get(limit) ?? Number.NaN;
      return quantity === slot && Number.isFinite(value) ? [{ value, isLower, strict, constraint }] : [];
    }),
  );
}

export function breaks(value: number, limit: Limit): boolean {
  if (value === limit.value) return limit.strict;
  return limit.isLower ? value < limit.value : value > limit.value;
}

export function describeLimits({ step: { problem } }: StepContext, slot: Slot, limits: Limit[]): string {
  return limits.map(({ value }) => formatQuantity(problem, slot, value)).join(" and ");
}

/** Dashed lines across the plot, for the limits that lie within it. */
export function limitLayers(limits: Pick<Limit, "value">[], axis: Axis, channel: "x" | "y"): Spec[] {
  const values = limits
    .map(({ value }) => ({ at: axis.place(value) as number }))
    .filter(({ at }) => at >= axis.ends[0] && at <= axis.ends[1]);
  const mark = { type: "rule", color: COLOURS.ink, strokeDash: [6, 4], strokeWidth: 1.5 };
  return values.length > 0 ? [layer(values, mark, { [channel]: axis.encoding("at") })] : [];
}
