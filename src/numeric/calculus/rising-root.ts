/** After a secant step this short, the error that is left is far smaller still. */
const LAST_STEP = 1e-9;
/** Likewise after one of Newton's steps, which leaves about its square. */
const LAST_NEWTON_STEP = 3e-6;
const NARROWEST_BRACKET = 1e-13;
const MOST_STEPS = 200;

/**
 * Where a rising function crosses zero, by secant steps that are kept inside a bracket once there is one. It suits the
 * logarithm of a near power law, against the logarithm of its argument: `slope` is then a guess at the power.
 * The function may be infinite far from the root. With `lastSlope`, its derivative where it was last called, the steps are Newton's.
 */
export function risingRoot(
  residual: (x: number) => number,
  start: number,
  slope: number,
  lastSlope?: () => number,
): number {
  let low = -Infinity;
  let high = Infinity;
  let x = start;
  let value = residual(x);
  let gradient = slope;
  let reach = 8;
  for (let step = 0; step < MOST_STEPS && value !== 0; step++) {
    if (value < 0) low = x;
    else high = x;
    const tangent = lastSlope?.() ?? 0;
    const isNewton = tangent > 0 && tangent < Infinity;
    if (isNewton) gradient = tangent;
    const change = Math.min(reach, Math.abs(value / gradient) || reach);
    if (change === reach) reach *= 2;
    let next = value < 0 ? x + change : x - change;
    if (change < (isNewton ? LAST_NEWTON_STEP : LAST_STEP * (1 + Math.abs(x)))) return next;
    if (!(next > low && next < high)) next = (low + high) / 2;
    if (high - low < NARROWEST_BRACKET * (1 + Math.abs(x))) return next;

    const nextValue = residual(next);
    const secant = (nextValue - value) / (next - x);
    gradient = secant > 0 && secant < Infinity ? secant : slope;
    x = next;
    value = nextValue;
  }
  return x;
}
