import fc from "fast-check";
import { expect, test } from "vitest";
import { ranksOf } from "../../src/numeric/statistics/ranks.js";

test("a value's rank counts those below it, and half of the others that equal it", () => {
  const value = fc.oneof(fc.double({ noNaN: true }), fc.constantFrom(-1, -0, 0, 1, Infinity, -Infinity));
  const property = fc.property(fc.array(value), (values) => {
    const count = (isCounted) => values.filter(isCounted).length;
    const expected = values.map(
      (own) => count((each) => each < own) + (count((each) => each === own) - 1) / 2,
    );
    expect(ranksOf(Float64Array.from(values))).toEqual(expected);
  });
  fc.assert(property, { seed: 1 });
});
