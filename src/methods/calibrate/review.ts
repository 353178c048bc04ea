// From the best of the starts to the fit that is reported: its kind of residual, its outliers, and whether it holds.
import type { Slot } from "../../problem/problem.js";
import type { FitData } from "./fit-data.js";
import { POLISH, SEARCH } from "./fit-starts.js";
import { type Fit, type LinearFit, linearised, logLikelihood, refit, withLessBias } from "./linear-fit.js";
import { lackOfFit, worstOutlier } from "./residual-tests.js";

export interface Review {
  whole: LinearFit;
  /** Without the outliers; `whole` itself if there are none. */
  clean: LinearFit;
  /** With absolute residuals, where those are about as likely. */
  rival?: LinearFit;
  /** The input that the residuals follow. */
  trendWith?: Slot;
}

const MOST_OUTLIERS = 10;
const MOST_OUTLYING_SHARE = 0.2;
/** In log-likelihood: twenty times as likely, and over a third as likely. */
const CLEARLY_LIKELIER = 3;
const ABOUT_AS_LIKELY = -1;
/** Residuals as small as this tell nothing of their kind. */
const EXACT = 1e-6;

async function withOutliersApart(data: FitData, fit: Fit): Promise<Review> {
  const whole = await linearised(data, fit);
  let clean = whole;
  const most = Math.min(MOST_OUTLIERS, Math.floor(MOST_OUTLYING_SHARE * data.observations.length));
  for (let left = most; left > 0; left--) {
    const outlier = await worstOutlier(data, clean, left);
    if (outlier === undefined) break;
    const errors = { ...clean.errors, outliers: [...clean.errors.outliers, outlier] };
    clean = await linearised(data, await refit(data, errors, clean.plain.point, POLISH));
  }
  return { whole, clean };
}

/** The logarithms of readings whose error is a fixed amount would be biased, so the data decide the kind of residual. */
async function withLikelierKind(data: FitData, relative: Review): Promise<Review> {
  const { errors, plain } = relative.clean;
  if (errors.spread < EXACT) return relative;
  const trial = await refit(data, { ...errors, residual: "absolute", spread: 0 }, plain.point, SEARCH);
  const gain = logLikelihood(data, trial) - logLikelihood(data, relative.clean);
  if (!(gain > ABOUT_AS_LIKELY) || trial.plain.missing !== plain.missing) return relative;
  if (gain <= CLEARLY_LIKELIER) return { ...relative, rival: await linearised(data, trial) };
  const ofAll = await refit(data, { ...trial.errors, outliers: [] }, trial.plain.point, POLISH);
  return withOutliersApart(data, ofAll);
}

/** `mayBeAbsolute` where the study leaves the kind of residual open. */
export async function reviewed(data: FitData, first: Fit, mayBeAbsolute: boolean): Promise<Review> {
  const asStated = await withOutliersApart(data, first);
  const review = mayBeAbsolute ? await withLikelierKind(data, asStated) : asStated;
  const trendWith = await lackOfFit(data, review.clean);
  const whole = await withLessBias(data, review.whole);
  // Against a model that does not fit, no reading is an outlier.
  if (trendWith !== undefined) return { whole, clean: whole, trendWith };
  return {
    ...review,
    whole,
    clean: review.clean === review.whole ? whole : await withLessBias(data, review.clean),
  };
}
