/** Designs in each of the two tables. A table of this many takes 16 MB. */
const LARGEST_GENERATION = 2 ** 20;

/** The cell that holds a key, or the empty one where it belongs. */
function cellOf(table: Float64Array, key: number): number {
  const mask = table.length - 1;
  let cell = key & mask;
  while (table[cell] !== 0 && table[cell] !== key) cell = (cell + 1) & mask;
  return cell;
}

/** The keys of the designs met so far. Past a million it forgets those longest unmet, so that memory is bounded. */
export class SeenDesigns {
  private recent: Float64Array;
  private older: Float64Array = new Float64Array(1);
  private count = 0;

  constructor(expected: number) {
    this.recent = new Float64Array(2 * Math.min(LARGEST_GENERATION, 2 ** Math.ceil(Math.log2(expected + 1))));
  }

  /** Notes a key from `designKey`, and tells whether it is new. */
  add(designKey: number): boolean {
    // 0 marks an empty cell.
    const key = designKey + 1;
    const cell = cellOf(this.recent, key);
    if (this.recent[cell] === key) return false;
    const isNew = this.older[cellOf(this.older, key)] !== key;
    this.recent[cell] = key;
    if (++this.count >= this.recent.length / 2) {
      this.older = this.recent;
      this.recent = new Float64Array(this.older.length);
      this.count = 0;
    }
    return isNew;
  }
}
