import { dot } from "../../../numeric/sums.js";

export function scaledIdentity(size: number, scale: number): number[][] {
  return Array.from({ length: size }, (_, row) =>
    Array.from({ length: size }, (_, column) => (row === column ? scale : 0)),
  );
}

export function times(matrix: number[][], vector: Float64Array): Float64Array {
  return Float64Array.from(matrix, (row) => row.reduce((sum, each, index) => sum + each * vector[index], 0));
}

/** The curvature along a step falls to no less than this share of what it was (Powell, 1978). */
const DAMPING = 0.2;

/**
 * The BFGS update for a `step` over which the gradient changed by `change`, damped to stay positive definite.
 * A matrix that proves too stiff is first softened as a whole (Al-Baali, 1998), since BFGS mends that only slowly.
 */
export function updatedHessian(
  hessian: number[][],
  step: Float64Array,
  change: Float64Array,
  isFirst: boolean,
): number[][] {
  const measured = dot(step, change);
  const ratio = measured / dot(step, times(hessian, step));
  if (!Number.isFinite(ratio)) return hessian;
  const scale = Math.max(DAMPING, isFirst ? ratio : Math.min(1, ratio));
  const scaled = hessian.map((row) => row.map((each) => each * scale));
  const pull = times(scaled, step);
  const expected = dot(step, pull);
  const trust = measured >= DAMPING * expected ? 1 : ((1 - DAMPING) * expected) / (expected - measured);
  const damped = change.map((each, index) => trust * each + (1 - trust) * pull[index]);
  const curvature = dot(step, damped);
  return scaled.map((row, i) =>
    row.map((each, j) => each - pull[i] * (pull[j] / expected) + damped[i] * (damped[j] / curvature)),
  );
}
