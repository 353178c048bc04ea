import { expect, it } from "vitest";
import { slopeThrough, stencil } from "../../src/numeric/calculus/finite-difference.js";
import { definiteCholesky } from "../../src/numeric/linalg/cholesky.js";
import { GrowingQr } from "../../src/numeric/linalg/growing-qr.js";
import { singularPairs, solveDamped, triangularise } from "../../src/numeric/linalg/least-squares.js";
import { dot, norm, squaredDistance } from "../../src/numeric/sums.js";

const column = (...values) => Float64Array.from(values);
const near = (...values) => values.map((value) => expect.closeTo(value, 12));

it("fits a line, and refuses a column that adds nothing", () => {
  const qr = new GrowingQr([column(1, 1, 1), column(0, 1, 2)]);
  const { coefficients, residual } = qr.solve(column(0, 1, 4));
  expect([...coefficients]).toEqual(near(-1 / 3, 2));
  expect([...residual]).toEqual(near(1 / 3, -2 / 3, 1 / 3));
  expect(qr.add(column(1, 2, 3), 1e-20)).toBe(false);
  qr.truncate(1);
  expect([...qr.solve(column(0, 1, 4)).coefficients]).toEqual(near(5 / 3));
});

it("keeps the products of dependent columns in R", () => {
  const columns = [column(1, 2), column(0, 0), column(2, 4), column(1, -1), column(0.3, 0.7)];
  const productsOf = (matrix) => matrix.flatMap((a) => matrix.map((b) => dot(a, b)));
  expect(productsOf(triangularise(columns))).toEqual(near(...productsOf(columns)));
});

it("damps a least-squares solution", () => {
  expect([...solveDamped([column(3, 0), column(0, 0)], column(6, 1), 1)]).toEqual(near(1.8, 0));
});

it("gives a singular pair for each column of a wide matrix", async () => {
  const [firm, idle] = await singularPairs([column(3), column(4)]);
  expect([firm.value, idle.value]).toEqual(near(5, 0));
  expect([firm, idle].map(({ direction }) => Math.abs(dot(direction, [3, 4])))).toEqual(near(5, 0));
});

it("has no definite factor for a singular or an infinite matrix", () => {
  const factorWith = (corner) =>
    definiteCholesky([
      [4, 2],
      [2, corner],
    ]);
  expect([10, 1, Infinity].map(factorWith)).toEqual([column(2, 0, 1, 3), undefined, undefined]);
});

it("measures plain and typed arrays alike", () => {
  expect([norm([3, 4]), squaredDistance([1, 1], column(4, 5))]).toEqual([5, 25]);
});

it.each([0, 0.5, 1])("gives a parabola's slope at %d without leaving the bounds", (centre) => {
  const runs = stencil(centre, 0.1, 0, 1);
  expect(runs.every((run) => centre + run >= 0 && centre + run <= 1)).toBe(true);
  const neighbours = runs.map((run) => ({ run, rise: (centre + run) ** 2 - centre ** 2 }));
  expect(slopeThrough(neighbours)).toBeCloseTo(2 * centre, 12);
});
