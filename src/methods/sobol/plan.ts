import type { Basis, Polynomial } from "../../numeric/polynomials/expansion.js";
import { momentsOf, varies } from "../../numeric/statistics/moments.js";
import { concatenate, difference, dot, shifted } from "../../numeric/sums.js";
import type { Problem } from "../../problem/problem.js";
import { hasTails } from "../sampling/input-ranges.js";
import { basisAt, type Family } from "./families.js";
import { matchingPursuit } from "./fit-polynomial.js";
import { type Groups, halfOf, type SobolDesign, type SobolPlan } from "./tally.js";

/** Fewer groups than this support no polynomial. */
const LEAST_GROUPS = 32;
/** Beyond this the points alone are precise enough, and a polynomial would take longer than a built-in model. */
const MOST_GROUPS = 2 ** 17;

/** Twice the input's total variance, as these groups show it. It keeps noise from passing for a weak input's effect. */
function ceilingOf(parts: Groups[], output: number, input: number): number {
  const changes = concatenate(
    parts.map(({ outputs }) => difference(outputs[output].aWithB[input], outputs[output].a)),
  );
  return dot(changes, changes) / changes.length;
}

function valuesOf(parts: Groups[], output: number): Float64Array {
  return concatenate(parts.flatMap(({ outputs }) => [outputs[output].a, outputs[output].b]));
}

function basisOf(parts: Groups[], families: Family[]): Basis {
  const probabilities = families.map((_, input) =>
    concatenate(parts.flatMap(({ a, b }) => [a[input], b[input]])),
  );
  return basisAt(families, probabilities);
}

/** Each half of the slices gets a polynomial fitted to the other half, so that it knows nothing of their errors. */
export function planSums(
  problem: Problem,
  { inputs, outputs }: SobolDesign,
  head: Groups[],
  total: number,
): SobolPlan {
  const families = inputs.map((slot): Family => (hasTails(problem, slot) ? "hermite" : "legendre"));
  const groupCount = head.reduce((sum, groups) => sum + groups.count, 0);
  // A polynomial's indices hold for the whole space, and the complete groups may cover only a part.
  const isComplete = head.every((groups) => groups.a[0].length === groups.count);
  const canFit = isComplete && groupCount >= LEAST_GROUPS && total <= MOST_GROUPS;
  const otherHalves = (canFit ? [0, 1] : []).map((half) => {
    const parts = head.filter(({ slice }) => halfOf(slice) !== half);
    return { parts, basis: basisOf(parts, families) };
  });
  return {
    families,
    outputs: outputs.map((_, output) => {
      const moments = momentsOf(valuesOf(head, output));
      const origin = moments.finiteMean;
      if (!varies(moments) || moments.infiniteCount > 0) return { origin, controls: [] };
      const controls = otherHalves.map(({ parts, basis }): Polynomial => {
        const ceilings = inputs.map((_, input) => ceilingOf(parts, output, input));
        const values = shifted(valuesOf(parts, output), origin);
        return matchingPursuit({ families, basis, values, ceilings });
      });
      return { origin, controls };
    }),
  };
}
