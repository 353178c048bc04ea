import { cholesky } from "../../numeric/linalg/cholesky.js";
import type { Correlation, Slot } from "../../problem/problem.js";
import { quoted, Refusal } from "../mistakes.js";
import type { StudySpec } from "../schema.js";
import type { Scope } from "../scope.js";

interface Pair {
  slots: Slot[];
  rank: number;
}

function readPairs(spec: StudySpec, fixedNames: Set<string>, scope: Scope): Pair[] {
  const seen = new Set<string>();
  const readPair = (between: string[], rank: number): Pair => {
    const slots = between.map((name) => {
      scope.prepare(name);
      const slot = scope.places.get(name) ?? scope.slotOf(scope.build(name));
      if (scope.quantities[slot].definition.kind === "uncertain") return slot;
      throw new Refusal(
        `${quoted(name)} is not an uncertain input`,
        "Only names under uncertain can be correlated.",
      );
    });
    if (slots[0] === slots[1]) throw new Refusal(`${quoted(between[0])} is correlated with itself`);
    const key = between.toSorted().join(" and ");
    if (seen.has(key))
      throw new Refusal(`the correlation of ${key} is given twice`, "Remove one of the two.");
    seen.add(key);
    return { slots, rank };
  };
  return spec.correlations.flatMap((entry, index) => {
    if (!entry || entry.between.some((name) => fixedNames.has(name))) return [];
    return scope.log.attemptAt(["correlations", index], () => readPair(entry.between, entry.rank)) ?? [];
  });
}

/** The indexes of some inputs whose correlations are impossible together, and possible without any one of them. */
function smallestConflict(matrix: number[][]): number[] {
  let kept = [...matrix.keys()];
  for (const index of matrix.keys()) {
    const others = kept.filter((other) => other !== index);
    const part = others.map((row) => others.map((column) => matrix[row][column]));
    if (!cholesky(part)) kept = others;
  }
  return kept;
}

/** A Gaussian copula. `fixedNames` were uncertain until `--set` fixed them, and their correlations lapse. */
export function buildCorrelation(
  spec: StudySpec,
  fixedNames: Set<string>,
  scope: Scope,
): Correlation | undefined {
  const pairs = readPairs(spec, fixedNames, scope).filter((pair) => pair.rank !== 0);
  if (pairs.length === 0) return undefined;
  const slots = [...new Set(pairs.flatMap((pair) => pair.slots))];
  const matrix = slots.map((row) => slots.map((column) => Number(row === column)));
  for (const pair of pairs) {
    const [a, b] = pair.slots.map((slot) => slots.indexOf(slot));
    // Pearson (1907): the correlation of normal scores that gives this rank correlation.
    matrix[a][b] = 2 * Math.sin((Math.PI * pair.rank) / 6);
    matrix[b][a] = matrix[a][b];
  }
  const factor = cholesky(matrix);
  if (factor) return { slots, factor };
  const names = smallestConflict(matrix)
    .map((index) => scope.quantities[slots[index]].name)
    .join(", ");
  const mend = "Weaken them, or state the ones left out: a pair that is not listed has a correlation of 0.";
  scope.log.add(["correlations"], `the correlations between ${names} are impossible together`, mend);
  return undefined;
}
