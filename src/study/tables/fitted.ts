import { constantsOf, FAMILIES, FAMILY_NAMES, type FamilyName } from "../../numeric/probability/families.js";
import { fitDistribution, testFit } from "../../numeric/probability/fit-distribution.js";
import { describeSample, type FittedSample } from "../../problem/fitted-sample.js";
import type { Definition } from "../../problem/problem.js";
import { numberTerm, PURE, type Traits } from "../expressions/term.js";
import { Refusal } from "../mistakes.js";
import type { Scope } from "../scope.js";

const FEWEST = 3;
/** With fewer measurements, the test passes almost any distribution. */
const FEWEST_FOR_TEST = 10;

/** How many of the values the family cannot have. */
function countOutside(family: FamilyName, { measurements, censored }: FittedSample): number {
  const values = measurements.concat(censored?.below ?? [], censored?.above ?? []);
  return FAMILIES[family].isLog ? values.filter((value) => value <= 0).length : 0;
}

function refuseUnfit(family: FamilyName, sample: FittedSample): void {
  const { measurements, censored } = sample;
  const kind = censored
    ? censored.areLives
      ? "failures of known life"
      : "exact measurements"
    : "measurements";
  const mend = censored
    ? "Bounds alone show no spread: check which rows are marked, or test more parts."
    : "Remove fit to draw the measured values themselves.";
  if (measurements.length < FEWEST)
    throw new Refusal(`a fit needs at least ${FEWEST} ${kind}, and there are ${measurements.length}`, mend);
  if (measurements[0] === measurements.at(-1))
    throw new Refusal(`all the ${kind} are equal, so they have no spread to fit`, mend);
  const count = countOutside(family, sample);
  if (count > 0) {
    throw new Refusal(
      `a ${family} distribution has only values above 0, and ${count} of the measurements ${count === 1 ? "is" : "are"} not`,
      "Use fit: normal, or correct the column.",
    );
  }
}

function fitWarning(name: string, family: FamilyName, sample: FittedSample): string | undefined {
  const count = sample.measurements.length;
  if (!testFit(family, sample).isPoor) {
    const doubt = `${name} is fitted to only ${describeSample(sample)}, too few to show that they are ${family}.`;
    return count < FEWEST_FOR_TEST ? doubt : undefined;
  }
  const better = FAMILY_NAMES.find(
    (other) => countOutside(other, sample) === 0 && !testFit(other, sample).isPoor,
  );
  const mend = better ? `Try fit: ${better}.` : "Look for outliers or mixed lots, or remove fit.";
  return `A ${family} distribution is a poor fit to the ${count} measurements of ${name} (Anderson–Darling test, p < 0.01). ${mend}`;
}

/** An input that is drawn from a distribution fitted to its measurements. */
export function fittedInput(
  name: string,
  family: FamilyName,
  sample: FittedSample,
  traits: Traits,
  scope: Scope,
): Definition {
  refuseUnfit(family, sample);
  const warning = fitWarning(name, family, sample);
  if (warning) scope.log.warn(warning);
  const uncut = family === "normal" ? { min: -Infinity, max: Infinity } : {};
  const constants = { ...constantsOf(family, fitDistribution(family, sample)), ...uncut };
  const args = Object.entries(constants).map(([key, value]) =>
    scope.slotOf(numberTerm(value, key === "shape" ? PURE : traits)),
  );
  const { measurements: fittedTo, censored } = sample;
  return { kind: "uncertain", distribution: family, args, fittedTo, ...(censored && { censored }) };
}
