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
