import { expect, test } from "vitest";
import { highestInBox } from "../../src/numeric/calculus/box-extreme.js";
import { randomStream } from "../../src/numeric/sampling/random.js";
import { expectClose } from "../support.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);

function search(f, start) {
  const routine = highestInBox({ starts: [start], rounds: 40 });
  const visited = [];
  let next = routine.next();
  while (!next.done) {
    visited.push(...next.value);
    next = routine.next(next.value.map(f));
  }
  expect(visited.flat().every((coordinate) => coordinate >= 0 && coordinate <= 1)).toBe(true);
  return { ...next.value, runs: visited.length };
}

test("finds the top corner of a sum of 100 terms in four runs a term", () => {
  const weights = Array.from({ length: 100 }, (_, axis) => (axis % 3 === 0 ? -1 - axis : 1 + axis));
  const found = search((x) => sum(x.map((each, axis) => weights[axis] * each)), Array(100).fill(0.5));
  expect(found.point).toEqual(weights.map((weight) => Number(weight > 0)));
  expect(found.runs).toBeLessThanOrEqual(403);
});

test.each([
  ["a product", (y) => y.reduce((product, each) => product * (0.5 + each), 1)],
  ["the least term", (y) => Math.min(...y)],
  ["the greater of two stacks", (y) => Math.max(7 * y[0], sum(y.slice(1, 9)))],
  ["the greatest of three stacks", (y) => Math.max(7 * y[0], 2 * sum(y.slice(1, 4)), sum(y.slice(4, 12)))],
  ["the lesser of two stacks", (y) => Math.min(sum(y.slice(0, 8)), 3 + sum(y.slice(6)))],
])("finds the top corner of %s, whichever way each axis runs", (_, rising) => {
  const stream = randomStream(1);
  for (let trial = 0; trial < 30; trial++) {
    const start = Array.from({ length: 16 }, () => stream.double());
    const isTurned = start.map(() => stream.double() < 0.5);
    const found = search((x) => rising(x.map((each, axis) => (isTurned[axis] ? 1 - each : each))), start);
    expect(found.value).toBe(rising(Array(16).fill(1)));
  }
});

test("finds the greater side of an absolute value from the lesser", () => {
  expect(search((x) => Math.abs(sum(x) - 9), Array(20).fill(0.2)).value).toBe(11);
});

test.each([
  ["near an end", ([a, b]) => b - (a - 0.99) ** 2, 1],
  ["of axes that act together", ([a, b]) => 1 - (a - 0.3) ** 2 - (b - 0.6) ** 2 - 2 * (a + b - 0.9) ** 2, 1],
  ["with a sharp tip", ([a, b]) => 1 - Math.abs(a - 0.37) - 2 * Math.abs(b - 0.81), 1],
  ["beside points without a value", ([a, b]) => b + Math.sqrt(a - 0.2) - a, 1.05],
])("finds a peak %s", (_, f, peak) => {
  expectClose(search(f, [0.7, 0.1]).value, peak, 1e-6);
});

test("ends where the function has no value at all", () => {
  expect(search(() => Number.NaN, [0.5, 0.5]).value).toBe(-Infinity);
});
