import { expect, test } from "vitest";
import { columnLoop } from "../../../src/numeric/simd/column-loop.js";
import { atan, exp, expm1Ratio, sin } from "../../../src/numeric/simd/elementary.js";

function worstError(onLanes, reference, values) {
  const [x, y] = [Float64Array.from(values), new Float64Array(values.length)];
  columnLoop(1, (body) => body.store("y", onLanes(body.column("x"))))(values.length, { x, y });
  return Math.max(...values.map((value, row) => Math.abs(y[row] / reference(value) - 1)));
}

const ANGLES = Array.from({ length: 2000 }, (_, step) => (step / 1999 - 0.5) * Math.PI);

test("sin holds to 1e-15 over a half turn", () => {
  expect(worstError(sin, Math.sin, [...ANGLES, 1e-300])).toBeLessThan(1e-15);
});

test("atan holds to 1e-15 for any tangent", () => {
  const edges = [1e-300, Math.SQRT2 - 1, Math.SQRT2 + 1, Infinity, -Infinity];
  expect(worstError(atan, Math.atan, [...ANGLES.map(Math.tan), ...edges])).toBeLessThan(1e-15);
});

test("exp and its ratio hold to their stated errors", () => {
  const small = ANGLES.map((angle) => (angle * 0.7) / Math.PI);
  expect(worstError(expm1Ratio, (x) => Math.expm1(x) / x, small)).toBeLessThan(4e-15);
  expect(worstError(exp, Math.exp, small)).toBeLessThan(2e-15);
  expect(
    worstError(
      exp,
      Math.exp,
      small.map((x) => 2000 * x),
    ),
  ).toBeLessThan(700 * 2e-15);
});
