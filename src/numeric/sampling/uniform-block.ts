import { once } from "../once.js";
import { columnLoop } from "../simd/column-loop.js";
import { allocateColumn } from "../simd/heap.js";
import type { Lanes } from "../simd/lanes.js";
import type { LoopBody } from "../simd/loop-body.js";
import { randomStream } from "./random.js";

const STATE_WORDS = 4;
/** Even and odd rows have a generator each, so a word of state is four 32-bit halves. */
const HALVES = 4;

/** What the generators of all blocks of one stream are seeded from. */
export function streamKey(...key: (string | number)[]): Int32Array {
  const stream = randomStream(...key);
  return Int32Array.from({ length: STATE_WORDS * HALVES }, () => stream.int32());
}

/** A bijection of 32-bit words in which each input bit flips about half of the output bits. */
function avalanche(word: number): number {
  let mixed = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

/** xoshiro256+ (Blackman and Vigna, 2021). A call into seedrandom for each draw takes ten times as long. */
function drawAndAdvance(body: LoopBody, firstWord: number): Lanes {
  const state = Array.from({ length: STATE_WORDS }, (_, word) => body.state("state", firstWord + word));
  const [s0, s1, s2, s3] = state;
  const t2 = s2.xor(s0);
  const t3 = s3.xor(s1);
  // The top 52 bits make a number from 1 to 2; half a step more keeps the draw off 0.
  const fromOne = s0.addBits(s3).shiftRight(12).or(1);
  const draw = fromOne.minus(1 - Number.EPSILON / 2);
  const next = [s0.xor(t3), s1.xor(t2), t2.xor(s1.shiftLeft(17)), t3.shiftLeft(45).or(t3.shiftRight(19))];
  for (const [word, lanes] of state.entries()) body.carry(lanes, next[word]);
  return draw;
}

const generateOne = columnLoop(1, (body) => body.store("draws", drawAndAdvance(body, 0)));

/** A generator waits for its own last step, and another can run meanwhile. */
const generateTwo = columnLoop(1, (body) => {
  body.store("draws", drawAndAdvance(body, 0));
  body.store("nextDraws", drawAndAdvance(body, STATE_WORDS));
});

const generatorState = once(() => {
  const state = allocateColumn();
  return { state, halves: new Int32Array(state.buffer, state.byteOffset, 2 * STATE_WORDS * HALVES) };
});

function seededState(key: Int32Array, firstBlock: number, blockCount: number): Float64Array {
  const { state, halves } = generatorState();
  for (let block = 0; block < blockCount; block++) {
    const blockHash = avalanche(firstBlock + block);
    for (let half = 0; half < key.length; half++)
      halves[block * key.length + half] = avalanche(key[half] ^ blockHash);
  }
  return state;
}

/** Writes the first `count` of a block's draws, uniform on the open interval (0, 1). */
export function fillUniform(key: Int32Array, block: number, count: number, draws: Float64Array): void {
  generateOne(count, { state: seededState(key, block, 1), draws });
}

/** The same for a block and the next, one after the other in `draws`. */
export function fillTwoUniform(key: Int32Array, block: number, count: number, draws: Float64Array): void {
  generateTwo(count, { state: seededState(key, block, 2), draws, nextDraws: draws.subarray(count) });
}
