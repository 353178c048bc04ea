import { randomStream } from "./random.js";
import { columnCell, columnLoop, once, scalarCell } from "./simd/column-loop.js";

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
const generator = once(() => {
  const state = Array.from({ length: STATE_WORDS }, scalarCell);
  const draws = columnCell();
  const run = columnLoop((body) => {
    const [s0, s1, s2, s3] = state.map((cell) => body.load(cell));
    // The top 52 bits make a number from 1 to 2; half a step more keeps the draw off 0.
    body.store(
      draws,
      s0
        .addBits(s3)
        .shiftRight(12)
        .or(1)
        .minus(1 - Number.EPSILON / 2),
    );
    const t2 = s2.xor(s0);
    const t3 = s3.xor(s1);
    const next = [s0.xor(t3), s1.xor(t2), t2.xor(s1.shiftLeft(17)), t3.shiftLeft(45).or(t3.shiftRight(19))];
    for (const [word, lanes] of [s0, s1, s2, s3].entries()) body.carry(lanes, next[word]);
  });
  return {
    halves: state.map(({ buffer, byteOffset }) => new Int32Array(buffer, byteOffset, HALVES)),
    draws,
    run,
  };
});

/** Rows `from…to` of a block's draws, uniform on the open interval (0, 1). The next call overwrites them. */
export function uniformBlock(key: Int32Array, block: number, from: number, to: number): Float64Array {
  const { halves, draws, run } = generator();
  const blockHash = avalanche(block);
  for (let word = 0; word < STATE_WORDS; word++) {
    for (let half = 0; half < HALVES; half++)
      halves[word][half] = avalanche(key[word * HALVES + half] ^ blockHash);
  }
  run(to);
  return draws.subarray(from, to);
}
