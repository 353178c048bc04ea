import { snapToDecimal } from "./decimal.js";

/** A unit as far as arithmetic needs it: SI value = shown value · factor + offset. */
export interface UnitScale {
  /** Empty for a pure number. */
  text: string;
  factor: number;
  offset: number;
}

export const PURE_NUMBER: UnitScale = { text: "", factor: 1, offset: 0 };

export function toSi(shown: number, { factor, offset }: UnitScale): number {
  if (factor === 1 && offset === 0) return shown;
  const scaled = shown * factor;
  return snapToDecimal(scaled + offset, Math.abs(scaled) + offset);
}

export function fromSi(value: number, { factor, offset }: UnitScale): number {
  if (factor === 1 && offset === 0) return value;
  return snapToDecimal((value - offset) / factor, (Math.abs(value) + offset) / factor);
}

/** The unit for a spread, step or margin: 5 degC of spread is 5 K, not 278.15 K. */
export function asDifference<Unit extends UnitScale>(unit: Unit): Unit {
  return { ...unit, offset: 0 };
}
