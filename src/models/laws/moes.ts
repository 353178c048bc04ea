// Moes's central film of a line contact, which blends the films of four regimes: rigid or elastic bodies (R, E), with
// an oil that is isoviscous or thickens under pressure (I, P).

/** Each regime's film is H = factor·M^load·L^lubricant. */
export const REGIMES = {
  rigidIsoviscous: { factor: 3, load: -1, lubricant: 0 },
  rigidPiezoviscous: { factor: 1.28666, load: 0, lubricant: 2 / 3 },
  elasticIsoviscous: { factor: 2.62105, load: -1 / 5, lubricant: 0 },
  elasticPiezoviscous: { factor: 1.31106, load: -1 / 8, lubricant: 3 / 4 },
};

export type Regime = (typeof REGIMES)[keyof typeof REGIMES];

/** Moes's load and lubricant numbers, M and L, as logarithms. */
export interface MoesNumbers {
  load: number;
  lubricant: number;
}

function logFilmIn({ factor, load, lubricant }: Regime, numbers: MoesNumbers): number {
  return Math.log(factor) + load * numbers.load + lubricant * numbers.lubricant;
}

/** The logarithm of (a^power + b^power)^(1/power), from those of a and b, without overflow. */
function blend(logA: number, logB: number, power: number): number {
  const leading = power > 0 ? Math.max(logA, logB) : Math.min(logA, logB);
  return leading + Math.log1p(Math.exp(-Math.abs(power * (logA - logB)))) / power;
}

/** ln H. */
export function logMoesFilm(numbers: MoesNumbers): number {
  const rigid = logFilmIn(REGIMES.rigidIsoviscous, numbers);
  const elastic = logFilmIn(REGIMES.elasticIsoviscous, numbers);
  const isoviscous = blend(rigid, elastic, 7 / 3);
  const piezoviscous = blend(
    logFilmIn(REGIMES.rigidPiezoviscous, numbers),
    logFilmIn(REGIMES.elasticPiezoviscous, numbers),
    -7 / 2,
  );
  return blend(isoviscous, piezoviscous, (7 + 8 * Math.exp(-2 * Math.exp(elastic - rigid))) / 5);
}

/** H over the film of a hard, loaded contact, which is the regime that the power laws were fitted to. */
export function regimeRatio(numbers: MoesNumbers): number {
  return Math.exp(logMoesFilm(numbers) - logFilmIn(REGIMES.elasticPiezoviscous, numbers));
}

/** How far `regimeRatio` may be from 1 for the power laws to hold. */
export const REGIME_WIDTH = 0.25;
