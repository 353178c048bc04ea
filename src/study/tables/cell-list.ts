import type { RawCell } from "./grid.js";

const BLOCK_CELLS = 256;
const SEPARATOR = "\x1f";

/** A block of texts as one string, which takes a fifth of the memory that a string for each cell does. */
function packed(cells: RawCell[]): string | RawCell[] {
  const isPackable = cells.every((cell) => typeof cell === "string" && !cell.includes(SEPARATOR));
  return isPackable ? cells.join(SEPARATOR) : cells;
}

/** A column's cells, kept small. They are read fastest in order. */
export class CellList implements Iterable<RawCell> {
  length = 0;
  private readonly fullBlocks: (string | RawCell[])[] = [];
  private lastBlock: RawCell[] = [];
  private opened = { index: -1, cells: [] as RawCell[] };

  push(cell: RawCell): void {
    this.length++;
    if (this.lastBlock.push(cell) < BLOCK_CELLS) return;
    this.fullBlocks.push(packed(this.lastBlock));
    this.lastBlock = [];
  }

  at(row: number): RawCell {
    const index = Math.floor(row / BLOCK_CELLS);
    if (index !== this.opened.index) {
      const block = this.fullBlocks[index] ?? this.lastBlock;
      this.opened = { index, cells: typeof block === "string" ? block.split(SEPARATOR) : block };
    }
    return this.opened.cells[row % BLOCK_CELLS];
  }

  *[Symbol.iterator](): Iterator<RawCell> {
    for (let row = 0; row < this.length; row++) yield this.at(row);
  }

  findLastIndex(test: (cell: RawCell) => boolean): number {
    let row = this.length - 1;
    while (row >= 0 && !test(this.at(row))) row--;
    return row;
  }

  /** The cells of the given rows. */
  pick(rows: number[]): CellList {
    const picked = new CellList();
    for (const row of rows) picked.push(this.at(row));
    return picked;
  }
}
