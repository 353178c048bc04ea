// From the best of the starts to the fit that is reported: its kind of residual, its outliers, and whether it holds.
import type { Slot } from "../../problem/problem.js";
import type { FitData } from "./fit-data.js";
import { POLISH, SEARCH } from "./fit-starts.js";
import { type Fit, type LinearFit, linearised, logLikelihood, refit } from "./linear-fit.js";
import { lackOfFit, worstOutlier } from "./residual-tests.js";

export interface Review {
  whole: LinearFit;
  /** Without the outliers; `whole` itself if there are none. */
  clean: LinearFit;
  /** The input that the residuals follow. */
  trendWith?: Slot;
}

const MOST_OUTLIERS = 10;
const MOST_OUTLYING_SHARE = 0.2;
/** In log-likelihood: twenty times as likely. */
const CLEARLY_LIKELIER = 3;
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

/** The logarithms of readings whose error is a fixed amount would be biased. Undefined unless the data clearly show that. */
async function asAbsolute(data: FitData, { errors, plain }: Fit): Promise<Fit | undefined> {
  if (errors.spread < EXACT) return undefined;
  const start = { ...errors, residual: "absolute", spread: 0 } as const;
  const trial = await refit(data, start, plain.point, SEARCH);
  const gain = logLikelihood(data, trial) - logLikelihood(data, { errors, plain });
  if (!(gain > CLEARLY_LIKELIER) || trial.plain.missing !== plain.missing) return undefined;
  return refit(data, { ...trial.errors, outliers: [] }, trial.plain.point, POLISH);
}

/** `mayBeAbsolute` where the study leaves the kind of residual open. */
export async function reviewed(data: FitData, first: Fit, mayBeAbsolute: boolean): Promise<Review> {
  const asStated = await withOutliersApart(data, first);
  const absolute = mayBeAbsolute ? await asAbsolute(data, asStated.clean) : undefined;
  const { whole, clean } = absolute ? await withOutliersApart(data, absolute) : asStated;
  const trendWith = await lackOfFit(data, clean);
  // Against a model that does not fit, no reading is an outlier.
  return trendWith === undefined ? { whole, clean } : { whole, clean: whole, trendWith };
}
