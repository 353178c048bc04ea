// Runs a column loop in plain JavaScript, where WebAssembly SIMD or its memory is not to be had. It takes the same
// instructions in the same order, and so gives the same bits.

import { once } from "../once.js";
import type { Instruction, InstructionWriter } from "./encoding.js";
import { heap } from "./heap.js";
import { type Operation, scalarOperations } from "./scalar-operations.js";

/** A register holds a vector of four words, or an integer in its first. It is named by the index of that word. */
const REGISTER_WORDS = 4;
const MOST_REGISTERS = 2 ** 16;
/** The first registers hold the stack, those after them the locals, and the last ones the constants. */
const MOST_STACK = 256;

/** One loop runs at a time, so all share the registers. V8 also inlines functions better that are made only once. */
const machine = once(() => {
  const words = new Int32Array(REGISTER_WORDS * MOST_REGISTERS);
  return { words, definitions: scalarOperations(words, heap().buffer) };
});

/** Turns stack code into operations on registers. */
export class Interpreter implements InstructionWriter {
  private readonly words = machine().words;
  private readonly definitions = machine().definitions;
  private block: Operation[] = [];
  /** The registers of the values that are on the stack at this point of the code. */
  private readonly stack: number[] = [];
  private localCount = 0;
  private constantCount = 0;

  op(instruction: Instruction, immediate: ArrayLike<number> = []): this {
    if (instruction === "v128.const") return this.constant(new Int32Array(Uint8Array.from(immediate).buffer));
    const { operands, run } = this.definitions[instruction];
    const [a, b = 0, c = 0] = this.stack.splice(-operands);
    const target = REGISTER_WORDS * this.stack.length;
    this.block.push({ run, target, a, b, c, immediate: Array.from(immediate) });
    if (!instruction.endsWith(".store")) this.stack.push(target);
    return this;
  }

  access(instruction: Instruction, offset: number): this {
    return this.op(instruction, [offset]);
  }

  integer(value: number): this {
    return this.constant([value]);
  }

  get(local: number): this {
    this.stack.push(this.registerOf(local));
    return this;
  }

  set(local: number): this {
    const [target, source] = [this.registerOf(local), this.pop()];
    const last = this.block.at(-1);
    const isFresh = last?.target === source && source === REGISTER_WORDS * this.stack.length;
    // What waits on the stack keeps the value that the local had.
    for (const [depth, register] of this.stack.entries()) {
      if (register !== target) continue;
      this.stack[depth] = REGISTER_WORDS * depth;
      this.copy(this.stack[depth], target);
    }
    if (isFresh && this.block.at(-1) === last) last.target = target;
    else this.copy(target, source);
    return this;
  }

  doWhile(write: () => void): this {
    const body = this.blockOf(write);
    const condition = this.pop();
    return this.control(() => {
      do runBlock(body);
      while (this.words[condition] !== 0);
    });
  }

  ifSo(write: () => void): this {
    const condition = this.pop();
    const body = this.blockOf(write);
    return this.control(() => {
      if (this.words[condition] !== 0) runBlock(body);
    });
  }

  /** The code as a function from its first local to the integer that it leaves on the stack. */
  finish(): (argument: number) => number {
    const [first, result] = [this.registerOf(0), this.pop()];
    const constantsStart = REGISTER_WORDS * (MOST_REGISTERS - this.constantCount);
    const constants = this.words.slice(constantsStart);
    return (argument) => {
      this.words.set(constants, constantsStart);
      this.words.fill(0, first, first + REGISTER_WORDS * this.localCount);
      this.words[first] = argument;
      runBlock(this.block);
      return this.words[result];
    };
  }

  private registerOf(local: number): number {
    this.localCount = Math.max(this.localCount, local + 1);
    this.checkRoom();
    return REGISTER_WORDS * (MOST_STACK + local);
  }

  private constant(words: ArrayLike<number>): this {
    const register = REGISTER_WORDS * (MOST_REGISTERS - ++this.constantCount);
    this.checkRoom();
    this.words.set(words, register);
    this.stack.push(register);
    return this;
  }

  private checkRoom(): void {
    if (this.stack.length >= MOST_STACK || MOST_STACK + this.localCount + this.constantCount > MOST_REGISTERS)
      throw new RangeError("A column loop has too many values");
  }

  private pop(): number {
    return this.stack.pop() as number;
  }

  private copy(target: number, a: number): void {
    this.block.push({ run: this.definitions.copy.run, target, a, b: 0, c: 0, immediate: [] });
  }

  private control(run: () => void): this {
    this.block.push({ run, target: -1, a: 0, b: 0, c: 0, immediate: [] });
    return this;
  }

  private blockOf(write: () => void): Operation[] {
    const [outer, inner] = [this.block, []];
    this.block = inner;
    write();
    this.block = outer;
    return inner;
  }
}

function runBlock(block: Operation[]): void {
  for (let index = 0; index < block.length; index++) block[index].run(block[index]);
}
