// A fit with its scatter, and the weighted linear least squares that stand for it nearby. Intervals and tests read those.
import { risingRoot } from "../../numeric/calculus/rising-root.js";
import { GrowingQr } from "../../numeric/linalg/growing-qr.js";
import { padded } from "../../numeric/linalg/least-squares.js";
import { logNormalCdf, normalHazardBelow } from "../../numeric/probability/normal.js";
import { addInto, dot, sumOf } from "../../numeric/sums.js";
import { clamp } from "./constants.js";
import type { FitData, FitVector } from "./fit-data.js";
import { type Jacobian, jacobianAt } from "./jacobian.js";
import { levenbergMarquardt, type Stopping } from "./levenberg-marquardt.js";
import {
  agreeingSign,
  type Errors,
  type Iterate,
  likelihoodMisfit,
  plainMisfit,
  tryPoints,
} from "./misfit.js";

export interface Fit {
  errors: Errors;
  /** With the residuals of `plainMisfit`. */
  plain: Iterate;
}

export interface LinearFit extends Fit, Pick<Jacobian, "columns" | "resolution"> {
  /** Like the columns, each times the root of its weight. */
  residuals: Float64Array;
  /** What each observation tells: 1 if it is exact, less if it is censored, and 0 if it is left out. */
  weights: Float64Array;
}

const MOST_ROUNDS = 30;
const SETTLED = 1e-4;

/** The residuals of the exact observations that count, and of the censored ones how far each agrees with its bound. */
function sorted(
  { observations }: FitData,
  { errors, plain }: Fit,
): { exact: number[]; agreements: number[] } {
  const found = { exact: [] as number[], agreements: [] as number[] };
  for (const [index, residual] of plain.residuals.entries()) {
    if (Number.isNaN(residual) || errors.outliers.includes(index)) continue;
    const sign = agreeingSign(errors.residual, observations[index]);
    if (sign === 0) found.exact.push(residual);
    else found.agreements.push(sign * residual);
  }
  return found;
}

/** The root of the likelihood's equation for σ, with a degree of freedom less for each constant. 0 if there is none. */
function spreadOf(data: FitData, fit: Fit): number {
  const { exact, agreements } = sorted(data, fit);
  const freedom = exact.length - data.constants.length;
  const squares = dot(exact, exact);
  if (freedom <= 0 || squares === 0) return 0;
  if (agreements.length === 0) return Math.sqrt(squares / freedom);
  const excess = (logSpread: number): number => {
    const spread = Math.exp(logSpread);
    const ofCensored = agreements.map((each) => (each / spread) * normalHazardBelow(each / spread));
    return freedom + sumOf(ofCensored) - squares / spread ** 2;
  };
  return Math.exp(risingRoot(excess, Math.log(squares / freedom) / 2, 2 * freedom));
}

/** Fits from a point nearby, or without `stopping` stays there. With censored readings, the constants and the spread take turns until both stay. */
export async function refit(
  data: FitData,
  errors: Errors,
  start: FitVector,
  stopping?: Stopping,
): Promise<Fit> {
  let [point, spread] = [start, errors.spread];
  for (let round = 0; ; round++) {
    const misfit = likelihoodMisfit(data, { ...errors, spread });
    if (stopping) point = (await levenbergMarquardt(misfit, point, stopping)).end.point;
    const [plain] = await tryPoints(plainMisfit(data, errors.residual), [point]);
    const next = spreadOf(data, { errors, plain });
    const isSettled = !data.isCensored || !stopping || Math.abs(next - spread) <= SETTLED * next;
    if (isSettled || round === MOST_ROUNDS) return { errors: { ...errors, spread: next }, plain };
    spread = next;
  }
}

/** Of the measured values themselves, so that relative and absolute errors can be compared by it. */
export function logLikelihood(data: FitData, fit: Fit): number {
  const { residual, spread, outliers } = fit.errors;
  const terms = data.observations.map((each, index) => {
    const standard = fit.plain.residuals[index] / spread;
    if (Number.isNaN(standard) || outliers.includes(index)) return 0;
    if (each.side !== 0) return logNormalCdf(agreeingSign(residual, each) * standard);
    return (
      -(standard ** 2) / 2 -
      Math.log(spread * (residual === "relative" ? Math.abs(each.measured) : each.unit))
    );
  });
  return sumOf(terms);
}

export async function linearised(data: FitData, fit: Fit): Promise<LinearFit> {
  const { errors, plain } = fit;
  const misfit = plainMisfit(data, errors.residual);
  const { reaches } = await jacobianAt(misfit, plain);
  const slopes = await jacobianAt(misfit, plain, reaches);
  const weights = plain.residuals.map((residual, index) =>
    Number(!Number.isNaN(residual) && !errors.outliers.includes(index)),
  );
  const residuals = plain.residuals.map((residual, index) => (weights[index] > 0 ? residual : 0));
  for (const [index, each] of data.observations.entries()) {
    const sign = agreeingSign(errors.residual, each);
    if (sign === 0 || weights[index] === 0) continue;
    // The slope and the curvature of its log-likelihood.
    const agreement = (sign * residuals[index]) / errors.spread;
    const hazard = normalHazardBelow(agreement);
    weights[index] = Math.min(1, hazard * (hazard + agreement)) || 0;
    residuals[index] = weights[index] > 0 ? (-sign * errors.spread * hazard) / Math.sqrt(weights[index]) : 0;
  }
  const columns = slopes.columns.map((column) =>
    column.map((slope, index) => slope * Math.sqrt(weights[index])),
  );
  return { ...fit, columns, resolution: slopes.resolution, residuals, weights };
}

/**
 * A censored reading lets the likelihood run away from its bound, which biases a fit to few readings. This takes one step
 * towards the maximum with Firth's (1993) penalty, half the logarithm of the information's determinant.
 */
export async function withLessBias(data: FitData, fit: LinearFit): Promise<LinearFit> {
  const { errors, plain, columns, weights } = fit;
  const qr = new GrowingQr();
  if (!data.isCensored || errors.spread === 0 || !columns.every((column) => qr.add(column, 1e-10)))
    return fit;
  const pulls = weights.map((weight, index) => {
    const sign = agreeingSign(errors.residual, data.observations[index]);
    if (sign === 0 || weight === 0) return 0;
    const agreement = (sign * plain.residuals[index]) / errors.spread;
    const hazard = normalHazardBelow(agreement);
    const logSlope = (hazard * (1 - weight)) / weight - hazard - agreement;
    return (sign * errors.spread * qr.leverageOf(index) * logSlope) / (2 * Math.sqrt(weight));
  });
  const { coefficients } = qr.solve(pulls);
  const point = data.constants.map((each, index) => clamp(each, plain.point[index] + coefficients[index]));
  const moved = await refit(data, errors, point);
  return moved.plain.missing === plain.missing ? linearised(data, moved) : fit;
}

/**
 * The columns whose products are the information on the constants. Under censoring some of it goes to find σ. In Olsen's
 * (1978) parameters, 1/σ has the weighted residuals for its column, with one more row; so that column is projected out.
 */
export function informationColumns(data: FitData, fit: LinearFit): Jacobian["columns"] {
  const { exact, agreements } = sorted(data, fit);
  if (agreements.length === 0 || fit.errors.spread === 0) return fit.columns;
  const weighted = fit.plain.residuals.map(
    (residual, index) => (residual || 0) * Math.sqrt(fit.weights[index]),
  );
  const ofSpread = padded(weighted, weighted.length + 1);
  ofSpread[weighted.length] = fit.errors.spread * Math.sqrt(exact.length);
  return fit.columns.map((column) => {
    const longer = padded(column, ofSpread.length);
    addInto(longer, ofSpread, -dot(longer, ofSpread) / dot(ofSpread, ofSpread));
    return longer;
  });
}
