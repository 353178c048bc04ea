import { columnCell, columnLoop, FEWEST_LOOP_ROWS, once, scalarCell } from "./simd/column-loop.js";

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
