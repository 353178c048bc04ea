import xor4096 from "seedrandom/lib/xor4096.js";

export interface RandomStream {
  /** Uniform on (0, 1), with 53 bits. */
  double(): number;
  int32(): number;
}

/**
 * The stream that belongs to a key, such as a seed, an input's name and a block's index.
 * Of seedrandom's generators, xor4096 is the one whose streams stay unrelated for similar keys.
 */
export function randomStream(...key: (string | number)[]): RandomStream {
  return xor4096(JSON.stringify(key));
}

/** The state that all blocks of one stream start from. */
export function streamKey(...key: (string | number)[]): Int32Array {
  const stream = randomStream(...key);
  return Int32Array.from({ length: 3 }, () => stream.int32());
}

/** A bijection of 32-bit words in which each input bit flips about half of the output bits. */
function avalanche(word: number): number {
  let mixed = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

const WARM_UP = 16;

/**
 * Writes draws `skip…skip + count` of a block's stream to `target`, uniform on the open interval (0, 1).
 * The generator is Doty-Humphrey's sfc32, with its state in registers: a call into seedrandom for each draw takes
 * five times as long. Its 32 bits would end a normal tail at 6.3 sd, so 20 more come from its state.
 */
export function fillUniform(
  key: Int32Array,
  block: number,
  skip: number,
  count: number,
  target: Float64Array,
): void {
  let a = avalanche(key[0] ^ block) | 0;
  let b = avalanche(key[1] ^ a) | 0;
  let c = avalanche(key[2] ^ b) | 0;
  let counter = 1;
  for (let row = -WARM_UP - skip; row < count; row++) {
    const word = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + word) | 0;
    if (row >= 0) target[row] = 0.5 + (word + ((a & 0xfffff) + 0.5) / 0x100000) / 0x100000000;
  }
}
