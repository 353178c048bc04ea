import type { DistributionName } from "../numeric/probability/distributions.js";
import type { UnitScale } from "../numeric/unit-scale.js";
import { asDifference, PURE_NUMBER } from "../numeric/unit-scale.js";

/** As a study names them, in the order that the engine takes them. */
export const ARGUMENTS = {
  normal: ["mean", "sd", "min", "max"],
  lognormal: ["mean", "sd"],
  uniform: ["min", "max"],
  "log-uniform": ["min", "max"],
  triangular: ["min", "mode", "max"],
  weibull: ["shape", "scale"],
  gumbel: ["mean", "sd"],
  exponential: ["mean"],
  "uninspected-normal": ["mean", "sd", "min", "max"],
  measured: [],
} as const satisfies Record<DistributionName, string[]>;

/** Those of a tolerance that count from a size. */
export const DEVIATIONS: string[] = ["upper", "lower", "meanShift"];

export function isSpread(argument: string): boolean {
  return argument === "sd" || DEVIATIONS.includes(argument);
}

/** `unit` is that of the quantity that scatters. */
export function unitOfArgument(argument: string, unit: UnitScale): UnitScale {
  if (argument === "shape" || argument === "cpk") return PURE_NUMBER;
  return isSpread(argument) ? asDifference(unit) : unit;
}
