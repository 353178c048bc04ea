import { mean, rootMeanSquare } from "simple-statistics";
import { firstFit, fitAndValidate } from "../../numeric/regression/cross-validate.js";
import { predictorOf, type TrainingData } from "../../numeric/regression/gaussian-process.js";
import { varies } from "../../numeric/statistics/moments.js";
import type { TableSurface } from "../../problem/table-model/stored.js";
import type { Site } from "./place-runs.js";
import { inputsAt } from "./place-runs.js";

/** Over a narrower range, a logarithm is all but a straight line. */
const LEAST_LOG_RATIO = 2;
/** Over a wider one, a fit to the values would say nothing of the small ones. */
const CERTAIN_LOG_RATIO = 1000;
/** Keeps a wild prediction of a logarithm finite. */
const LARGEST_LOGARITHM = 300;

function constantSurface(name: string, sites: Site[], value: number): TableSurface {
  const actual = sites.map(() => value);
  const fit = { lengths: sites[0].point.map(() => 1), mean: value, weights: sites.map(() => 0) };
  return { name, isLog: false, ...fit, actual, predicted: actual, fittedError: 0, error: 0 };
}

/** Fits the output at `index`, or its logarithm where that predicts better. Repeated runs enter by their mean. */
export function fitSurface(
  name: string,
  index: number,
  sites: Site[],
  clusters: number[][],
  probes: number[][],
): TableSurface {
  const repeats = sites.map(({ runs }) => runs.map(({ outputs }) => outputs[index]));
  const all = repeats.flat();
  const [min, max] = [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))];
  if (!varies({ min, max })) return constantSurface(name, sites, all[0]);

  const ratio = min > 0 ? max / min : 1;
  const scales = ratio >= CERTAIN_LOG_RATIO ? [true] : [false, ...(ratio >= LEAST_LOG_RATIO ? [true] : [])];
  const fits = scales.map((isLog) => {
    const fitted = isLog ? repeats.map((values) => values.map(Math.log)) : repeats;
    const outputs = Float64Array.from(fitted, (values) => mean(values));
    const data: TrainingData = { ...inputsAt(sites), outputs };
    const first = firstFit(data, clusters);
    // On a grid the rows may predict each other well, while the process is unsure between them.
    const predict = predictorOf(first.process);
    const expected = Math.sqrt(mean(probes.map((probe) => predict(probe).variance)));
    // The geometric mean makes errors of logarithms comparable with those of values (Box and Cox, 1964).
    const misfit =
      Math.max(rootMeanSquare([...first.residuals]), expected) * (isLog ? Math.exp(mean([...outputs])) : 1);
    return { isLog, fitted, data, first, misfit };
  });
  const { isLog, fitted, data, first } = fits.reduce((a, b) => (b.misfit < a.misfit ? b : a));
  const { process: final, residuals } = fitAndValidate(data, clusters, first);

  const leftOut = Array.from(data.outputs, (output, row) => output - residuals[row]);
  const bounded = (value: number): number => Math.max(-LARGEST_LOGARITHM, Math.min(LARGEST_LOGARITHM, value));
  const predicted = isLog ? leftOut.map((value) => Math.exp(bounded(value))) : leftOut;
  // Each of the repeats is compared, so that their disagreement counts as error. Each cluster counts once.
  const errorOf = (values: number[][], predictions: number[]): number => {
    const atRow = (row: number): number => rootMeanSquare(values[row].map((each) => each - predictions[row]));
    return rootMeanSquare(clusters.map((rows) => rootMeanSquare(rows.map(atRow))));
  };
  const centre = mean(clusters.map((rows) => mean(rows.map((row) => mean(repeats[row])))));
  const centres = sites.map(() => centre);
  const sd = errorOf(repeats, centres) * Math.sqrt(clusters.length / (clusters.length - 1));
  return {
    name,
    isLog,
    lengths: [...final.lengths],
    nugget: final.nugget,
    mean: final.mean,
    weights: [...final.weights],
    actual: repeats.map((values) => mean(values)),
    predicted,
    fittedError: errorOf(fitted, leftOut),
    error: errorOf(repeats, predicted) / sd,
  };
}
