// As much of the WebAssembly binary format (Core Specification 2.0, chapter 5) as a loop over columns takes.

const VECTOR = 0xfd00;

/** An opcode with a prefix has it in its upper byte. */
const OPCODES = {
  select: 0x1b,
  "i32.load": 0x28,
  "i32.store": 0x36,
  "i32.lt_u": 0x49,
  "i32.ctz": 0x68,
  "i32.add": 0x6a,
  "i32.sub": 0x6b,
  "i32.and": 0x71,
  "i32.xor": 0x73,
  "i32.shl": 0x74,
  "i32.shr_u": 0x76,
  "v128.load": VECTOR + 0x00,
  "v128.load64_splat": VECTOR + 0x0a,
  "v128.store": VECTOR + 0x0b,
  "v128.const": VECTOR + 0x0c,
  "i8x16.shuffle": VECTOR + 0x0d,
  "f64x2.lt": VECTOR + 0x49,
  "f64x2.le": VECTOR + 0x4b,
  "v128.and": VECTOR + 0x4e,
  "v128.andnot": VECTOR + 0x4f,
  "v128.or": VECTOR + 0x50,
  "v128.xor": VECTOR + 0x51,
  "i64x2.bitmask": VECTOR + 0xc4,
  "i64x2.shl": VECTOR + 0xcb,
  "i64x2.shr_u": VECTOR + 0xcd,
  "i64x2.add": VECTOR + 0xce,
  "f64x2.sqrt": VECTOR + 0xef,
  "f64x2.add": VECTOR + 0xf0,
  "f64x2.sub": VECTOR + 0xf1,
  "f64x2.mul": VECTOR + 0xf2,
  "f64x2.div": VECTOR + 0xf3,
  "f64x2.pmin": VECTOR + 0xf6,
  "f64x2.pmax": VECTOR + 0xf7,
};

export type Instruction = keyof typeof OPCODES;
/** Those that make a value of a loop from its operands. */
export type LaneInstruction = Exclude<
  Instruction,
  "select" | `i32.${string}` | `v128.${"load" | "store"}${string}` | "i64x2.bitmask"
>;

const NO_RESULT = 0x40;
const END = 0x0b;

/** Bytes of code, as they are being written. */
export class Code {
  readonly bytes: number[] = [];

  /** LEB128, of a value from 0 up. Where it is signed, the last byte has one bit less for the value. */
  leb128(value: number, isSigned = false): this {
    let rest = value;
    for (; rest >= (isSigned ? 0x40 : 0x80); rest >>>= 7) this.bytes.push((rest & 0x7f) | 0x80);
    return this.raw([rest]);
  }

  raw(bytes: number[]): this {
    this.bytes.push(...bytes);
    return this;
  }

  op(instruction: Instruction, immediate: number[] = []): this {
    const opcode = OPCODES[instruction];
    if (opcode >= VECTOR) this.bytes.push(VECTOR >> 8);
    return this.leb128(opcode & 0xff).raw(immediate);
  }

  /** A load or store, with no claim of alignment, at a fixed offset to the address on the stack. */
  access(instruction: Instruction, offset: number): this {
    return this.op(instruction).leb128(0).leb128(offset);
  }

  get(local: number): this {
    return this.raw([0x20]).leb128(local);
  }

  set(local: number): this {
    return this.raw([0x21]).leb128(local);
  }

  integer(value: number): this {
    return this.raw([0x41]).leb128(value, true);
  }

  /** `write` leaves the condition on the stack. */
  doWhile(write: () => void): this {
    this.raw([0x03, NO_RESULT]);
    write();
    return this.raw([0x0d, 0, END]);
  }

  /** Takes the condition from the stack. */
  ifSo(write: () => void): this {
    this.raw([0x04, NO_RESULT]);
    write();
    return this.raw([END]);
  }
}

function unsigned(value: number): number[] {
  return new Code().leb128(value).bytes;
}

function sized(content: number[]): number[] {
  return unsigned(content.length).concat(content);
}

function name(text: string): number[] {
  return sized([...text].map((letter) => letter.charCodeAt(0)));
}

/**
 * A module that imports `host.memory` and exports `run`, a function from one integer to one integer.
 * Its locals are that argument, then the other integers, then the vectors.
 */
export function encodeModule(body: Code, integerCount: number, vectorCount: number): Uint8Array<ArrayBuffer> {
  const [i32, v128] = [0x7f, 0x7b];
  const locals = [2, ...unsigned(integerCount), i32, ...unsigned(vectorCount), v128];
  const section = (id: number, onlyEntry: number[]): number[] => [id].concat(sized([1].concat(onlyEntry)));
  const magicAndVersion = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const type = section(1, [0x60, 1, i32, 1, i32]);
  const memoryImport = section(2, [...name("host"), ...name("memory"), 2, 0, 1]);
  const declaration = section(3, [0]);
  const functionExport = section(7, [...name("run"), 0, 0]);
  const code = section(10, sized(locals.concat(body.bytes, [END])));
  return new Uint8Array(magicAndVersion.concat(type, memoryImport, declaration, functionExport, code));
}
