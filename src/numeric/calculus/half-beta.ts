/** From here on, the series below is good to 1e-13. */
const LARGE = 16;

/**
 * Beta(1/2, x) = √π·Γ(x)/Γ(x + 1/2), for x > 0: twice the integral of cos^(2x−1) over a quarter turn.
 * A library's log-gamma would add over 10 ms to every start, and a difference of two loses digits at large x.
 */
export function halfBeta(x: number): number {
  let shifted = x;
  let factor = 1;
  for (; shifted < LARGE; shifted++) factor *= (shifted + 0.5) / shifted;
  // The difference of the two Stirling series.
  const inverseSquare = 1 / (shifted * shifted);
  const series = 1 / 8 - inverseSquare * (1 / 192 - inverseSquare * (1 / 640 - (inverseSquare * 17) / 14336));
  return factor * Math.sqrt(Math.PI / shifted) * Math.exp(series / shifted);
}
