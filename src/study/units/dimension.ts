const BASE_UNITS = ["kg", "m", "s", "K", "rad", "A", "mol"];

/** Exponents of mass, length, time, temperature, angle, current and amount of substance. */
export type Dimension = readonly number[];

function base(index: number): Dimension {
  return BASE_UNITS.map((_, other) => Number(other === index));
}

export const DIMENSIONLESS: Dimension = base(-1);
export const [MASS, LENGTH, TIME, TEMPERATURE, ANGLE, CURRENT, AMOUNT]: Dimension[] = BASE_UNITS.map(
  (_, index) => base(index),
);

/** a · b^exponent */
export function combine(a: Dimension, b: Dimension, exponent = 1): Dimension {
  return a.map((power, index) => power + exponent * b[index]);
}

export function raise(dimension: Dimension, exponent: number): Dimension {
  return combine(DIMENSIONLESS, dimension, exponent);
}

export function sameDimension(a: Dimension, b: Dimension): boolean {
  return a.every((power, index) => Math.abs(power - b[index]) < 1e-9);
}

export function isPure(dimension: Dimension): boolean {
  return sameDimension(dimension, DIMENSIONLESS);
}

/** The power of the angle by which a exceeds b, where they differ in nothing else; otherwise 0. */
export function excessAngle(a: Dimension, b: Dimension): number {
  const excess = combine(a, b, -1)[ANGLE.indexOf(1)];
  return sameDimension(combine(b, ANGLE, excess), a) ? excess : 0;
}

/** Such as "kg*m/s^2". */
export function inBaseUnits(dimension: Dimension): string {
  const factors = (sign: number): string[] =>
    dimension.flatMap((power, index) => {
      const shown = Number((sign * power).toFixed(9));
      if (shown <= 0) return [];
      return shown === 1 ? BASE_UNITS[index] : `${BASE_UNITS[index]}^${shown}`;
    });
  if (isPure(dimension)) return "";
  return [factors(1).join("*") || "1", ...factors(-1)].join("/");
}
