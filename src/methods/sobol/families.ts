import type { Basis } from "../../numeric/polynomials/expansion.js";
import { fastNormalQuantile } from "../../numeric/probability/normal.js";

/** Legendre polynomials of an input's probability suit a bounded input; Hermite ones of its normal score, a tailed one. */
export type Family = "legendre" | "hermite";

/** Both families obey x·pₙ = bₙ₊₁·pₙ₊₁ + bₙ·pₙ₋₁. This is bₙ. */
function recurrenceWeight(family: Family, degree: number): number {
  if (degree === 0) return 0;
  return family === "hermite" ? Math.sqrt(degree) : degree / Math.sqrt(4 * degree * degree - 1);
}

function firstDegree(family: Family, probabilities: Float64Array): Float64Array {
  const column = new Float64Array(probabilities.length);
  if (family === "hermite")
    for (let row = 0; row < column.length; row++) column[row] = fastNormalQuantile(probabilities[row]);
  else
    for (let row = 0; row < column.length; row++) column[row] = Math.sqrt(3) * (2 * probabilities[row] - 1);
  return column;
}

function nextDegree(family: Family, lower: Float64Array[]): Float64Array {
  const degree = lower.length;
  const [first, last, beforeLast] = [lower[1], lower[degree - 1], lower[degree - 2]];
  const rise = recurrenceWeight(family, 1) / recurrenceWeight(family, degree);
  const fall = recurrenceWeight(family, degree - 1) / recurrenceWeight(family, degree);
  const column = new Float64Array(first.length);
  for (let row = 0; row < column.length; row++)
    column[row] = rise * first[row] * last[row] - fall * beforeLast[row];
  return column;
}

/** `probabilities` has a column for each input. A factor is computed when it is first asked for. */
export function basisAt(families: Family[], probabilities: Float64Array[]): Basis {
  const ones = new Float64Array(probabilities[0].length).fill(1);
  const known: Float64Array[][] = [];
  return ({ input, degree }) => {
    known[input] ??= [ones, firstDegree(families[input], probabilities[input])];
    while (known[input].length <= degree) known[input].push(nextDegree(families[input], known[input]));
    return known[input][degree];
  };
}
