import {
  FAMILY_NAMES,
  type FamilyName,
  type Fit,
  fitDistribution,
  fittedQuantile,
  testFit,
} from "../../numeric/probability/fit-distribution.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import type { Problem, Slot } from "../../problem/problem.js";

export interface FittedInput extends Fit {
  slot: Slot;
  family: FamilyName;
  /** In ascending order. */
  measurements: number[];
  /** The value that 10 % lie below. */
  b10: Estimate;
  andersonDarling: number;
  isPoor: boolean;
}

/** The distributions that the study fits to measurements. */
export interface DistributionFinding {
  kind: "distribution";
  inputs: FittedInput[];
}

/** None where the study fits none. */
export function distributionFindings({ quantities }: Problem): DistributionFinding[] {
  const inputs = quantities.flatMap(({ definition }, slot): FittedInput[] => {
    if (definition.kind !== "uncertain") return [];
    const { distribution, fittedTo: measurements } = definition;
    const family = FAMILY_NAMES.find((name) => name === distribution);
    if (!measurements || !family) return [];
    const { statistic, isPoor } = testFit(family, measurements);
    const b10 = fittedQuantile(family, measurements, 0.1);
    return [
      {
        slot,
        family,
        measurements,
        ...fitDistribution(family, measurements),
        b10,
        andersonDarling: statistic,
        isPoor,
      },
    ];
  });
  return inputs.length > 0 ? [{ kind: "distribution", inputs }] : [];
}
