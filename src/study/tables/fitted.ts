import {
  constantsOf,
  FAMILIES,
  FAMILY_NAMES,
  type FamilyName,
  fitDistribution,
  testFit,
} from "../../numeric/probability/fit-distribution.js";
import type { Definition } from "../../problem/problem.js";
import { numberTerm, PURE, type Traits } from "../expressions/term.js";
import { Refusal } from "../mistakes.js";
import type { Scope } from "../scope.js";

const FEWEST = 3;
/** With fewer measurements, the test passes almost any distribution. */
const FEWEST_FOR_TEST = 10;

function canFit(family: FamilyName, sorted: number[]): boolean {
  return sorted[0] > 0 || !FAMILIES[family].isLog;
}

function refuseUnfit(family: FamilyName, sorted: number[]): void {
  const plain = "Remove fit to draw the measured values themselves.";
  if (sorted.length < FEWEST)
    throw new Refusal(`a fit needs at least ${FEWEST} measurements, and there are ${sorted.length}`, plain);
  if (sorted[0] === sorted[sorted.length - 1])
    throw new Refusal("all the measurements are equal, so they have no spread to fit", plain);
  if (!canFit(family, sorted)) {
    const count = sorted.filter((value) => value <= 0).length;
    throw new Refusal(
      `a ${family} distribution has only values above 0, and ${count} of the measurements ${count === 1 ? "is" : "are"} not`,
      "Use fit: normal, or correct the column.",
    );
  }
}

function fitWarning(name: string, family: FamilyName, sorted: number[]): string | undefined {
  const count = sorted.length;
  if (!testFit(family, sorted).isPoor) {
    const doubt = `${name} is fitted to only ${count} measurements, too few to show that they are ${family}.`;
    return count < FEWEST_FOR_TEST ? doubt : undefined;
  }
  const better = FAMILY_NAMES.find((other) => canFit(other, sorted) && !testFit(other, sorted).isPoor);
  const mend = better ? `Try fit: ${better}.` : "Look for outliers or mixed lots, or remove fit.";
  return `A ${family} distribution is a poor fit to the ${count} measurements of ${name} (Anderson–Darling test, p < 0.01). ${mend}`;
}

/** An input that is drawn from a distribution fitted to its measurements, which are in ascending order. */
export function fittedInput(
  name: string,
  family: FamilyName,
  sorted: number[],
  traits: Traits,
  scope: Scope,
): Definition {
  refuseUnfit(family, sorted);
  const warning = fitWarning(name, family, sorted);
  if (warning) scope.log.warn(warning);
  const uncut = family === "normal" ? { min: -Infinity, max: Infinity } : {};
  const constants = { ...constantsOf(family, fitDistribution(family, sorted)), ...uncut };
  const args = Object.entries(constants).map(([key, value]) =>
    scope.slotOf(numberTerm(value, key === "shape" ? PURE : traits)),
  );
  return { kind: "uncertain", distribution: family, args, fittedTo: sorted };
}
