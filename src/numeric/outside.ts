import {
  type ColumnLoop,
  columnCell,
  columnLoop,
  FEWEST_LOOP_ROWS,
  once,
  scalarCell,
} from "./simd/column-loop.js";

const scan = once(() => {
  const cells = { values: columnCell(), low: scalarCell(), high: scalarCell() };
  const run = columnLoop((body) => {
    const value = body.load(cells.values);
    body.flag(
      value
        .above(body.load(cells.low))
        .and(value.below(body.load(cells.high)))
        .not(),
    );
  });
  return { ...cells, run };
});

/** Visits those of the first `count` rows of a block whose values are not strictly between `low` and `high`. */
export function forEachOutside(
  values: Float64Array,
  count: number,
  low: number,
  high: number,
  visit: (row: number) => void,
): void {
  if (count < FEWEST_LOOP_ROWS) {
    for (let row = 0; row < count; row++) {
      if (!(values[row] > low && values[row] < high)) visit(row);
    }
    return;
  }
  const loop = scan();
  loop.values.set(values.subarray(0, count));
  loop.low.fill(low);
  loop.high.fill(high);
  for (const row of loop.run(count)) visit(row);
}

const comparison = once(() => {
  const cells = { lesser: columnCell(), greater: columnCell() };
  const loopFor = (isStrict: boolean): ColumnLoop =>
    columnLoop((body) => {
      const [lesser, greater] = [body.load(cells.lesser), body.load(cells.greater)];
      body.flag((isStrict ? greater.above(lesser) : greater.atLeast(lesser)).not());
    });
  return { ...cells, strict: loopFor(true), loose: loopFor(false) };
});

/** The rows of a block that fail `lesser <= greater`, or `<` if strict. The next call overwrites them. */
export function rowsOutOfOrder(lesser: Float64Array, greater: Float64Array, isStrict: boolean): Int32Array {
  const loops = comparison();
  loops.lesser.set(lesser);
  loops.greater.set(greater);
  return (isStrict ? loops.strict : loops.loose)(lesser.length);
}
