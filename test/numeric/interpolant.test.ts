import { expect, test } from "vitest";
import { Interpolant } from "../../src/numeric/calculus/interpolant.js";
import { expectClose } from "../support.js";

const POINTS = Array.from({ length: 4000 }, (_, index) => 10 ** (index / 80 - 25));

test.each([
  ["a cube root", Math.cbrt],
  ["a power that changes", (x) => x / (1 + Math.sqrt(x))],
])("%s is good to 1e-13, within the table and beyond it", (_, exact) => {
  const table = new Interpolant(exact);
  for (const x of [...POINTS, 1, 2 - 2 ** -52, 2 ** 64, 2 ** -64]) expectClose(table.at(x), exact(x), 1e-13);
});

test("the order of the calls changes no digit, and odd values go to the function", () => {
  const [rising, falling] = [new Interpolant(Math.cbrt), new Interpolant(Math.cbrt)];
  const backwards = POINTS.toReversed().map((x) => falling.at(x));
  expect(POINTS.map((x) => rising.at(x))).toEqual(backwards.reverse());
  expect([0, -8, Infinity, Number.NaN].map((x) => rising.at(x))).toEqual([0, -2, Infinity, Number.NaN]);
});
