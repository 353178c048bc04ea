import { asDifference } from "../../numeric/unit-scale.js";
import type { Problem } from "../../problem/problem.js";
import type { FindingKind } from "../kind.js";
import type { ScatterSections } from "../scatter/kind.js";
import { byName, type Figure, figureOf, withoutGaps } from "../show/figures.js";
import type { SurrogateFinding, SurrogateFit } from "./finding.js";
import { surrogatePassages } from "./words.js";

export interface SurrogateSections extends Pick<ScatterSections, "statistics"> {
  /** By output. `error` is the cross-validated root mean square error, over the output's sd. */
  surrogate?: Record<string, { rows: number; error: Figure }>;
}

/** A polynomial is not to be trusted in the tails, so it gives no quantiles. */
function statisticsOf(fits: SurrogateFit[], problem: Problem): SurrogateSections["statistics"] {
  const moments = fits.flatMap(({ slot, polynomial }) => (polynomial ? { slot, ...polynomial } : []));
  if (moments.length === 0) return undefined;
  return byName(problem, moments, ({ mean, sd, min, max }, unit) => ({
    mean: figureOf(mean, unit),
    sd: figureOf(sd, asDifference(unit)),
    min: figureOf(min, unit),
    max: figureOf(max, unit),
    quantiles: {},
  }));
}

export const surrogateKind: FindingKind<SurrogateFinding, SurrogateSections> = {
  sections({ fits }, { problem }) {
    // A polynomial of a table's output gives it two fits, of which the worse stands.
    const isWorst = (fit: SurrogateFit): boolean =>
      !fits.some((other) => other.slot === fit.slot && other.error > fit.error);
    const surrogate = byName(problem, fits.filter(isWorst), ({ rows, error }) => ({
      rows,
      error: figureOf(error),
    }));
    return withoutGaps({ statistics: statisticsOf(fits, problem), surrogate });
  },
  tables: () => ({}),
  sheetBlocks({ surrogate = {} }) {
    const rows = Object.entries(surrogate).map(([name, { rows, error }]) => [name, rows, error]);
    return [{ headers: ["Surrogate", "rows", "cross-validated error / sd"], rows }];
  },
  passages: surrogatePassages,
  evidence: ({ doubts = [] }) => ({ checks: [], doubts }),
  namedSlots: ({ fits }) => fits.map(({ slot }) => slot),
};
