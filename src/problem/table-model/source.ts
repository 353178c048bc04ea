/** One input of a table. The fit sees it on a scale from 0 at `min` to 1 at `max`. */
export interface TableAxis {
  name: string;
  min: number;
  max: number;
  isLog: boolean;
  /** Its range for people, such as "10 to 20 mm". */
  span: string;
}

/** Some 95 % of the errors are within this many times their root mean square. */
export const ERROR_REACH = 2;

/** What a table's layout hides from cross-validation, such as the curvature between two levels. */
export interface Unseen {
  /** The root mean square error to be expected over the table's ranges, over the output's sd. */
  error: number;
  /** The inputs whose effects are not shown in full. */
  inputs: string[];
}

/** A Gaussian process through one output, or through its logarithm. */
export interface TableSurface {
  name: string;
  isLog: boolean;
  lengths: number[];
  nugget?: number;
  mean: number;
  weights: number[];
  /** By row, in SI: its value, and its prediction from the rows outside its cluster. */
  actual: number[];
  predicted: number[];
  /** The root mean square error of those predictions: on the fitted scale, and over the output's sd. */
  fittedError: number;
  error: number;
  unseen?: Unseen;
}

/** A surrogate that is fitted to a table of runs. It needs no file, so it can go wherever the problem goes. */
export interface TableSource {
  kind: "table";
  /** As the study names it. */
  file: string;
  axes: TableAxis[];
  /** The rows' inputs on the axes' scales, row after row; and those of the rows that have no result. */
  points: number[];
  failedPoints: number[];
  /** Nine clusters of rows in ten have another within this distance. */
  spacing: number;
  surfaces: TableSurface[];
}

/** An input that has one value in the table has no effect. */
export function positionOn({ min, max, isLog }: TableAxis, value: number): number {
  if (min === max) return 0;
  return isLog
    ? Math.log(Math.max(value, Number.MIN_VALUE) / min) / Math.log(max / min)
    : (value - min) / (max - min);
}

/** The call's hidden input, 0 as a rule, which moves an output by so many times its error. */
export function shiftInputOf(output: string): string {
  return `shift of ${output}`;
}

/** Such an input is no part of the study, and is never shown. */
export function isShiftInput(name: string): boolean {
  return name.startsWith(shiftInputOf(""));
}

/** Part of every caution about a point that the table does not cover. */
export function outsideTheDataOf(file: string): string {
  return `outside the data of ${file}`;
}
