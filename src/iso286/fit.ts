import { snapToDecimal } from "../numeric/decimal.js";
import type { Deviations } from "./iso286.js";

/** On the diameter, in µm; negative where the parts interfere. */
export interface Clearance {
  min: number;
  max: number;
}

export function clearanceOf(hole: Deviations, shaft: Deviations): Clearance {
  const gap = (bore: number, rod: number): number =>
    snapToDecimal(bore - rod, Math.abs(bore) + Math.abs(rod));
  return { min: gap(hole.lower, shaft.upper), max: gap(hole.upper, shaft.lower) };
}

export function kindOfFit({ min, max }: Clearance): "clearance" | "transition" | "interference" {
  if (min >= 0) return "clearance";
  return max <= 0 ? "interference" : "transition";
}
