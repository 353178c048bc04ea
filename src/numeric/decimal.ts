const KEPT_DIGITS = 13;
const LARGEST_EXACT_POWER = 22;
const POWERS_OF_TEN: number[] = Array.from({ length: LARGEST_EXACT_POWER + 1 }, (_, n) => Number(`1e${n}`));

/**
 * Removes binary rounding noise: a value within a few units in the last place of a short decimal becomes that
 * decimal, so that 0.1 + 2·0.1 is 0.3 and 50 µm equals 0.05 mm. Any other value is returned as it is.
 * `magnitude` is the size of the terms that the value was summed from.
 */
export function snapToDecimal(value: number, magnitude: number = Math.abs(value)): number {
  if (magnitude === 0 || !Number.isFinite(value)) return value;
  const places = KEPT_DIGITS - 1 - Math.floor(Math.log10(magnitude));
  const rounded = roundToPlaces(value, places);
  // Adding 0 turns -0 into 0.
  return Math.abs(rounded - value) <= 2 * Number.EPSILON * magnitude ? rounded + 0 : value;
}

export function roundToDigits(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** The nearest multiple of `step`, without binary noise. */
export function roundToStep(value: number, step: number): number {
  return roundToDigits(Math.round(value / step) * step, 12);
}

function roundToPlaces(value: number, places: number): number {
  if (Math.abs(places) > LARGEST_EXACT_POWER) return roundToDigits(value, KEPT_DIGITS);
  const power = POWERS_OF_TEN[Math.abs(places)];
  return places >= 0 ? Math.round(value * power) / power : Math.round(value / power) * power;
}

/** 1 less a share, rounded, because 1 − 0.99999 is not quite 1e-5. */
export function complementOf(share: number): number {
  return Number((1 - share).toFixed(15));
}
