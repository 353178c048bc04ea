import { cautionsOf, invalidReason } from "../../engine/notes.js";
import type { Rows } from "../../engine/rows.js";
import type { Slot } from "../../problem/problem.js";

/** One evaluated design, as the page carries it. */
export interface StoredDesign {
  /** The index of its layout. */
  layout: number;
  values: number[];
  invalid?: string;
  cautions?: string[];
}

export interface Layout {
  /** What a design's values are of. */
  slots: Slot[];
  /** Those of them that were chosen, not computed. */
  inputs: Slot[];
}

/** Keeps the page to a size that can be mailed. */
const MOST_VALUES = 40_000;

/** The designs that a reader can choose in a chart or a table. */
export class DesignStore {
  readonly layouts: Layout[] = [];
  readonly designs: StoredDesign[] = [];
  private readonly known = new Map<Rows, { layout: number; ids: Map<number, number> }>();
  private valueCount = 0;

  /** Undefined once the store is full; the design is then drawn, but cannot be chosen. */
  idOf(rows: Rows, row: number, inputs: Slot[]): number | undefined {
    const entry = this.known.get(rows) ?? {
      layout: this.layouts.push({ slots: [...rows.values.keys()], inputs }) - 1,
      ids: new Map(),
    };
    this.known.set(rows, entry);
    const hasRoom = this.valueCount < MOST_VALUES || rows.count === 1;
    if (!entry.ids.has(row) && hasRoom) {
      const values = [...rows.values.values()].map((column) => column[row]);
      const cautions = cautionsOf(rows.notes, row);
      entry.ids.set(row, this.designs.length);
      this.valueCount += values.length;
      this.designs.push({
        layout: entry.layout,
        values,
        invalid: invalidReason(rows.notes, row),
        cautions: cautions.length > 0 ? cautions : undefined,
      });
    }
    return entry.ids.get(row);
  }
}
