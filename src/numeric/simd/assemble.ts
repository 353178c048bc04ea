import { Code, encodeModule } from "./encoding.js";
import {
  ADDRESSES,
  addressIn,
  FIXED_VALUES,
  FLAGGED_ROWS,
  NUMBER_BYTES,
  NUMBERS,
  STRIP_BYTES,
  STRIPS,
  VECTOR_BYTES,
} from "./frame.js";
import { FIXED, type Lanes, type RecordPlace } from "./lanes.js";
import type { Effect, LoopBody } from "./loop-body.js";

const MOST_WAYS = 4;

/** The integer locals. All but `flags` count bytes. Each row of a turn has a record's address, and each array its own. */
const LOCAL = {
  end: 0,
  offset: 1,
  stripStart: 2,
  stripEnd: 3,
  flagged: 4,
  flags: 5,
  firstRecord: 6,
  firstArray: 6 + 2 * MOST_WAYS,
};

/** The address of each value that one stage leaves to another. */
function homesOf(users: (Lanes | Effect)[]): Map<Lanes, number> {
  const homes = new Map<Lanes, number>();
  let [fixedCount, stripCount] = [0, 0];
  for (const { operands, stage } of users) {
    for (const operand of operands) {
      if (operand.stage === stage || operand.origin.kind === "column" || homes.has(operand)) continue;
      const isFixed = operand.stage === FIXED;
      homes.set(operand, isFixed ? addressIn(FIXED_VALUES, fixedCount++) : addressIn(STRIPS, stripCount++));
    }
  }
  return homes;
}

/** Writes a loop's function. A turn takes `ways` vectors of rows, whose operations alternate, so that none waits. */
class Assembler {
  private readonly code = new Code();
  private readonly values: Lanes[];
  private readonly homes: Map<Lanes, number>;
  private nextLocal: number;
  /** By value, the first of its locals in the stage being written: one if it is fixed, else one a way. */
  private locals = new Map<Lanes, number>();
  private readonly stateLocals = new Map<Lanes, number>();
  /** By local: the table and index of the record that it points to. */
  private recordKeys: string[] = [];

  constructor(
    private readonly body: LoopBody,
    private readonly ways: number,
  ) {
    this.values = body.neededValues();
    this.homes = homesOf([...body.effects, ...this.values.toReversed()]);
    this.nextLocal = LOCAL.firstArray + body.arrays.length;
  }

  write(): Uint8Array<ArrayBuffer> {
    const { code, body, nextLocal: firstVector } = this;
    for (const array of body.arrays.keys()) {
      code.integer(0).access("i32.load", addressIn(ADDRESSES, array));
      code.set(LOCAL.firstArray + array);
    }
    this.computeAll(this.values.filter(({ stage }) => stage === FIXED));
    this.forEachState((local, offset) => code.access("v128.load", offset).set(local));
    if (body.stage === 0) this.writeStage(0, LOCAL.end);
    else this.writeStrips();
    this.forEachState((local, offset) => code.get(local).access("v128.store", offset));
    return encodeModule(code.get(LOCAL.flagged), firstVector - 1, this.nextLocal - firstVector);
  }

  private writeStrips(): void {
    const { code } = this;
    code.doWhile(() => {
      code.get(LOCAL.stripStart).integer(STRIP_BYTES).op("i32.add").set(LOCAL.stripEnd);
      code.get(LOCAL.stripEnd).get(LOCAL.end).get(LOCAL.stripEnd).get(LOCAL.end);
      code.op("i32.lt_u").op("select").set(LOCAL.stripEnd);
      for (let stage = 0; stage <= this.body.stage; stage++) {
        code.get(LOCAL.stripStart).set(LOCAL.offset);
        this.writeStage(stage, LOCAL.stripEnd);
      }
      code.get(LOCAL.stripEnd).set(LOCAL.stripStart);
      code.get(LOCAL.stripStart).get(LOCAL.end).op("i32.lt_u");
    });
  }

  private writeStage(stage: number, endLocal: number): void {
    const { code } = this;
    const effects = this.body.effects.filter((effect) => effect.stage === stage);
    const values = this.values.filter((value) => value.stage === stage);
    const users = [...values, ...effects];
    if (users.length === 0) return;
    this.locals = new Map(this.stateLocals);
    this.recordKeys = [];
    // V8 moves nothing out of a loop by itself.
    for (const { operands } of users) this.fetch(operands.filter((operand) => operand.stage === FIXED));
    code.doWhile(() => {
      this.computeAll(values);
      for (const effect of effects) if (effect.kind !== "carry") this.writeEffect(effect);
      this.carryStates(effects.filter(({ kind }) => kind === "carry"));
      code.get(LOCAL.offset).integer(this.ways * VECTOR_BYTES);
      code.op("i32.add").set(LOCAL.offset);
      code.get(LOCAL.offset).get(endLocal).op("i32.lt_u");
    });
  }

  private waysOf({ stage }: Lanes): number {
    return stage === FIXED ? 1 : this.ways;
  }

  private newLocals(value: Lanes): number {
    const first = this.nextLocal;
    this.nextLocal += this.waysOf(value);
    this.locals.set(value, first);
    return first;
  }

  private localOf(value: Lanes, way: number): number {
    return (this.locals.get(value) as number) + (value.stage === FIXED ? 0 : way);
  }

  /** Leaves an address on the stack, and gives the offset from it at which a value's rows lie in memory. */
  private placeOf(value: Lanes, way: number): number {
    const { origin, stage } = value;
    if (origin.kind === "column") return this.placeInColumn(origin.array, way);
    if (stage === FIXED) this.code.integer(0);
    else this.code.get(LOCAL.offset).get(LOCAL.stripStart).op("i32.sub");
    return (this.homes.get(value) as number) + way * VECTOR_BYTES;
  }

  private placeInColumn(array: number, way: number): number {
    this.code.get(LOCAL.firstArray + array);
    this.code.get(LOCAL.offset).op("i32.add");
    return way * VECTOR_BYTES;
  }

  /** Gives the local that holds the record's address. */
  private findRecord({ array, layout, row }: RecordPlace, index: Lanes, way: number): number {
    const local = LOCAL.firstRecord + 2 * way + row;
    const key = `${array}/${index.id}`;
    if (this.recordKeys[local] === key) return local;
    this.recordKeys[local] = key;
    const { code } = this;
    const { records, width, firstBit = 0 } = layout;
    code.access("i32.load", this.placeOf(index, way) + row * NUMBER_BYTES + 4 * (firstBit >> 5));
    const shift = Math.log2(width * NUMBER_BYTES) - (firstBit % 32);
    code.integer(Math.abs(shift)).op(shift > 0 ? "i32.shl" : "i32.shr_u");
    code.integer((records - 1) * width * NUMBER_BYTES).op("i32.and");
    code
      .get(LOCAL.firstArray + array)
      .op("i32.add")
      .set(local);
    return local;
  }

  /** Loads those of the values that the stage does not have yet. */
  private fetch(values: Lanes[]): void {
    for (const value of values) {
      if (this.locals.has(value)) continue;
      const first = this.newLocals(value);
      for (let way = 0; way < this.waysOf(value); way++)
        this.code.access("v128.load", this.placeOf(value, way)).set(first + way);
    }
  }

  private computeAll(values: Lanes[]): void {
    for (const value of values) this.computeInAllWays(value);
    for (const value of values.filter((each) => this.homes.has(each))) this.sendHome(value);
  }

  private computeInAllWays(value: Lanes): void {
    const { kind } = value.origin;
    if (kind === "column" || kind === "state") return;
    if (kind !== "record") this.fetch(value.operands);
    const first = this.newLocals(value);
    for (let way = 0; way < this.waysOf(value); way++) {
      this.compute(value, way);
      this.code.set(first + way);
    }
  }

  private sendHome(value: Lanes): void {
    for (let way = 0; way < this.waysOf(value); way++) {
      const offset = this.placeOf(value, way);
      this.code.get(this.localOf(value, way)).access("v128.store", offset);
    }
  }

  private compute({ origin, operands }: Lanes, way: number): void {
    const { code } = this;
    if (origin.kind === "record") {
      const record = this.findRecord(origin.place, operands[0], way);
      code.get(record).access("v128.load", origin.place.field * NUMBER_BYTES);
      return;
    }
    for (const operand of operands) code.get(this.localOf(operand, way));
    if (origin.kind === "operation") code.op(origin.instruction, origin.immediate);
    else if (origin.kind === "shift") code.integer(origin.bits).op(origin.instruction);
    else if (origin.kind === "number")
      code.integer(0).access("v128.load64_splat", addressIn(NUMBERS, origin.number));
  }

  private writeEffect(effect: Effect): void {
    const { code } = this;
    const value = effect.operands.at(-1) as Lanes;
    this.fetch([value]);
    if (effect.kind === "flag") this.listRowsUnless(value);
    for (let way = 0; way < this.ways; way++) {
      if (effect.kind === "store") {
        const offset = this.placeInColumn(effect.array, way);
        code.get(this.localOf(value, way)).access("v128.store", offset);
      } else if (effect.kind === "add") {
        const record = this.findRecord(effect.place, effect.operands[0], way);
        const offset = effect.place.field * NUMBER_BYTES;
        code.get(record).get(record).access("v128.load", offset);
        code.get(this.localOf(value, way)).op("f64x2.add").access("v128.store", offset);
      }
    }
  }

  private listRowsUnless(mask: Lanes): void {
    const { code } = this;
    code.integer(2 ** (2 * this.ways) - 1);
    for (let way = 0; way < this.ways; way++) {
      code.get(this.localOf(mask, way)).op("i64x2.bitmask");
      code
        .integer(2 * way)
        .op("i32.shl")
        .op("i32.xor");
    }
    code.set(LOCAL.flags).get(LOCAL.flags);
    const listLowestFlag = (): void => {
      code.get(LOCAL.flagged).get(LOCAL.offset).integer(Math.log2(NUMBER_BYTES)).op("i32.shr_u");
      code.get(LOCAL.flags).op("i32.ctz").op("i32.add").access("i32.store", FLAGGED_ROWS.start);
      code.get(LOCAL.flagged).integer(FLAGGED_ROWS.step).op("i32.add").set(LOCAL.flagged);
      code.get(LOCAL.flags).get(LOCAL.flags).integer(1).op("i32.sub").op("i32.and");
      code.set(LOCAL.flags).get(LOCAL.flags);
    };
    code.ifSo(() => code.doWhile(listLowestFlag));
  }

  /** All at once, since one state's next value may be another's present one. */
  private carryStates(carries: Effect[]): void {
    for (let way = 0; way < this.ways; way++) {
      for (const { operands } of carries) this.code.get(this.localOf(operands[1], way));
      for (const { operands } of carries.toReversed()) this.code.set(this.localOf(operands[0], way));
    }
  }

  /** Leaves the address of the state's array on the stack for each call of `write`. */
  private forEachState(write: (local: number, offset: number) => void): void {
    for (const value of this.values) {
      const { origin } = value;
      if (origin.kind !== "state") continue;
      const first = this.stateLocals.get(value) ?? this.newLocals(value);
      this.stateLocals.set(value, first);
      for (let way = 0; way < this.ways; way++) {
        this.code.get(LOCAL.firstArray + origin.array);
        write(first + way, (origin.index * this.ways + way) * VECTOR_BYTES);
      }
    }
  }
}

/** The loop as a function from the end offset of its rows to the bytes of flagged rows that it has listed. */
export function assemble(
  body: LoopBody,
  ways: number,
  memory: WebAssembly.Memory,
): (endOffset: number) => number {
  const module = new WebAssembly.Module(new Assembler(body, ways).write());
  return new WebAssembly.Instance(module, { host: { memory } }).exports.run as (endOffset: number) => number;
}
