import { columnLoop, FEWEST_LOOP_ROWS } from "./simd/column-loop.js";
import { isBetween } from "./simd/select.js";

const scan = columnLoop<"values" | "low" | "high">(4, (body) => {
  body.flagUnless(isBetween(body.column("values"), body.number("low"), body.number("high")));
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
  const rows = scan(count, { values, low, high });
  for (let index = 0; index < rows.length; index++) visit(rows[index]);
}
