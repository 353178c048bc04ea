import { constantsOf, FAMILY_NAMES, type FamilyName } from "../../numeric/probability/families.js";
import { fitDistribution, fittedQuantile, testFit } from "../../numeric/probability/fit-distribution.js";
import { asDifference, type UnitScale } from "../../numeric/unit-scale.js";
import { unitOfArgument } from "../../problem/distribution-arguments.js";
import { describeSample, sizeOf } from "../../problem/fitted-sample.js";
import type { Problem, Quantity } from "../../problem/problem.js";
import type { FindingKind } from "../kind.js";
import { byName, type Figure, figureOf, type Interval, intervalOf } from "../show/figures.js";
import { digitsFor } from "../show/format.js";
import { type Amount, cellsOf, type Entry, INTERVAL_HEADERS, type Passage } from "../show/passage.js";
import type { DistributionFinding, FittedInput } from "./finding.js";

export interface DistributionSummary {
  fit: FamilyName;
  measurements: number;
  /** How many of them are only bounds, as suspensions are. */
  censored?: number;
  /** Under the keys that a study gives that distribution with. */
  constants: Record<string, Figure>;
  /** The value that 10 % lie below. */
  b10: Interval;
  andersonDarling: Figure;
  poorFit: boolean;
}

/** None where the study fits none. */
export function distributionFindings({ quantities }: Problem): DistributionFinding[] {
  const inputs = quantities.flatMap(({ definition }, slot): FittedInput[] => {
    if (definition.kind !== "uncertain") return [];
    const { distribution, fittedTo: measurements, censored } = definition;
    const family = FAMILY_NAMES.find((name) => name === distribution);
    if (!measurements || !family) return [];
    const sample = { measurements, ...(censored && { censored }) };
    const { statistic: andersonDarling, isPoor } = testFit(family, sample);
    const b10 = fittedQuantile(family, sample, 0.1);
    return [{ slot, family, ...sample, ...fitDistribution(family, sample), b10, andersonDarling, isPoor }];
  });
  return inputs.length > 0 ? [{ kind: "distribution", inputs }] : [];
}

function showFit(input: FittedInput, unit: UnitScale): DistributionSummary {
  const constants = Object.entries(constantsOf(input.family, input));
  return {
    fit: input.family,
    measurements: sizeOf(input),
    ...(input.censored && { censored: sizeOf(input) - input.measurements.length }),
    constants: Object.fromEntries(
      constants.map(([key, value]) => [key, figureOf(value, unitOfArgument(key, unit))]),
    ),
    b10: intervalOf(input.b10, unit),
    andersonDarling: figureOf(input.andersonDarling),
    poorFit: input.isPoor,
  };
}

function fitPassage(input: FittedInput, { name, unit }: Quantity): Passage {
  const { fit, constants, b10, poorFit } = showFit(input, unit);
  const digits = digitsFor(b10.value, figureOf(input.b10.high - input.b10.low, asDifference(unit)));
  const amount = (cell: Figure): Amount => ({ cell, unit: unit.text, digits });
  const entries = Object.entries(constants).map(([term, cell]): Entry => {
    const isSize = term === "mean" || term === "scale";
    return { term, value: [{ cell, unit: unitOfArgument(term, unit).text, digits: isSize ? digits : 4 }] };
  });
  const remark = ["10 % lie below it (95 % interval ", amount(b10.low), " to ", amount(b10.high), ")"];
  return {
    heading: `Distribution of ${name}`,
    note: `${fit}, ${poorFit ? "a poor fit" : "fitted"} to ${describeSample(input)}${input.censored ? "; the fit is not tested" : ""}`,
    entries: [...entries, { term: "B10", value: [amount(b10.value)], remark }],
  };
}

export const distributionKind: FindingKind<
  DistributionFinding,
  { distributions?: Record<string, DistributionSummary> }
> = {
  sections: ({ inputs }, { problem }) => ({ distributions: byName(problem, inputs, showFit) }),
  sheetBlocks: ({ distributions = {} }, named) => [
    {
      headers: ["Fitted distributions", "value", ...INTERVAL_HEADERS],
      rows: Object.entries(distributions).flatMap(([name, { fit, constants, b10 }]) => [
        [named(name), fit],
        ...Object.entries(constants),
        ["B10", ...cellsOf(b10)],
      ]),
    },
  ],
  passages: ({ inputs }, { problem }) =>
    inputs.map((input) => fitPassage(input, problem.quantities[input.slot])),
};
