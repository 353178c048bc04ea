import { randomStream } from "./random.js";

const ROUNDS = 6;

/** Scatters the bits of a 32-bit word, one to one. */
export function mix(value: number): number {
  let mixed = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
  return mixed ^ (mixed >>> 15);
}

/**
 * A random order of 0…size−1 that takes no memory: a Feistel network on the next even number of bits, applied
 * again while it lands outside the range (Black and Rogaway, 2002). For sizes up to 2⁵².
 */
export function randomPermutation(size: number, key: string): (index: number) => number {
  const stream = randomStream(key, "permutation");
  const keys = Int32Array.from({ length: ROUNDS }, () => stream.int32());
  const half = 2 ** Math.max(2, Math.ceil(Math.log2(size) / 2));
  const mask = half - 1;
  return (index) => {
    let position = index;
    do {
      let left = Math.floor(position / half) | 0;
      let right = (position - left * half) | 0;
      for (let round = 0; round < ROUNDS; round += 2) {
        left ^= mix(right ^ keys[round]) & mask;
        right ^= mix(left ^ keys[round + 1]) & mask;
      }
      position = left * half + right;
    } while (position >= size);
    return position;
  };
}
