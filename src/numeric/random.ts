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

const WORD = 2 ** -32;
/** Draws this close to 0 or 1 get a second word, so that the far tails are not a lattice. */
const COARSE_TAIL = 2 ** -12;

/** Fills `target[from…to)` with uniform draws from the open interval (0, 1). */
export function fillUniform(stream: RandomStream, target: Float64Array, from: number, to: number): void {
  for (let row = from; row < to; row++) {
    const draw = ((stream.int32() >>> 0) + 0.5) * WORD;
    const isInTail = draw < COARSE_TAIL || draw > 1 - COARSE_TAIL;
    target[row] = isInTail ? draw + ((stream.int32() >> 12) + 0.5) * 2 ** -52 : draw;
  }
}
