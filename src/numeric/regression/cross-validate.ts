import { indexesTo } from "../indexes.js";
import { gather } from "../sums.js";
import { type FitSettings, fitGaussianProcess } from "./fit-gaussian-process.js";
import {
  condition,
  type GaussianProcess,
  type Hyperparameters,
  leaveOneOutResiduals,
  type TrainingData,
} from "./gaussian-process.js";
import { pointAt } from "./matern.js";

/** The likelihood costs the cube of the rows, so it is climbed on some of them, and then a little on more. */
const FIRST_ROWS = 200;
const REFINING = { rows: 500, iterations: 8 };
/** With less, predictions would have rounding noise that a search takes for slopes. */
const LEAST_NUGGET = 1e-10;
/** With this few rows for each hyperparameter, those can adapt to single rows, and flatter the error. */
const FEW_ROWS_EACH = 15;
const FOLDS = 5;
/** An input has few levels if two neighbours are this far apart. Its length is then at least so many times that gap. */
const FEW_LEVELS = { gap: 0.15, lengths: 8 };

export interface ValidatedProcess {
  process: GaussianProcess;
  /** Each output minus its prediction from the rows outside its cluster. */
  residuals: Float64Array;
}

function someRows(data: TrainingData, rows: number[]): TrainingData {
  const points = Float64Array.from(rows.flatMap((row) => [...pointAt(data, row)]));
  return { ...data, points, outputs: gather(data.outputs, rows) };
}

function leadingRows(data: TrainingData, most: number): TrainingData {
  return someRows(data, indexesTo(Math.min(most, data.outputs.length)));
}

/** On a grid the likelihood may take an input's levels for unrelated, and the fit then swings wildly between them. */
function fitLengths(data: TrainingData, settings?: FitSettings): Hyperparameters {
  const leastLengths = indexesTo(data.dimensions).map((input) => {
    const levels = data.points.filter((_, index) => index % data.dimensions === input).sort();
    const gap = Math.max(...levels.slice(1).map((level, index) => level - levels[index]));
    return gap > FEW_LEVELS.gap ? FEW_LEVELS.lengths * gap : 0;
  });
  return fitGaussianProcess(data, { ...settings, leastLengths });
}

function conditionSmoothly(data: TrainingData, { lengths, nugget }: Hyperparameters): GaussianProcess {
  return condition(data, { lengths, nugget: Math.max(nugget, LEAST_NUGGET) });
}

/**
 * A process through the leading rows, from which `fitAndValidate` goes on. The rows must be in a random order.
 * Those of one cluster are left out together, since a row predicts its near twin however poor the fit is.
 */
export function firstFit(data: TrainingData, clusters: number[][]): ValidatedProcess {
  const leading = leadingRows(data, FIRST_ROWS);
  const process = conditionSmoothly(leading, fitLengths(leading));
  const leadingClusters = clusters.map((rows) => rows.filter((row) => row < FIRST_ROWS));
  return { process, residuals: leaveOneOutResiduals(process, leadingClusters) };
}

/** Each cluster's residuals, with hyperparameters that were found without its fifth of the clusters. */
function nestedResiduals(data: TrainingData, clusters: number[][]): Float64Array {
  const residuals = new Float64Array(data.outputs.length);
  for (const fold of indexesTo(Math.min(FOLDS, clusters.length))) {
    const own = clusters.filter((_, index) => index % FOLDS === fold);
    const others = clusters.filter((_, index) => index % FOLDS !== fold).flat();
    const process = conditionSmoothly(data, fitLengths(someRows(data, others)));
    const ofFold = leaveOneOutResiduals(process, own);
    for (const row of own.flat()) residuals[row] = ofFold[row];
  }
  return residuals;
}

/** The process through all the rows, and how it predicts clusters that it has not seen. */
export function fitAndValidate(
  data: TrainingData,
  clusters: number[][],
  first: ValidatedProcess,
): ValidatedProcess {
  if (data.outputs.length <= FIRST_ROWS) {
    const areFew = clusters.length < FEW_ROWS_EACH * (data.dimensions + 1);
    return areFew ? { process: first.process, residuals: nestedResiduals(data, clusters) } : first;
  }
  const settings = { starts: [first.process], maxIterations: REFINING.iterations };
  const process = conditionSmoothly(data, fitLengths(leadingRows(data, REFINING.rows), settings));
  return { process, residuals: leaveOneOutResiduals(process, clusters) };
}
