import { FIXED, Graph, type Lanes, type Operand, type RecordPlace, type TableLayout } from "./lanes.js";

/** What a loop does with its values. */
export type Effect = { stage: number; operands: Lanes[] } & (
  | { kind: "store"; array: number }
  | { kind: "carry" }
  | { kind: "add"; place: RecordPlace }
  | { kind: "flag" }
);

/** An array that the loop is given. */
export interface ArrayUse {
  name: string;
  /** Whether it has a number a row. */
  isColumn: boolean;
  isRead: boolean;
  isWritten: boolean;
  /** The name of the number that stands in for the rows beyond the last. Without one, NaN does. */
  padding?: string;
}

/** The body of a loop over rows. It refers to the loop's arguments by name. */
export class LoopBody<Name extends string = string> extends Graph {
  readonly effects: Effect[] = [];
  readonly arrays: ArrayUse[] = [];
  readonly numbers: string[] = [];

  /** The same in all rows. What follows from such numbers alone is computed once. */
  number(name: Name): Lanes {
    return this.add({ kind: "number", number: this.numbers.push(name) - 1 });
  }

  /** It must not be an array that the loop stores to. */
  column(name: Name, padding?: Name): Lanes {
    const array = this.use({ name, isColumn: true, isRead: true, isWritten: false, padding });
    return this.add({ kind: "column", array });
  }

  store(name: Name, value: Lanes): void {
    const array = this.use({ name, isColumn: true, isRead: false, isWritten: true });
    this.effects.push({ kind: "store", array, operands: [value], stage: this.stage });
  }

  /** A value that goes from turn to turn. The array holds its start and its end: a number for each row of a turn. */
  state(name: Name, index: number): Lanes {
    const array = this.use({ name, isColumn: false, isRead: true, isWritten: true });
    return this.add({ kind: "state", array, index });
  }

  /** Gives a state its value for the next turn. */
  carry(state: Lanes, next: Lanes): void {
    this.effects.push({ kind: "carry", operands: [state, next], stage: state.stage });
  }

  /** The numbers of the record that the bits of `index` pick. */
  lookUp(name: Name, layout: TableLayout, index: Lanes): Lanes[] {
    const array = this.use({ name, isColumn: false, isRead: true, isWritten: false });
    this.leaveInMemory(index);
    const fields: Lanes[] = [];
    for (let field = 0; field < layout.width; field += 2) {
      const [first, second] = [0, 1].map((row) =>
        this.add({ kind: "record", place: { array, layout, row, field } }, [index]),
      );
      fields.push(first.beside(second, 0), first.beside(second, 1));
    }
    return fields;
  }

  /**
   * In each row, adds the terms to the first numbers of the record that the bits of `index` pick. The loop must have
   * one way, so that the rows are added in their order, as the interpreter adds them.
   */
  addTo(name: Name, layout: TableLayout, index: Lanes, terms: Operand[]): void {
    const array = this.use({ name, isColumn: false, isRead: true, isWritten: true });
    this.leaveInMemory(index);
    for (const row of [0, 1]) {
      for (let field = 0; field < terms.length; field += 2) {
        const pair = this.lanes(terms[field]).beside(this.lanes(terms[field + 1] ?? 0), row);
        const place = { array, layout, row, field };
        this.effects.push({ kind: "add", place, operands: [index, pair], stage: this.stage });
      }
    }
  }

  /** Lists the rows where `mask` is clear, for the caller to deal with. A loop does this once at most. */
  flagUnless(mask: Lanes): void {
    this.effects.push({ kind: "flag", operands: [mask], stage: this.stage });
  }

  /** The values that an effect needs, each after its operands. */
  neededValues(): Lanes[] {
    const needed = new Set(this.effects.flatMap(({ operands }) => operands));
    for (const value of needed) for (const operand of value.operands) needed.add(operand);
    return this.values.filter((value) => needed.has(value));
  }

  /** An index is read from memory, which costs less than taking it out of a vector. */
  private leaveInMemory(index: Lanes): void {
    if (index.stage === FIXED) throw new Error("An index must vary from row to row");
    if (index.stage === this.stage && index.origin.kind !== "column") this.nextStage();
  }

  private use(use: ArrayUse): number {
    const known = this.arrays.findIndex(({ name }) => name === use.name);
    return known >= 0 ? known : this.arrays.push(use) - 1;
  }
}
