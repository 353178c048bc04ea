import { indexesTo } from "../indexes.js";
import { gather } from "../sums.js";
import { fitGaussianProcess } from "./fit-gaussian-process.js";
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

export interface ValidatedProcess {
  process: GaussianProcess;
  /** Each output minus its prediction from the other rows. */
  residuals: Float64Array;
}

function someRows(data: TrainingData, rows: number[]): TrainingData {
  const points = Float64Array.from(rows.flatMap((row) => [...pointAt(data, row)]));
  return { ...data, points, outputs: gather(data.outputs, rows) };
}

function leadingRows(data: TrainingData, most: number): TrainingData {
  return someRows(data, indexesTo(Math.min(most, data.outputs.length)));
}

function conditionSmoothly(data: TrainingData, { lengths, nugget }: Hyperparameters): GaussianProcess {
  return condition(data, { lengths, nugget: Math.max(nugget, LEAST_NUGGET) });
}

/** A process through the leading rows, from which `fitAndValidate` goes on. The rows must be in a random order. */
export function firstFit(data: TrainingData): ValidatedProcess {
  const leading = leadingRows(data, FIRST_ROWS);
  const process = conditionSmoothly(leading, fitGaussianProcess(leading));
  return { process, residuals: leaveOneOutResiduals(process) };
}

/** Leave-one-out residuals, each with hyperparameters that were found without its fifth of the rows. */
function nestedResiduals(data: TrainingData): Float64Array {
  const rows = indexesTo(data.outputs.length);
  const byFold = indexesTo(Math.min(FOLDS, rows.length)).map((fold) => {
    const others = rows.filter((row) => row % FOLDS !== fold);
    return leaveOneOutResiduals(conditionSmoothly(data, fitGaussianProcess(someRows(data, others))));
  });
  return Float64Array.from(rows, (row) => byFold[row % FOLDS][row]);
}

/** The process through all the rows, and how it predicts rows that it has not seen. */
export function fitAndValidate(data: TrainingData, first: ValidatedProcess): ValidatedProcess {
  const count = data.outputs.length;
  if (count <= FIRST_ROWS) {
    const areFew = count < FEW_ROWS_EACH * (data.dimensions + 1);
    return areFew ? { process: first.process, residuals: nestedResiduals(data) } : first;
  }
  const settings = { starts: [first.process], maxIterations: REFINING.iterations };
  const process = conditionSmoothly(data, fitGaussianProcess(leadingRows(data, REFINING.rows), settings));
  return { process, residuals: leaveOneOutResiduals(process) };
}
