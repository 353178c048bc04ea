import type { Estimate } from "../../numeric/statistics/interval.js";
import type { UnitScale } from "../../numeric/unit-scale.js";
import { fromSi } from "../../numeric/unit-scale.js";
import type { Constraint, Problem, Slot } from "../../problem/problem.js";
import { marginUnit } from "../../problem/queries.js";
import { formatNumber, formatShare } from "../../wording/format.js";
import { type Cell, shownValue } from "./cells.js";

export function formatCell(cell: Cell, unit = "", digits = 5): string {
  if (cell === null) return "undefined";
  return typeof cell === "number" ? `${formatNumber(cell, digits)} ${unit}`.trim() : String(cell);
}

/** A share of failures: in per cent, or in parts per million where it is small. */
export function formatRate(share: number): string {
  return share > 0 && share < 1e-3 ? formatCell(share * 1e6, "ppm", 3) : formatShare(share);
}

/** Such as "95 % interval 1.2 % to 1.9 %". */
export function describeShareInterval({ low, high }: Estimate, show = formatShare): string {
  return `95 % interval ${show(low)} to ${show(high)}`;
}

/** Enough significant digits to show two of a spread: 25.0115 for a size with an sd of 0.0038. */
export function digitsFor(size: Cell, spread: Cell, least = 4): number {
  if (typeof size !== "number" || typeof spread !== "number" || !(spread > 0)) return least;
  const needed = Math.floor(Math.log10(Math.abs(size))) - Math.floor(Math.log10(spread)) + 2;
  return Number.isFinite(needed) ? Math.min(15, Math.max(least, needed)) : least;
}

/** A margin in SI, in the unit of its limit. */
export function formatMargin(problem: Problem, constraint: Constraint, margin: number): string {
  const unit = marginUnit(problem, constraint);
  return formatCell(fromSi(margin, unit), unit.text, 3);
}

/** A value in SI, in its quantity's unit. */
export function formatQuantity(problem: Problem, slot: Slot, value: number, digits?: number): string {
  return formatCell(shownValue(problem, slot, value), problem.quantities[slot].unit.text, digits);
}

/** Such as "95 % interval -0.02 mm to 0.05 mm". */
export function describeInterval(unit: UnitScale, { value, low, high }: Estimate): string {
  const digits = Math.min(6, digitsFor(value, (high - low) * 10, 3));
  const show = (end: number): string => formatCell(fromSi(end, unit), unit.text, digits);
  if (high === Infinity) return `at least ${show(low)}, at 95 %`;
  return low === -Infinity ? `at most ${show(high)}, at 95 %` : `95 % interval ${show(low)} to ${show(high)}`;
}
