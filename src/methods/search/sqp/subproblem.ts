import { type LinearLimit, solveQuadraticProgram } from "../../../numeric/calculus/quadratic-program.js";
import { dot, norm } from "../../../numeric/sums.js";
import { type Linearised, measuresOf } from "./differences.js";

/** The quadratic model of the problem about one design. */
export interface Model {
  at: Linearised;
  hessian: number[][];
  /** The objective is then the distance of the first measure from 0. */
  isTarget: boolean;
}

export interface Plan {
  step: Float64Array;
  /** The weight of each measure in the Lagrangian. */
  multipliers: number[];
  /** No step within reach meets all the linearised constraints. This one breaks them least. */
  isInfeasible: boolean;
}

/** A constraint's penalty is at least this many times the force with which the objective can pull against it. */
const PENALTY = { least: 1e5, most: 1e9 };

/** For each measure, what turns it into the relative violation by which infeasible designs are ranked. */
function violationScales(at: Linearised): number[] {
  return measuresOf(at).map((value, which) => {
    const scale = which === 0 ? 0 : at.score.excesses[which - 1] / value;
    return scale > 0 && scale < Infinity ? scale : 1 / (norm(at.slopes[which]) || 1);
  });
}

/** So high that the constraints come first, and in the proportions of the ranking as far as rounding allows. */
export function penaltiesOf({ at, hessian }: Model): number[] {
  const force = norm(at.slopes[0]) + Math.max(...hessian.map((row, index) => row[index]));
  const scales = violationScales(at);
  const lengths = at.slopes.map(norm);
  const ofBroken = measuresOf(at).map((value, which) =>
    which > 0 && value > 0 && lengths[which] > 0 ? scales[which] * lengths[which] : 0,
  );
  const steepest = Math.max(...ofBroken) || Infinity;
  return lengths.map((length, which) => {
    const ranked = (100 * PENALTY.least * scales[which] * length) / steepest;
    return length > 0 ? (force * Math.min(PENALTY.most, Math.max(PENALTY.least, ranked))) / length : 0;
  });
}

/** The measures after a step, by the slopes alone. */
export function predicted({ slopes }: Linearised, values: number[], step: Float64Array): number[] {
  return values.map((value, which) => value + dot(slopes[which], step));
}

/** The best step within `room`, where the measures start from `values`. Undefined if the Hessian has broken down. */
export function planStep(model: Model, values: number[], room: number[][]): Plan | undefined {
  const { at, hessian, isTarget } = model;
  const [gradient] = at.slopes;
  const penalties = penaltiesOf(model);
  const zeros = new Float64Array(gradient.length);
  const limits = values.map(
    (value, which): LinearLimit => ({ value, slopes: at.slopes[which], penalty: penalties[which] }),
  );
  // A target is two limits, one from each side, that cost what they miss by.
  const targetPenalty = isTarget ? 1 : 0;
  limits[0].penalty = targetPenalty;
  limits.push({ value: -values[0], slopes: gradient.map((slope) => -slope), penalty: targetPenalty });
  for (const [axis, [down, up]] of room.entries()) {
    limits.push({ value: down, slopes: zeros.with(axis, -1), penalty: Infinity });
    limits.push({ value: -up, slopes: zeros.with(axis, 1), penalty: Infinity });
  }
  const solution = solveQuadraticProgram(hessian, isTarget ? zeros : gradient, limits);
  if (!solution?.step.every(Number.isFinite)) return undefined;
  const multipliers = solution.multipliers.slice(0, values.length);
  multipliers[0] = isTarget ? multipliers[0] - solution.multipliers[values.length] : 1;
  return {
    step: solution.step.map((part, axis) => Math.max(room[axis][0], Math.min(room[axis][1], part))),
    multipliers,
    isInfeasible: multipliers.some((each, which) => which > 0 && each > 0 && each >= penalties[which]),
  };
}
