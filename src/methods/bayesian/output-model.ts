import { evenHyperparameters, fitInSteps } from "../../numeric/regression/fit-gaussian-process.js";
import {
  condition,
  type GaussianProcess,
  type Hyperparameters,
  predictMean,
  type TrainingData,
} from "../../numeric/regression/gaussian-process.js";
import { misfitOf } from "../../numeric/regression/likelihood.js";
import type { Inputs } from "../../numeric/regression/matern.js";
import { type Role, warpsOf } from "./warps.js";

/** A process, with the values that it was fitted to on its own scale. */
export interface FittedOutput {
  process: GaussianProcess;
  outputs: Float64Array;
}

/** Most models are exact, but a solver's mesh or its rounded output can act as noise. */
const NUGGET_PRIOR = { median: 1e-8, spread: 5 };
/** The hyperparameters are tuned when the runs have grown by the first factor, and all scales tried at the second. */
const TUNE_GROWTH = 1.04;
const RETHINK_GROWTH = 1.25;

/** Models one output as the runs come in. It starts each fit from the last, which saves most of the work. */
export class OutputModel {
  private last?: { warp: string; hyperparameters: Hyperparameters };
  private tunedAt = 0;
  private rethoughtAt = 0;

  constructor(private readonly role: Role) {}

  /** `width` is that of the region that the inputs cover. `runCount` tells how much is new since the last fit. */
  *fit(inputs: Inputs, values: number[], width: number, runCount: number): Generator<void, FittedOutput> {
    const length = width * Math.sqrt(inputs.dimensions) * 0.3;
    const fresh = evenHyperparameters(inputs.dimensions, length, 1e-6);
    const warps = warpsOf(values, this.role);
    if (values.every((value) => value === values[0])) {
      // A plateau tells nothing of the variance. Any will do to steer the search away from the runs.
      const outputs = warps[0].values;
      return {
        outputs,
        process: condition({ ...inputs, outputs }, fresh, { held: { mean: outputs[0], variance: 1 } }),
      };
    }

    const { last } = this;
    const kept =
      runCount < RETHINK_GROWTH * this.rethoughtAt && warps.find(({ name }) => name === last?.warp);
    if (kept && last && runCount < TUNE_GROWTH * this.tunedAt)
      return {
        outputs: kept.values,
        process: condition({ ...inputs, outputs: kept.values }, last.hyperparameters),
      };

    const fits = [];
    for (const { name, values: outputs, logJacobian } of kept ? [kept] : warps) {
      const process = yield* fitInSteps(
        { ...inputs, outputs },
        {
          starts: [kept && last ? last.hyperparameters : fresh],
          maxIterations: kept ? 6 : 20,
          lengthPrior: { median: length, spread: 1 },
          nuggetPrior: NUGGET_PRIOR,
        },
      );
      fits.push({ name, outputs, process, misfit: misfitOf(process) - logJacobian });
    }
    const best = fits.reduce((a, b) => (b.misfit < a.misfit ? b : a));
    const { lengths, nugget } = best.process;
    this.last = { warp: best.name, hyperparameters: { lengths, nugget } };
    this.tunedAt = runCount;
    if (!kept) this.rethoughtAt = runCount;
    return best;
  }
}

/** Takes the prediction at a point that is yet to be run for its result: the kriging believer (Ginsbourger et al., 2010). */
export function krigingBeliever({ process, outputs }: FittedOutput, point: number[]): FittedOutput {
  const data: TrainingData = {
    dimensions: process.dimensions,
    isUnordered: process.isUnordered,
    points: Float64Array.from([...process.points, ...point]),
    outputs: Float64Array.of(...outputs, predictMean(process, point)),
  };
  return { outputs: data.outputs, process: condition(data, process, { held: process }) };
}
