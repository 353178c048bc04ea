// Runs a column loop in plain JavaScript, where WebAssembly SIMD or its memory is not to be had. Each row goes through
// the same operations (WebAssembly Core Specification 2.0, section 4.3), and so comes out with the same bits.
import { once } from "../once.js";
import type { LaneInstruction } from "./encoding.js";
import { ADDRESSES, addressIn, FLAGGED_ROWS, NUMBER_BYTES, NUMBERS, REGISTERS } from "./frame.js";
import { heap } from "./heap.js";
import { FIXED, type Lanes, type RecordPlace } from "./lanes.js";
import type { Effect, LoopBody } from "./loop-body.js";

/** A part of the work on the two rows in hand. */
type Step = () => void;

/** Takes the places of the result and the operands. A place is the index in the heap of the first of two numbers. */
type Operation = (to: number, a: number, b: number, immediate: number[]) => Step;

/** Made only once, since V8 then inlines its functions. */
const machine = once(() => {
  const { buffer } = heap();
  const numbers = new Float64Array(buffer);
  const words = new Int32Array(buffer);

  function setNumbers(to: number, first: number, second: number): void {
    numbers[to] = first;
    numbers[to + 1] = second;
  }

  function setWords(to: number, low: number, high: number): void {
    words[2 * to] = low;
    words[2 * to + 1] = high;
  }

  const low = (at: number): number => words[2 * at];
  const high = (at: number): number => words[2 * at + 1];

  /** As words, since a NaN that passes through a number may lose its bits. */
  function copy(to: number, first: number, second: number = first + 1): void {
    words[2 * to] = words[2 * first];
    words[2 * to + 1] = words[2 * first + 1];
    words[2 * to + 2] = words[2 * second];
    words[2 * to + 3] = words[2 * second + 1];
  }

  function setMasks(to: number, first: boolean, second: boolean): void {
    setWords(to, -first, -first);
    setWords(to + 1, -second, -second);
  }

  function onBits(compute: (a: number, b: number) => number): Operation {
    return (to, a, b) => () => {
      for (let word = 0; word < 4; word++)
        words[2 * to + word] = compute(words[2 * a + word], words[2 * b + word]);
    };
  }

  function onEachRow(compute: (to: number, a: number, b: number, bits: number) => void): Operation {
    return (to, a, b, [bits]) =>
      () => {
        compute(to, a, b, bits);
        compute(to + 1, a + 1, b + 1, bits);
      };
  }

  const x = (at: number): number => numbers[at];
  const y = (at: number): number => numbers[at + 1];

  const operations: Record<LaneInstruction, Operation> = {
    "v128.const": (to, _a, _b, bytes) => {
      const constant = new Int32Array(Uint8Array.from(bytes).buffer);
      return () => words.set(constant, 2 * to);
    },
    // Loops only ever shuffle whole numbers: the same row of both operands.
    "i8x16.shuffle":
      (to, a, b, [byte]) =>
      () =>
        copy(to, a + (byte >> 3), b + (byte >> 3)),
    "v128.and": onBits((a, b) => a & b),
    "v128.andnot": onBits((a, b) => a & ~b),
    "v128.or": onBits((a, b) => a | b),
    "v128.xor": onBits((a, b) => a ^ b),
    "i64x2.shl": onEachRow((to, a, _b, bits) => {
      if (bits >= 32) setWords(to, 0, low(a) << (bits - 32));
      else setWords(to, low(a) << bits, (high(a) << bits) | (low(a) >>> (32 - bits)));
    }),
    "i64x2.shr_u": onEachRow((to, a, _b, bits) => {
      if (bits >= 32) setWords(to, high(a) >>> (bits - 32), 0);
      else setWords(to, (low(a) >>> bits) | (high(a) << (32 - bits)), high(a) >>> bits);
    }),
    "i64x2.add": onEachRow((to, a, b) => {
      const sum = (low(a) >>> 0) + (low(b) >>> 0);
      setWords(to, sum, high(a) + high(b) + Number(sum >= 2 ** 32));
    }),
    "f64x2.lt": (to, a, b) => () => setMasks(to, x(a) < x(b), y(a) < y(b)),
    "f64x2.le": (to, a, b) => () => setMasks(to, x(a) <= x(b), y(a) <= y(b)),
    "f64x2.sqrt": (to, a) => () => setNumbers(to, Math.sqrt(x(a)), Math.sqrt(y(a))),
    "f64x2.add": (to, a, b) => () => setNumbers(to, x(a) + x(b), y(a) + y(b)),
    "f64x2.sub": (to, a, b) => () => setNumbers(to, x(a) - x(b), y(a) - y(b)),
    "f64x2.mul": (to, a, b) => () => setNumbers(to, x(a) * x(b), y(a) * y(b)),
    "f64x2.div": (to, a, b) => () => setNumbers(to, x(a) / x(b), y(a) / y(b)),
    "f64x2.pmin": (to, a, b) => () => copy(to, x(b) < x(a) ? b : a, (y(b) < y(a) ? b : a) + 1),
    "f64x2.pmax": (to, a, b) => () => copy(to, x(a) < x(b) ? b : a, (y(a) < y(b) ? b : a) + 1),
  };
  return { numbers, words, copy, operations };
});

function placeOf({ id }: Lanes): number {
  return addressIn(REGISTERS, id) / NUMBER_BYTES;
}

/** Gives the same function as `assemble`. It takes two rows at a time through all the stages. */
export function interpret(body: LoopBody, ways: number): (endOffset: number) => number {
  const { numbers, words, copy, operations } = machine();
  const firstAddress = ADDRESSES.start / ADDRESSES.step;
  const firstFlag = FLAGGED_ROWS.start / FLAGGED_ROWS.step;
  let firstRow = 0;
  let flagged = 0;

  const startOf = (array: number): number => words[firstAddress + array] >> 3;
  const stateAt = ({ array, index }: { array: number; index: number }): number =>
    startOf(array) + 2 * ways * index + (firstRow % (2 * ways));

  function recordAt({ array, layout, row, field }: RecordPlace, index: number): number {
    const { records, width, firstBit = 0 } = layout;
    const record = (words[2 * (index + row) + (firstBit >> 5)] >>> (firstBit % 32)) & (records - 1);
    return startOf(array) + record * width + field;
  }

  function valueStep(value: Lanes): Step {
    const { origin } = value;
    const [to, a, b = a] = [value, ...value.operands].map(placeOf);
    if (origin.kind === "operation") return operations[origin.instruction](to, a, b, origin.immediate ?? []);
    if (origin.kind === "shift") return operations[origin.instruction](to, a, b, [origin.bits]);
    if (origin.kind === "column") return () => copy(to, startOf(origin.array) + firstRow);
    if (origin.kind === "state") return () => copy(to, stateAt(origin));
    if (origin.kind === "record") return () => copy(to, recordAt(origin.place, a));
    const number = addressIn(NUMBERS, origin.number) / NUMBER_BYTES;
    return () => copy(to, number, number);
  }

  function effectStep(effect: Effect): Step {
    const [a, b] = effect.operands.map(placeOf);
    const { origin } = effect.operands[0];
    if (effect.kind === "store") return () => copy(startOf(effect.array) + firstRow, a);
    if (effect.kind === "carry" && origin.kind === "state") return () => copy(stateAt(origin), b);
    if (effect.kind === "add")
      return () => {
        const record = recordAt(effect.place, a);
        numbers[record] += numbers[b];
        numbers[record + 1] += numbers[b + 1];
      };
    return () => {
      for (let row = 0; row < 2; row++)
        if (words[2 * (a + row) + 1] >= 0) words[firstFlag + flagged++] = firstRow + row;
    };
  }

  const values = body.neededValues();
  const fixedSteps = values.filter(({ stage }) => stage === FIXED).map(valueStep);
  const steps = [
    ...values.filter(({ stage }) => stage !== FIXED).map(valueStep),
    ...body.effects.map(effectStep),
  ];
  return (endOffset) => {
    flagged = 0;
    for (const step of fixedSteps) step();
    for (firstRow = 0; firstRow * NUMBER_BYTES < endOffset; firstRow += 2)
      for (let index = 0; index < steps.length; index++) steps[index]();
    return flagged * FLAGGED_ROWS.step;
  };
}
