/** An output is to be made small, or to be kept at or below 0. */
export type Role = "objective" | "constraint";

/** An output on a scale where it may be smoother. The order of the values is kept, and a constraint keeps its 0. */
export interface Warped {
  name: string;
  /** At most 1 in size. */
  values: Float64Array;
  /** The sum of the log derivatives, which makes the likelihoods of different scales comparable (Snelson et al., 2004). */
  logJacobian: number;
}

/** Larger values would overflow when squared, and stand for infinity. */
const HUGE = 1e150;

/** An infinite value becomes one that lies as far beyond the finite ones as they are spread. */
function withoutInfinities(values: number[], role: Role): number[] {
  const finite = values.filter((value) => Math.abs(value) < HUGE);
  if (role === "constraint" || finite.length === 0) finite.push(0);
  const [least, most] = [Math.min(...finite), Math.max(...finite)];
  const spread = most - least || Math.abs(most) || 1;
  return values.map((value) => {
    if (Math.abs(value) < HUGE) return value;
    return value < 0 ? least - spread / 2 : most + spread / 2;
  });
}

type Curve = (value: number) => number;

/** The scales that suit these values. */
export function warpsOf(raw: number[], role: Role): Warped[] {
  const values = withoutInfinities(raw, role);
  const origin = role === "objective" ? Math.min(...values) : 0;
  function warp(name: string, map: Curve, slope: Curve = () => 1): Warped {
    const mapped = values.map((value) => map(value) - map(origin));
    const size = Math.max(...mapped.map(Math.abs)) || 1;
    return {
      name,
      // Single precision drops the rounding that a change of unit brings, so that the search takes the same course.
      values: Float64Array.from(mapped, (value) => Math.fround(value / size)),
      logJacobian: values.reduce((sum, value) => sum + Math.log(slope(value) / size), 0),
    };
  }
  const warps = [warp("plain", (value) => value)];
  if (new Set(values).size < 3) return warps;

  // A power law is smooth in the logarithm. A constraint's value is a ratio to its limit, less 1, or the reverse.
  for (const sign of [1, -1]) {
    const size = (value: number): number => sign * value + (role === "constraint" ? 1 : 0);
    if (!values.every((value) => size(value) > 1 / HUGE)) continue;
    const logarithm: Curve = (value) => sign * Math.log(size(value));
    warps.push(warp(`log ${sign}`, logarithm, (value) => 1 / size(value)));
  }

  // A few very poor designs would otherwise flatten the differences between the good ones.
  const gaps = [...new Set(values.map((value) => Math.abs(value - origin)))].sort((a, b) => a - b);
  const usual = gaps[Math.floor(gaps.length / 2)];
  const compress = (value: number): number => Math.asinh((value - origin) / usual);
  warps.push(warp("compressed", compress, (value) => 1 / Math.hypot(usual, value - origin)));
  return warps;
}
