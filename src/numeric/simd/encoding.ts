// As much of the WebAssembly binary format (Core Specification 2.0, chapter 5) as a loop over columns takes.

export type Code = number[];

/** LEB128. */
function unsigned(value: number): Code {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80].concat(unsigned(value >>> 7));
}

/** Signed LEB128, for values from 0 up. */
function signed(value: number): Code {
  return value < 0x40 ? [value] : [(value & 0x7f) | 0x80, ...signed(value >>> 7)];
}

const SIMD_OPCODES = {
  "v128.load": 0x00,
  "v128.store": 0x0b,
  "i8x16.shuffle": 0x0d,
  "i32x4.extract_lane": 0x1b,
  "f64x2.lt": 0x49,
  "f64x2.le": 0x4b,
  "v128.not": 0x4d,
  "v128.and": 0x4e,
  "v128.or": 0x50,
  "v128.xor": 0x51,
  "v128.load64_lane": 0x57,
  "v128.load64_zero": 0x5d,
  "i64x2.bitmask": 0xc4,
  "i64x2.shl": 0xcb,
  "i64x2.shr_u": 0xcd,
  "i64x2.add": 0xce,
  "f64x2.abs": 0xec,
  "f64x2.sqrt": 0xef,
  "f64x2.add": 0xf0,
  "f64x2.sub": 0xf1,
  "f64x2.mul": 0xf2,
  "f64x2.div": 0xf3,
  "f64x2.pmin": 0xf6,
  "f64x2.pmax": 0xf7,
};

export type SimdInstruction = keyof typeof SIMD_OPCODES;

export function simd(instruction: SimdInstruction): Code {
  return [0xfd].concat(unsigned(SIMD_OPCODES[instruction]));
}

/** What follows a load or store: no claim of alignment, and a fixed offset to the address on the stack. */
export function atOffset(bytes: number): Code {
  return [0, ...unsigned(bytes)];
}

export const getLocal = (index: number): Code => [0x20].concat(unsigned(index));
export const setLocal = (index: number): Code => [0x21].concat(unsigned(index));
export const integer = (value: number): Code => [0x41, ...signed(value)];

export const I32 = { store: 0x36, lessThan: 0x49, add: 0x6a, multiply: 0x6c, and: 0x71, shiftRight: 0x76 };

const NO_RESULT = 0x40;
const END = 0x0b;

export function doWhile(body: Code, condition: Code): Code {
  return [0x03, NO_RESULT].concat(body, condition, [0x0d, 0, END]);
}

export function when(condition: Code, body: Code): Code {
  return condition.concat([0x04, NO_RESULT], body, [END]);
}

function sized(content: Code): Code {
  return unsigned(content.length).concat(content);
}

function name(text: string): Code {
  return sized([...text].map((letter) => letter.charCodeAt(0)));
}

/**
 * A module that imports `host.memory` and exports `run`, a function from one integer to one integer.
 * Its locals are that argument, then the other integers, then the vectors.
 */
export function encodeModule(body: Code, integerCount: number, vectorCount: number): Uint8Array<ArrayBuffer> {
  const [i32, v128] = [0x7f, 0x7b];
  const locals = [2, ...unsigned(integerCount), i32, ...unsigned(vectorCount), v128];
  const section = (id: number, onlyEntry: Code): Code => [id].concat(sized([1].concat(onlyEntry)));
  const magicAndVersion = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const type = section(1, [0x60, 1, i32, 1, i32]);
  const memoryImport = section(2, [...name("host"), ...name("memory"), 2, 0, 1]);
  const declaration = section(3, [0]);
  const functionExport = section(7, [...name("run"), 0, 0]);
  const code = section(10, sized(locals.concat(body, [END])));
  return new Uint8Array(magicAndVersion.concat(type, memoryImport, declaration, functionExport, code));
}
