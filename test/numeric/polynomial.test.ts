import { expect, test } from "vitest";
import { basisAt } from "../../src/methods/sobol/families.js";
import { matchingPursuit } from "../../src/methods/sobol/fit-polynomial.js";
import { sobolSampler } from "../../src/numeric/sampling/sobol-sequence.js";
import { dot } from "../../src/numeric/sums.js";
import { expectClose } from "../support.js";

test.each([
  ["legendre", 12, 1e-5],
  ["hermite", 3, 0.02],
])("the %s polynomials are orthonormal", (family, highest, tolerance) => {
  const count = 2 ** 17;
  const basis = basisAt([family], [Float64Array.from({ length: count }, (_, row) => (row + 0.5) / count)]);
  for (let degree = 0; degree <= highest; degree++) {
    for (let other = 0; other <= degree; other++) {
      const product = dot(basis({ input: 0, degree }), basis({ input: 0, degree: other })) / count;
      expectClose(product, Number(degree === other), 0, tolerance);
    }
  }
});

test("a fit finds an interaction whose inputs do nothing alone", () => {
  const points = [0, 1, 2].map(() => new Float64Array(1024));
  for (const [dimension, column] of points.entries()) sobolSampler("fit", 3).fill(dimension, 0, 1024, column);
  const families = Array(3).fill("legendre");
  const values = points[0].map((first, row) => 5 + 6 * (2 * first - 1) * (2 * points[2][row] - 1));
  const { mean, terms } = matchingPursuit({
    families,
    basis: basisAt(families, points),
    values,
    ceilings: [8, 0, 8],
  });
  expectClose(mean, 5, 1e-4);
  expect(terms).toHaveLength(1);
  expect(terms[0].factors.map(({ input }) => input).sort()).toEqual([0, 2]);
  expectClose(terms[0].coefficient, 2, 1e-4);
});
