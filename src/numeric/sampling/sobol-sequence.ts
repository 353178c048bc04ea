import { indexesTo } from "../indexes.js";
import { randomStream } from "./random.js";
import { JOE_KUO_TABLE } from "./sobol-directions.js";
import { randomSampler, type UnitSampler } from "./unit-sampler.js";

const BITS = 32;
const LAST_PLACE = 2 ** -BITS;
export const SOBOL_DIMENSIONS = 512;

/** Bratley and Fox (1988), recurrence 2.2, with the numbers left-aligned in 32 bits. */
export function directionNumbers(dimension: number, tableLines: string[]): Int32Array {
  const directions = new Int32Array(BITS);
  if (dimension === 0) return directions.map((_, bit) => 1 << (BITS - 1 - bit));
  const [polynomial, ...initial] = tableLines[dimension - 1].split(" ").map(Number);
  const degree = initial.length;
  for (let bit = 0; bit < BITS; bit++) {
    if (bit < degree) {
      directions[bit] = initial[bit] << (BITS - 1 - bit);
      continue;
    }
    let direction = directions[bit - degree] ^ (directions[bit - degree] >>> degree);
    for (let back = 1; back < degree; back++) {
      if ((polynomial >>> (degree - back)) & 1) direction ^= directions[bit - back];
    }
    directions[bit] = direction;
  }
  return directions;
}

interface ScrambledDimension {
  directions: Int32Array;
  shift: number;
}

/** Matoušek (1998): a random lower-triangular matrix on the digits, then a random digital shift. */
function scramble(directions: Int32Array, key: string, dimension: number): ScrambledDimension {
  const stream = randomStream(key, "sobol", dimension);
  const matrix = Int32Array.from({ length: BITS }, (_, digit) => (stream.int32() | (1 << 31)) >>> digit);
  const scrambled = directions.map((direction) =>
    matrix.reduce((sum, column, digit) => (direction & (1 << (BITS - 1 - digit)) ? sum ^ column : sum), 0),
  );
  return { directions: scrambled, shift: stream.int32() };
}

/** In Gray code order each point differs from the one before by one direction number (Antonov and Saleev, 1979). */
function fillPoints(
  { directions, shift }: ScrambledDimension,
  firstRow: number,
  count: number,
  target: Float64Array,
): void {
  const lastPlace = LAST_PLACE;
  const grayCode = firstRow ^ (firstRow >>> 1);
  let point = shift | 0;
  for (let bit = 0; bit < BITS; bit++) if ((grayCode >>> bit) & 1) point ^= directions[bit];
  let next = firstRow | 0;
  for (let row = 0; row < count; row++) {
    target[row] = ((point >>> 0) + 0.5) * lastPlace;
    next = (next + 1) | 0;
    point ^= directions[(31 - Math.clz32(next & -next)) & 31];
  }
}

/** Scrambled Sobol points, for up to 2³² rows. Dimensions past the table are filled with independent draws. */
export function sobolSampler(key: string, dimensions: number): UnitSampler {
  const tableLines = JOE_KUO_TABLE.split("\n", dimensions);
  const scrambled = Array.from({ length: Math.min(dimensions, SOBOL_DIMENSIONS) }, (_, dimension) =>
    scramble(directionNumbers(dimension, tableLines), key, dimension),
  );
  const padding = randomSampler(key, indexesTo(dimensions).map(String));
  return {
    fill(dimension, firstRow, count, target) {
      if (dimension < SOBOL_DIMENSIONS) fillPoints(scrambled[dimension], firstRow, count, target);
      else padding.fill(dimension, firstRow, count, target);
    },
  };
}
