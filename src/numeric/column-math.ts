// Math.log and Math.exp are calls out of compiled code, and take four times as long as these loops over a column.
// Both follow Tang (1989, 1990): a table for the leading bits, and a short series for the rest.

/** The first row in `from…to` whose value is not strictly between `low` and `high`; `to` if there is none. */
export function nextOutside(
  values: Float64Array,
  low: number,
  high: number,
  from: number,
  to: number,
): number {
  let row = from;
  while (row < to && values[row] > low && values[row] < high) row++;
  return row;
}

/** A column whose bits can be read and written too. */
export interface BitColumn {
  values: Float64Array;
  words: Int32Array;
}

export function bitColumn(rows: number): BitColumn {
  const values = new Float64Array(rows);
  return { values, words: new Int32Array(values.buffer) };
}

/** Which of a double's two words holds its sign and exponent. */
const HIGH_WORD: number = new Int32Array(Float64Array.of(1).buffer)[0] === 0 ? 1 : 0;

/** For each of 256 cells of the range 1…2: the reciprocal of its middle, and that middle's logarithm. */
const LOG_TABLE: Float64Array = Float64Array.from({ length: 512 }, (_, index) => {
  const reciprocal = 1 / (1 + ((index >> 1) + 0.5) / 256);
  return index % 2 === 0 ? reciprocal : -Math.log(reciprocal);
});

/** 2^(j/256) */
const EXP_TABLE: Float64Array = Float64Array.from({ length: 256 }, (_, step) =>
  Math.exp((step * Math.LN2) / 256),
);

/** 2^(e − 1023), by biased exponent e. */
const POWERS_OF_TWO: Float64Array = new Float64Array(2048);
for (let exponent = 1, words = new Int32Array(POWERS_OF_TWO.buffer); exponent < 2048; exponent++) {
  words[2 * exponent + HIGH_WORD] = exponent << 20;
}

/** Natural logarithms in place, to 4e-16·max(1, |log x|), for x from 1e-300 to 1e300. Others give no meaningful value. */
export function logColumn({ values, words }: BitColumn, count: number): void {
  const table = LOG_TABLE;
  const powers = POWERS_OF_TWO;
  const highWord = HIGH_WORD & 1;
  for (let row = 0; row < count; row++) {
    const high = words[(row << 1) | highWord];
    const exponent = ((high >> 20) & 2047) - 1023;
    const cell = (high >> 11) & 510;
    const r = values[row] * powers[(1023 - exponent) & 2047] * table[cell] - 1;
    const series = r + r * r * (-1 / 2 + r * (1 / 3 + r * (-1 / 4 + r * (1 / 5))));
    values[row] = exponent * Math.LN2 + table[cell | 1] + series;
  }
}

/** Exponentials in place, to 4e-16·max(1, |x|) relative, for |x| up to 700. Others give no meaningful value. */
export function expColumn(values: Float64Array, count: number): void {
  const table = EXP_TABLE;
  const powers = POWERS_OF_TWO;
  for (let row = 0; row < count; row++) {
    const steps = values[row] * (256 / Math.LN2);
    const whole = steps | 0;
    const r = (steps - whole) * (Math.LN2 / 256);
    const series = 1 + r + r * r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120))));
    values[row] = powers[((whole >> 8) + 1023) & 2047] * table[whole & 255] * series;
  }
}
