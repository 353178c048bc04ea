import { counted, formatCount } from "../wording/format.js";
import type { Censored } from "./problem.js";

/** What an input's distribution is fitted to. */
export interface FittedSample {
  /** The exact ones. */
  measurements: number[];
  censored?: Censored;
}

export function sizeOf({ measurements, censored }: FittedSample): number {
  return measurements.length + (censored ? censored.below.length + censored.above.length : 0);
}

/** Such as "8 failures and 12 suspensions". */
export function describeSample(sample: FittedSample): string {
  const { measurements, censored } = sample;
  const size = sizeOf(sample);
  if (!censored) return counted(size, "measurement");
  const { above, areLives } = censored;
  if (areLives)
    return `${counted(size - above.length, "failure")} and ${counted(above.length, "suspension")}`;
  return `${formatCount(measurements.length)} exact and ${counted(size - measurements.length, "censored measurement")}`;
}
