import type { LaneInstruction } from "./encoding.js";

/** A bigint stands for a pattern of bits. */
export type Operand = Lanes | number | bigint;

/** How the rows in hand come by a value. An `array` or `number` is an index into those that the loop is given. */
export type Origin =
  | { kind: "operation"; instruction: LaneInstruction; immediate?: number[] }
  | { kind: "shift"; instruction: LaneInstruction; bits: number }
  | { kind: "number"; number: number }
  | { kind: "column"; array: number }
  | { kind: "state"; array: number; index: number }
  | { kind: "record"; place: RecordPlace };

/** Two neighbouring numbers of the record that one of the rows in hand picks, by the first operand's bits. */
export interface RecordPlace {
  array: number;
  layout: TableLayout;
  row: number;
  field: number;
}

/** Both sizes are powers of two. A wrong index wraps round. */
export interface TableLayout {
  records: number;
  /** Numbers in a record. */
  width: number;
  /** Where the index begins among the 64 bits. It lies wholly in one half of them. */
  firstBit?: number;
}

/** The stage of a value that is the same in all rows. It is computed once, before them. */
export const FIXED = -1;

/** Adding this to a small number rounds it to a whole one, and leaves that in the low bits. */
export const ROUNDER: number = 1.5 * 2 ** 52;

const ALL_BITS = 2n ** 64n - 1n;
const ALL_BUT_SIGN = 2n ** 63n - 1n;

/** The values of a loop, each after its operands. */
export class Graph {
  readonly values: Lanes[] = [];
  stage = 0;
  private readonly literals = new Map<number | bigint, Lanes>();

  add(origin: Origin, operands: Lanes[] = []): Lanes {
    const varies =
      origin.kind === "column" || origin.kind === "state" || operands.some(({ stage }) => stage !== FIXED);
    const value = new Lanes(this, this.values.length, origin, operands, varies ? this.stage : FIXED);
    this.values.push(value);
    return value;
  }

  /**
   * What follows is computed in a loop of its own, over a strip of rows. A short loop keeps its values in registers,
   * and the processor overlaps its turns, where it would wait on one long chain of operations.
   */
  nextStage(): void {
    this.stage++;
  }

  lanes(operand: Operand): Lanes {
    if (operand instanceof Lanes) return operand;
    // A map takes −0 for 0.
    if (Object.is(operand, -0)) return this.lanes(ALL_BITS - ALL_BUT_SIGN);
    if (!this.literals.has(operand)) {
      const pair =
        typeof operand === "number" ? Float64Array.of(operand, operand) : BigUint64Array.of(operand, operand);
      const immediate = [...new Uint8Array(pair.buffer)];
      this.literals.set(operand, this.add({ kind: "operation", instruction: "v128.const", immediate }));
    }
    return this.literals.get(operand) as Lanes;
  }
}

/** A value in each of the two rows in hand. A comparison gives a mask: all bits set where it holds. */
export class Lanes {
  constructor(
    readonly body: Graph,
    readonly id: number,
    readonly origin: Origin,
    readonly operands: Lanes[],
    readonly stage: number,
  ) {}

  private apply(instruction: LaneInstruction, other?: Operand): Lanes {
    const operands = other === undefined ? [this] : [this, this.body.lanes(other)];
    return this.body.add({ kind: "operation", instruction }, operands);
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
    return this.and(ALL_BUT_SIGN);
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
    return this.xor(ALL_BITS);
  }

  and(other: Operand): Lanes {
    return this.apply("v128.and", other);
  }

  andNot(other: Operand): Lanes {
    return this.apply("v128.andnot", other);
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

  /** Both by 1 to 63 bits. */
  shiftLeft(bits: number): Lanes {
    return this.body.add({ kind: "shift", instruction: "i64x2.shl", bits }, [this]);
  }

  shiftRight(bits: number): Lanes {
    return this.body.add({ kind: "shift", instruction: "i64x2.shr_u", bits }, [this]);
  }

  /** This value's and the other's number in one of the two rows, side by side. */
  beside(other: Lanes, row: number): Lanes {
    const immediate = Array.from({ length: 16 }, (_, byte) => 16 * (byte >> 3) + 8 * row + (byte & 7));
    return this.body.add({ kind: "operation", instruction: "i8x16.shuffle", immediate }, [this, other]);
  }
}
