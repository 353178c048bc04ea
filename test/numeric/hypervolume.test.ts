import fc from "fast-check";
import { test } from "vitest";
import { hypervolumeMeter } from "../../src/numeric/pareto/hypervolume.js";
import { hypervolumeOf } from "../methods/search/measures.js";
import { expectClose } from "../support.js";

test.each([
  [2, 1e-12],
  [3, 1e-12],
  [4, 5e-3],
])("agrees with slicing after each batch, for %i objectives", (count, error) => {
  // Few levels, so that ties and points beyond the reference are common.
  const point = fc.array(
    fc.integer({ min: 0, max: 6 }).map((level) => level / 5),
    { minLength: count, maxLength: count },
  );
  const property = fc.property(fc.array(fc.array(point), { minLength: 1, maxLength: 3 }), (batches) => {
    const measure = hypervolumeMeter(count, 1.1);
    const reference = Array(count).fill(1.1);
    for (const [index, batch] of batches.entries()) {
      const volume = measure(reference.map((_, axis) => Float64Array.from(batch, (each) => each[axis])));
      expectClose(volume, hypervolumeOf(batches.slice(0, index + 1).flat(), reference), 0, error);
    }
  });
  fc.assert(property, { seed: 1, numRuns: count > 3 ? 10 : 200 });
});
