import { sobolSampler } from "../../numeric/sampling/sobol-sequence.js";
import { drawColumns } from "../../numeric/sampling/unit-sampler.js";
import { type Constant, coordinateAt } from "./constants.js";
import type { FitData, FitVector } from "./fit-data.js";
import { type LocalFit, levenbergMarquardt } from "./levenberg-marquardt.js";
import { compareIterates, type Iterate, type Misfit, ratioMisfit, type Screened } from "./misfit.js";

/** Points that are tried once each, for every start and constant, to find where to start. */
const SCREENED = 16;
/** Where none of them predicts every measurement, this many times as many are tried. */
const SECOND_SCREENING = 8;
const WARM_UP = { iterations: 30, tolerance: 1e-4 };
export const SEARCH = { iterations: 100, tolerance: 1e-8 };
export const POLISH = { iterations: 1000, tolerance: 1e-14 };

/** A generous guess at the points that a fit tries, for the progress bar. */
export function expectedPoints(constantCount: number, starts: number): number {
  return starts * (SCREENED * constantCount + 60 * (2 * constantCount + 2));
}

function spreadPoints(constants: Constant[], seed: number, first: number, count: number): FitVector[] {
  const sampler = sobolSampler(`${seed}/calibrate`, constants.length);
  const positions = drawColumns(sampler, constants.length, count, first);
  // Each stretch of the sequence is even by itself; every other point of it would not be.
  return Array.from({ length: count }, (_, row) =>
    constants.map((constant, index) => coordinateAt(constant, positions[index][row], row >= count / 2)),
  );
}

/** For each misfit, the points in the order of how well they fit by it. */
async function screen(data: FitData, misfits: Misfit[], starts: number): Promise<FitVector[][]> {
  const count = SCREENED * starts * data.constants.length;
  const judge = (first: number, many: number): Promise<Screened[][]> =>
    data.predict(spreadPoints(data.constants, data.engine.problem.seed, first, many), (predictions, point) =>
      misfits.map((misfit) => {
        const { missing, cost } = misfit.iterateOf(predictions, point);
        return { point, missing, cost };
      }),
    );
  let judged = await judge(0, count);
  if (judged.every(([{ missing }]) => missing > 0))
    judged = judged.concat(await judge(count, SECOND_SCREENING * count));
  return misfits.map((_, index) =>
    judged
      .map((verdicts) => verdicts[index])
      .sort(compareIterates)
      .map(({ point }) => point),
  );
}

/** Whether `iterate` fits as well as `best`, but for a `share` of the cost and a `floor` under the residuals. */
export function fitsAsWell(iterate: Iterate, best: Iterate, share: number, floor: number): boolean {
  return iterate.missing === best.missing && iterate.cost <= (1 + share) * best.cost + floor ** 2;
}

/** An end counts as nearer to the start below this share of another's distance. */
const NEARER = 0.99;

/** Of the ends that fit as well as `best`, as where two terms can swap their constants, the nearest to the start. */
async function nearestTwin(misfit: Misfit, best: LocalFit, others: LocalFit[]): Promise<LocalFit> {
  const { constants } = misfit.data;
  const distanceOf = ({ end }: LocalFit): number =>
    Math.hypot(...constants.map(({ start, low, high }, index) => (end.point[index] - start) / (high - low)));
  const candidates = others
    .filter((other) => distanceOf(other) < NEARER * distanceOf(best))
    .filter(({ end }) => fitsAsWell(end, best.end, 1e-3, 1e-6 * misfit.size))
    .sort((a, b) => distanceOf(a) - distanceOf(b));
  for (const { end } of candidates) {
    const twin = await levenbergMarquardt(misfit, end.point, POLISH);
    const isEqual = fitsAsWell(twin.end, best.end, 1e-8, 1e-12 * misfit.size);
    if (isEqual && distanceOf(twin) < NEARER * distanceOf(best)) return twin;
  }
  return best;
}

/** Fits from the study's own start and from the best of many spread points. Gives every end, the best first. */
export async function fitFromStarts(
  stated: Misfit,
  starts: number,
  onGain: (iterate: Iterate) => void,
): Promise<LocalFit[]> {
  const { data } = stated;
  const byRatio = ratioMisfit(data);
  const nominal = data.constants.map(({ start }) => start);
  const ends = [await levenbergMarquardt(stated, nominal, SEARCH, onGain)];
  if (starts > 1 || ends[0].end.missing > 0) {
    const [bestStated, bestByRatio] = await screen(data, [stated, byRatio], starts);
    for (let index = 0; index < Math.max(1, starts - 1); index++) {
      const rank = Math.floor(index / 2);
      const start =
        index % 2 === 0
          ? (await levenbergMarquardt(byRatio, bestByRatio[rank], WARM_UP)).end.point
          : bestStated[rank];
      ends.push(await levenbergMarquardt(stated, start, SEARCH, onGain));
    }
  }
  const [best, ...others] = ends.sort((a, b) => compareIterates(a.end, b.end));
  const polished = await levenbergMarquardt(stated, best.end.point, POLISH, onGain);
  const chosen = await nearestTwin(stated, polished, others);
  return chosen === polished ? [polished, ...others] : [chosen, polished, ...others];
}
