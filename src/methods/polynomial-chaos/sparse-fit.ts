// A sparse polynomial chaos expansion by forward selection, cut where the leave-one-out error is least
// (Blatman and Sudret, 2011, with orthogonal least squares in place of least angle regression).

import { GrowingFit, LEAST_NEW_SHARE } from "../../numeric/linalg/growing-fit.js";
import { type Factor, keyOf, type Polynomial, productOf } from "../../numeric/polynomials/expansion.js";
import { dot } from "../../numeric/sums.js";
import { costOf, firstCandidates, neighboursOf } from "./candidates.js";
import type { InputBasis } from "./input-bases.js";

const MOST_TERMS = 150;
const MOST_TERMS_PER_RUN = 0.7;
/** Bounds on the candidates, and on the numbers that they hold. */
const MOST_CANDIDATES = 3000;
const MOST_CELLS = 1e7;
/** The selection ends after this many terms that bring nothing. */
const PATIENCE = 10;
/** Each later round starts from the terms that have proved their worth, and so has room for others. */
const ROUNDS = 3;
/** Of values with a variance of 1: a smaller mean square error is not worth another term. */
const NEGLIGIBLE = 1e-20;

export interface SparseFit extends Polynomial {
  /** The logarithm of its estimated mean square error, with an allowance for the choice of its terms. */
  score: number;
  /** The mean square of what it leaves unexplained at the runs. */
  unexplained: number;
}

interface Candidate {
  factors: Factor[];
  cost: number;
  column: Float64Array;
  /** Of the column, and of its part that the chosen terms do not span. */
  square: number;
  newSquare: number;
  /** Its product with the residual. */
  overlap: number;
}

function columnOfTerm(factors: Factor[], bases: InputBasis[]): Float64Array {
  return productOf(factors.map(({ input, degree }) => bases[input].columns[degree]));
}

/** One pass of forward selection. */
class ForwardSelection {
  readonly chosen: Factor[][] = [];
  private readonly fit: GrowingFit;
  private readonly candidates = new Set<Candidate>();
  private readonly offered = new Set<string>();
  private readonly count: number;

  constructor(
    private readonly bases: InputBasis[],
    values: Float64Array,
    start: Factor[][],
  ) {
    this.count = values.length;
    this.fit = new GrowingFit(values);
    this.fit.add(new Float64Array(this.count).fill(1));
    for (const factors of start) {
      this.offered.add(keyOf(factors));
      if (this.fit.add(columnOfTerm(factors, bases))) this.chosen.push(factors);
    }
    this.offer([...firstCandidates(bases), ...start.flatMap((factors) => neighboursOf(factors, bases))]);
  }

  private offer(terms: Factor[][]): void {
    const { bases, fit, candidates, offered } = this;
    const room = Math.max(2 * bases.length, Math.min(MOST_CANDIDATES, MOST_CELLS / this.count));
    for (const factors of terms) {
      if (candidates.size >= room) return;
      const key = keyOf(factors);
      if (offered.has(key)) continue;
      offered.add(key);
      const column = columnOfTerm(factors, bases);
      const square = dot(column, column);
      const newSquare = fit.qr.basis.reduce((rest, each) => rest - dot(each, column) ** 2, square);
      const overlap = dot(column, fit.residual);
      candidates.add({ factors, cost: costOf(factors, bases), column, square, newSquare, overlap });
    }
  }

  /** The candidate that raises the log-likelihood most beyond its cost. */
  private bestCandidate(): Candidate | undefined {
    const { residual } = this.fit;
    const misfit = dot(residual, residual);
    const freedom = this.count - this.chosen.length - 1;
    let best: Candidate | undefined;
    let bestGain = -Infinity;
    for (const candidate of this.candidates) {
      const { overlap, newSquare, square, cost } = candidate;
      if (!(newSquare > LEAST_NEW_SHARE * square)) continue;
      const explained = Math.min(1 - 1e-12, overlap ** 2 / newSquare / misfit);
      const gain = (-freedom / 2) * Math.log1p(-explained) - cost;
      if (gain > bestGain) [best, bestGain] = [candidate, gain];
    }
    return best;
  }

  /** False where no candidate is left. */
  addTerm(): boolean {
    const best = this.bestCandidate();
    if (!best) return false;
    const { fit, candidates } = this;
    candidates.delete(best);
    if (!fit.add(best.column)) return true;
    this.chosen.push(best.factors);
    const direction = fit.qr.basis[fit.qr.basis.length - 1];
    const projection = best.overlap / Math.sqrt(best.newSquare);
    for (const candidate of candidates) {
      const share = dot(direction, candidate.column);
      candidate.newSquare -= share ** 2;
      candidate.overlap -= share * projection;
    }
    this.offer(neighboursOf(best.factors, this.bases));
    return true;
  }

  /** The fit as it stands. `worthy` are its terms without those that the later ones have made idle. */
  snapshot(): SparseFit & { worthy: Factor[][] } {
    const { fit, count, chosen, bases } = this;
    const [mean, ...coefficients] = fit.coefficients;
    const freedom = count - chosen.length - 1;
    const unexplained = dot(fit.residual, fit.residual) / freedom;
    // Chapelle, Vapnik and Bengio (2002). The trace also counts against a term whose variance lies where no run is.
    const trace = fit.inflations.reduce((sum, inflation) => sum + inflation, 0);
    const error = fit.leaveOneOutSquare() * (count / freedom) * (1 + trace);
    const costs = chosen.map((factors) => costOf(factors, bases));
    const allowance = costs.reduce((sum, cost) => sum + cost, 0) / count;
    const noise = Math.max(unexplained, NEGLIGIBLE);
    return {
      mean,
      terms: chosen.map((factors, index) => ({ factors, coefficient: coefficients[index] })),
      score: Math.log(Math.max(error, NEGLIGIBLE)) + allowance,
      unexplained,
      worthy: chosen.filter(
        (_, index) => coefficients[index] ** 2 / fit.inflations[index + 1] > 2 * (1 + costs[index]) * noise,
      ),
    };
  }
}

/** `values` have a variance of about 1. */
export function fitSparse(bases: InputBasis[], values: Float64Array): SparseFit {
  const mostTerms = Math.min(MOST_TERMS, MOST_TERMS_PER_RUN * values.length - 1);
  let selection = new ForwardSelection(bases, values, []);
  let best = selection.snapshot();
  for (let round = 1; ; round++) {
    const before = best;
    let latest = selection.snapshot();
    for (let idle = 0; idle <= PATIENCE; idle++) {
      if (latest.score < best.score) [best, idle] = [latest, 0];
      const isDone = selection.chosen.length + 1 > mostTerms || latest.unexplained < NEGLIGIBLE;
      if (isDone || !selection.addTerm()) break;
      latest = selection.snapshot();
    }
    if (round === ROUNDS || best === before || best.worthy.length === best.terms.length) return best;
    selection = new ForwardSelection(bases, values, best.worthy);
  }
}
