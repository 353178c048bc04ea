// Two external spur gears that mesh without backlash. Lengths are in modules.
import { risingRoot } from "../../numeric/calculus/rising-root.js";

export interface Wheel {
  teeth: number;
  /** The profile shift coefficient, x. */
  shift: number;
}

export interface PressureAngle {
  angle: number;
  sine: number;
  cosine: number;
}

/** inv α = tan α − α, from tan α. */
function involute(tangent: number): number {
  return tangent - Math.atan(tangent);
}

/** From a wheel's base circle to its tip circle, along the line of action. NaN if the tip lies inside the base circle. */
export function reachOf({ teeth, shift }: Wheel, { sine }: PressureAngle): number {
  const toPitchPoint = (teeth * sine) / 2;
  const addendum = 1 + shift;
  return Math.sqrt(toPitchPoint * toPitchPoint + teeth * addendum + addendum * addendum);
}

/** The flanks of a tooth meet below its tip circle. */
export function isPointed(wheel: Wheel, pressure: PressureAngle): boolean {
  const { angle, sine, cosine } = pressure;
  // Up to 30°, an unshifted wheel with so few teeth has already failed by interference.
  if (wheel.shift === 0 && sine <= 0.5) return false;
  const tipTangent = (2 * reachOf(wheel, pressure)) / (wheel.teeth * cosine);
  const halfThickness = (Math.PI / 2 + (2 * wheel.shift * sine) / cosine) / wheel.teeth;
  return involute(tipTangent) - (sine / cosine - angle) > halfThickness;
}

/**
 * tan αw over tan α, by which the shifts lengthen the line of action, from inv αw = inv α + 2·tan α·(x1 + x2)/(z1 + z2).
 * NaN where the teeth are too thin to mesh without backlash.
 */
export function lengthening(first: Wheel, second: Wheel, { sine, cosine }: PressureAngle): number {
  const meanShift = (first.shift + second.shift) / (first.teeth + second.teeth);
  if (meanShift === 0) return 1;
  const tangent = sine / cosine;
  const wanted = involute(tangent) + 2 * tangent * meanShift;
  if (!(wanted > 0)) return Number.NaN;
  return Math.exp(risingRoot((logGain) => Math.log(involute(tangent * Math.exp(logGain)) / wanted), 0, 3));
}
