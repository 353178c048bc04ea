import {
  atOffset,
  type Code,
  getLocal,
  I32,
  integer,
  type SimdInstruction,
  setLocal,
  simd,
} from "./encoding.js";
import { allocate } from "./heap.js";

/** A loop's integer locals. `offset` is that of the rows in hand, in bytes. */
export const LOCAL = { end: 0, offset: 1, flaggedBytes: 2, scratch: 3, firstVector: 4 };

/** A bigint stands for a pattern of bits. */
export type Operand = Lanes | number | bigint;

/** The code of a loop, as it is being written. */
export class Body {
  readonly beforeLoop: Code = [];
  readonly code: Code = [];
  vectorCount = 0;
  private readonly literals = new Map<number | bigint, Lanes>();

  /** Appends code that leaves a value, and keeps that value. */
  compute(code: Code, target: Code = this.code): Lanes {
    const local = LOCAL.firstVector + this.vectorCount++;
    target.push(...code.concat(setLocal(local)));
    return new Lanes(this, local);
  }

  /** Two numbers in the heap, read once before the loop: V8 moves nothing out of a loop by itself. */
  loadOnce(pair: Float64Array): Lanes {
    return this.compute([...integer(0), ...simd("v128.load"), ...atOffset(pair.byteOffset)], this.beforeLoop);
  }

  lanes(operand: Operand): Lanes {
    if (operand instanceof Lanes) return operand;
    if (!this.literals.has(operand)) {
      const pair = allocate(2);
      if (typeof operand === "number") pair.fill(operand);
      else new BigUint64Array(pair.buffer, pair.byteOffset, 2).fill(operand);
      this.literals.set(operand, this.loadOnce(pair));
    }
    return this.literals.get(operand) as Lanes;
  }
}

/** Adding this to a small number rounds it to a whole one, and leaves that in the low bits. */
export const ROUNDER: number = 1.5 * 2 ** 52;

/** A value in each of the two rows in hand. A comparison gives a mask: all bits set where it holds. */
export class Lanes {
  /** The code that reads it. */
  readonly read: Code;

  constructor(
    readonly body: Body,
    readonly local: number,
  ) {
    this.read = getLocal(local);
  }

  private apply(instruction: SimdInstruction, other?: Operand): Lanes {
    const second = other === undefined ? [] : this.body.lanes(other).read;
    return this.body.compute(this.read.concat(second, simd(instruction)));
  }

  private shift(instruction: SimdInstruction, bits: number): Lanes {
    return this.body.compute([...this.read, ...integer(bits), ...simd(instruction)]);
  }

  plus(other: Operand): Lanes {
    return this.apply("f64x2.add", other);
  }

  minus(other: Operand): Lanes {
    return this.apply("f64x2.sub", other);
  }

  subtractedFrom(other: Operand): Lanes {
    return this.body.lanes(other).minus(this);
  }

  times(other: Operand): Lanes {
    return this.apply("f64x2.mul", other);
  }

  over(other: Operand): Lanes {
    return this.apply("f64x2.div", other);
  }

  /** Both keep this value where either is NaN. */
  least(other: Operand): Lanes {
    return this.apply("f64x2.pmin", other);
  }

  greatest(other: Operand): Lanes {
    return this.apply("f64x2.pmax", other);
  }

  sqrt(): Lanes {
    return this.apply("f64x2.sqrt");
  }

  abs(): Lanes {
    return this.apply("f64x2.abs");
  }

  below(other: Operand): Lanes {
    return this.apply("f64x2.lt", other);
  }

  above(other: Operand): Lanes {
    return this.body.lanes(other).below(this);
  }

  atLeast(other: Operand): Lanes {
    return this.body.lanes(other).apply("f64x2.le", this);
  }

  // On the bits, as 64-bit integers.
  not(): Lanes {
    return this.apply("v128.not");
  }

  and(other: Operand): Lanes {
    return this.apply("v128.and", other);
  }

  or(other: Operand): Lanes {
    return this.apply("v128.or", other);
  }

  xor(other: Operand): Lanes {
    return this.apply("v128.xor", other);
  }

  addBits(other: Operand): Lanes {
    return this.apply("i64x2.add", other);
  }

  shiftLeft(bits: number): Lanes {
    return this.shift("i64x2.shl", bits);
  }

  shiftRight(bits: number): Lanes {
    return this.shift("i64x2.shr_u", bits);
  }

  /** The code for the byte offset of the record that one row's low bits index. A wrong index wraps round. */
  recordOffset(row: number, table: Float64Array, width: number): Code {
    const index = [...this.read, ...simd("i32x4.extract_lane"), 2 * row];
    const wrap = [...integer(table.length / width - 1), I32.and];
    return [...index, ...wrap, ...integer(width * Float64Array.BYTES_PER_ELEMENT), I32.multiply];
  }

  /** The numbers of the record that the low bits index. `table` holds a power of two of records, in the heap. */
  lookUp(table: Float64Array, width: number): Lanes[] {
    return Array.from({ length: width }, (_, field) => {
      const offset = atOffset(table.byteOffset + field * Float64Array.BYTES_PER_ELEMENT);
      const firstRow = [...this.recordOffset(0, table, width), ...simd("v128.load64_zero"), ...offset];
      const secondRow = [...simd("v128.load64_lane"), ...offset, 1];
      return this.body.compute([...this.recordOffset(1, table, width), ...firstRow, ...secondRow]);
    });
  }
}
