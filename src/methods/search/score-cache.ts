import QuickLRU from "quick-lru";
import type { Score } from "./score.js";

const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

/** 53 bits of a design's values. Among a million designs, two share a key once in 20,000 runs. */
export function designKey(values: number[]): number {
  let high = 0x811c9dc5;
  let low = 0x9e3779b9;
  for (const value of values) {
    bits[0] = value + 0;
    for (let half = 0; half < 2; half++) {
      high = Math.imul(high ^ words[half], 0x85ebca6b);
      high ^= high >>> 15;
      low = Math.imul((low + words[half]) ^ high, 0xc2b2ae35);
      low ^= low >>> 13;
    }
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

const GENERATION_SIZE = 100_000;

/** The scores of the designs met most recently, between one and two generations of them, so that memory is bounded. */
export function scoreCache(): Map<number, Score> {
  return new QuickLRU({ maxSize: GENERATION_SIZE });
}
