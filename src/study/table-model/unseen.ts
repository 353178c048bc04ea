import { rootMeanSquare, sampleStandardDeviation } from "simple-statistics";
import { inputsNotShown } from "../../problem/table-model/blind-spots.js";
import { localErrors } from "../../problem/table-model/local-error.js";
import { ERROR_REACH, type TableSource } from "../../problem/table-model/source.js";

/** Where a table has blind spots, gives each output the error that is to be expected at points all over its ranges. */
export function withUnseenErrors(source: TableSource, probes: number[][]): TableSource {
  const inputs = inputsNotShown(source);
  if (inputs.length === 0) return source;
  const errors = localErrors(source);
  const surfaces = source.surfaces.map((surface, index) => {
    const { actual, isLog } = surface;
    // An error of a logarithm is a share of the value.
    const scale = isLog ? rootMeanSquare(actual) : 1;
    const size = (scale * rootMeanSquare(probes.map(errors[index]))) / ERROR_REACH;
    const error = size / sampleStandardDeviation(actual);
    return surface.error > 0 && error > surface.error
      ? { ...surface, unseen: { error, size, inputs } }
      : surface;
  });
  return { ...source, surfaces };
}
