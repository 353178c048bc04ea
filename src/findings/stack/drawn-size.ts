// A dimension as its drawing gives it.
import { columnOf, type Rows } from "../../engine/rows.js";
import { roundToDigits } from "../../numeric/decimal.js";
import { fromSi, type UnitScale } from "../../numeric/unit-scale.js";
import type { Problem, StackRow, Tolerance } from "../../problem/problem.js";
import type { Deviations } from "../allocation/finding.js";

export function toleranceAt({ quantities }: Problem, slot: number): Tolerance | undefined {
  const { definition } = quantities[slot];
  return "tolerance" in definition ? definition.tolerance : undefined;
}

export function deviationsIn({ words }: Problem, design: Rows, tolerance: Tolerance): Deviations {
  const [[upper], [lower]] = [columnOf(design, tolerance.upper), columnOf(design, tolerance.lower)];
  const className =
    tolerance.className === undefined ? undefined : words[columnOf(design, tolerance.className)[0]];
  return { upper, lower, ...(className && { className }) };
}

/** Without the noise of a conversion. */
export function shownLength(value: number, unit: UnitScale): number {
  return roundToDigits(fromSi(value, unit), 10) + 0;
}

export function signedLength(value: number, unit: UnitScale): string {
  return `${value > 0 ? "+" : ""}${shownLength(value, unit)}`;
}

/** Such as "±0.05", "h9 (0/-0.052)" or "runout 0.03". */
export function toleranceText(
  { upper, lower, className }: Deviations,
  kind: StackRow["kind"],
  unit: UnitScale,
): string {
  if (kind !== "size") return `${kind} ${shownLength(upper - lower, unit)}`;
  const isEven = shownLength(upper, unit) === shownLength(-lower, unit);
  const limits = isEven
    ? `±${shownLength(upper, unit)}`
    : `${signedLength(upper, unit)}/${signedLength(lower, unit)}`;
  return className ? `${className} (${limits})` : limits;
}
