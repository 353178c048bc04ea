// What each instruction of a column loop does, by the WebAssembly Core Specification 2.0, section 4.3.
import type { Instruction } from "./encoding.js";

/** An instruction with the registers of its result and its operands. The result's may be an operand's. */
export interface Operation {
  run(operation: Operation): void;
  target: number;
  a: number;
  b: number;
  c: number;
  /** The offset of a load or store, or the bytes that a shuffle picks. */
  immediate: number[];
}

interface Definition {
  operands: number;
  run(operation: Operation): void;
}

type Definitions = Record<Exclude<Instruction, "v128.const"> | "copy", Definition>;

const unary = (run: Definition["run"]): Definition => ({ operands: 1, run });
const binary = (run: Definition["run"]): Definition => ({ operands: 2, run });

/** `words` are the registers. Values move as words, since a NaN that passes through a number may lose its bits. */
export function scalarOperations(words: Int32Array<ArrayBuffer>, heap: ArrayBuffer): Definitions {
  const numbers = new Float64Array(words.buffer);
  const memory = new Int32Array(heap);

  function setWords(target: number, first: number, second: number, third: number, fourth: number): void {
    words[target] = first;
    words[target + 1] = second;
    words[target + 2] = third;
    words[target + 3] = fourth;
  }

  function setNumbers(target: number, first: number, second: number): void {
    numbers[target >> 1] = first;
    numbers[(target >> 1) + 1] = second;
  }

  function setMasks(target: number, first: boolean, second: boolean): void {
    setWords(target, -first, -first, -second, -second);
  }

  /** Sets the target's two numbers to those of `a`, or of `b` where a condition holds. */
  function pick({ target, a, b }: Operation, firstFromB: boolean, secondFromB: boolean): void {
    const first = firstFromB ? b : a;
    const second = (secondFromB ? b : a) + 2;
    setWords(target, words[first], words[first + 1], words[second], words[second + 1]);
  }

  const x = (register: number): number => numbers[register >> 1];
  const y = (register: number): number => numbers[(register >> 1) + 1];
  const addressOf = ({ a, immediate }: Operation): number => (words[a] + immediate[0]) >> 2;

  function onIntegers(compute: (a: number, b: number) => number): Definition {
    return binary(({ target, a, b }) => {
      words[target] = compute(words[a], words[b]);
    });
  }

  function onBits(compute: (a: number, b: number) => number): Definition {
    return binary(({ target, a, b }) => {
      for (let word = 0; word < 4; word++) words[target + word] = compute(words[a + word], words[b + word]);
    });
  }

  /** `compute` gives the low or the high word of a 64-bit integer, shifted by 0 to 63 bits. */
  function shift(compute: (low: number, high: number, bits: number, isHigh: boolean) => number): Definition {
    return binary(({ target, a, b }) => {
      const bits = words[b] & 63;
      for (let word = 0; word < 4; word += 2) {
        const low = words[a + word];
        const high = words[a + word + 1];
        words[target + word] = bits === 0 ? low : compute(low, high, bits, false);
        words[target + word + 1] = bits === 0 ? high : compute(low, high, bits, true);
      }
    });
  }

  return {
    copy: unary((operation) => pick(operation, false, false)),
    select: { operands: 3, run: (operation) => pick(operation, !words[operation.c], !words[operation.c]) },
    "i32.load": unary((operation) => {
      words[operation.target] = memory[addressOf(operation)];
    }),
    "i32.store": binary((operation) => {
      memory[addressOf(operation)] = words[operation.b];
    }),
    "i32.lt_u": onIntegers((a, b) => Number(a >>> 0 < b >>> 0)),
    "i32.ctz": unary(({ target, a }) => {
      words[target] = words[a] === 0 ? 32 : 31 - Math.clz32(words[a] & -words[a]);
    }),
    "i32.add": onIntegers((a, b) => a + b),
    "i32.sub": onIntegers((a, b) => a - b),
    "i32.and": onIntegers((a, b) => a & b),
    "i32.or": onIntegers((a, b) => a | b),
    "i32.xor": onIntegers((a, b) => a ^ b),
    "i32.shl": onIntegers((a, b) => a << b),
    "i32.shr_u": onIntegers((a, b) => a >>> b),
    "v128.load": unary((operation) => {
      const at = addressOf(operation);
      setWords(operation.target, memory[at], memory[at + 1], memory[at + 2], memory[at + 3]);
    }),
    "v128.load64_splat": unary((operation) => {
      const at = addressOf(operation);
      setWords(operation.target, memory[at], memory[at + 1], memory[at], memory[at + 1]);
    }),
    "v128.store": binary((operation) => {
      const at = addressOf(operation);
      for (let word = 0; word < 4; word++) memory[at + word] = words[operation.b + word];
    }),
    // Loops only ever shuffle whole numbers: one from each operand.
    "i8x16.shuffle": binary(({ target, a, b, immediate }) => {
      const first = a + (immediate[0] >> 2);
      const second = b + ((immediate[8] - 16) >> 2);
      setWords(target, words[first], words[first + 1], words[second], words[second + 1]);
    }),
    "v128.and": onBits((a, b) => a & b),
    "v128.andnot": onBits((a, b) => a & ~b),
    "v128.or": onBits((a, b) => a | b),
    "v128.xor": onBits((a, b) => a ^ b),
    "i64x2.bitmask": unary(({ target, a }) => {
      words[target] = (words[a + 1] >>> 31) | ((words[a + 3] >>> 31) << 1);
    }),
    "i64x2.shl": shift((low, high, bits, isHigh) => {
      if (bits >= 32) return isHigh ? low << (bits - 32) : 0;
      return isHigh ? (high << bits) | (low >>> (32 - bits)) : low << bits;
    }),
    "i64x2.shr_u": shift((low, high, bits, isHigh) => {
      if (bits >= 32) return isHigh ? 0 : high >>> (bits - 32);
      return isHigh ? high >>> bits : (low >>> bits) | (high << (32 - bits));
    }),
    "i64x2.add": binary(({ target, a, b }) => {
      for (let word = 0; word < 4; word += 2) {
        const low = (words[a + word] >>> 0) + (words[b + word] >>> 0);
        words[target + word + 1] = words[a + word + 1] + words[b + word + 1] + Number(low >= 2 ** 32);
        words[target + word] = low;
      }
    }),
    "f64x2.lt": binary(({ target, a, b }) => setMasks(target, x(a) < x(b), y(a) < y(b))),
    "f64x2.le": binary(({ target, a, b }) => setMasks(target, x(a) <= x(b), y(a) <= y(b))),
    "f64x2.sqrt": unary(({ target, a }) => setNumbers(target, Math.sqrt(x(a)), Math.sqrt(y(a)))),
    "f64x2.add": binary(({ target, a, b }) => setNumbers(target, x(a) + x(b), y(a) + y(b))),
    "f64x2.sub": binary(({ target, a, b }) => setNumbers(target, x(a) - x(b), y(a) - y(b))),
    "f64x2.mul": binary(({ target, a, b }) => setNumbers(target, x(a) * x(b), y(a) * y(b))),
    "f64x2.div": binary(({ target, a, b }) => setNumbers(target, x(a) / x(b), y(a) / y(b))),
    "f64x2.pmin": binary((operation) => {
      const { a, b } = operation;
      pick(operation, x(b) < x(a), y(b) < y(a));
    }),
    "f64x2.pmax": binary((operation) => {
      const { a, b } = operation;
      pick(operation, x(a) < x(b), y(a) < y(b));
    }),
  };
}
