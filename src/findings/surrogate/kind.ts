import type { FindingKind } from "../kind.js";
import type { ScatterSections } from "../scatter/kind.js";
import { showStatistics } from "../scatter/kind.js";
import { byName, type Figure, figureOf } from "../show/figures.js";
import type { SurrogateFinding, SurrogateFit } from "./finding.js";
import { expectedError, surrogatePassages } from "./words.js";

export interface SurrogateSections extends Pick<ScatterSections, "statistics"> {
  /**
   * By output. `error` is the root mean square error to expect away from the runs, over the output's sd.
   * `seen` is the share of each input's distribution that a polynomial's runs span.
   */
  surrogate?: Record<string, { rows: number; error: Figure; seen?: number }>;
}

export const surrogateKind: FindingKind<SurrogateFinding, SurrogateSections> = {
  sections({ fits }, { problem }) {
    // A polynomial of a table's output gives it two fits, of which the worse stands.
    const isWorst = (fit: SurrogateFit): boolean =>
      !fits.some((other) => other.slot === fit.slot && expectedError(other) > expectedError(fit));
    const surrogate = byName(problem, fits.filter(isWorst), (fit) => ({
      rows: fit.rows,
      error: figureOf(expectedError(fit)),
      ...(fit.polynomial?.seen && { seen: fit.polynomial.seen }),
    }));
    // A polynomial is not to be trusted in the tails, so it gives no quantiles.
    const moments = fits.flatMap(({ slot, polynomial }) =>
      polynomial ? { slot, ...polynomial, quantiles: [] } : [],
    );
    return { ...(moments.length > 0 && { statistics: byName(problem, moments, showStatistics) }), surrogate };
  },
  sheetBlocks({ surrogate = {} }) {
    const rows = Object.entries(surrogate).map(([name, { rows, error }]) => [name, rows, error]);
    return [{ headers: ["Surrogate", "rows", "cross-validated error / sd"], rows }];
  },
  passages: surrogatePassages,
  namedSlots: ({ fits }) => fits.map(({ slot }) => slot),
};
