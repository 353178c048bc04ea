import { describe, expect, test } from "vitest";
import { EFFORTS, highestInBox, screeningPoints } from "../../src/numeric/calculus/box-extreme.js";
import { randomStream } from "../../src/numeric/sampling/random.js";
import { expectClose } from "../support.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** From these points, and with no others seen. */
function searchFrom(f, points, effort, hasAllCorners = false) {
  const box = { seen: points.map(f), pointAt: (index) => points[index], hasAllCorners, guesses: [] };
  const routine = highestInBox(box, effort);
  const visited = [];
  let next = routine.next();
  while (!next.done) {
    visited.push(...next.value);
    next = routine.next(next.value.map(f));
  }
  expect(visited.flat().every((coordinate) => coordinate >= 0 && coordinate <= 1)).toBe(true);
  return { ...next.value, runs: visited.length };
}

const search = (f, start) => searchFrom(f, [start], EFFORTS.quick);

function searchScreened(f, axes, seed, effort = EFFORTS.full) {
  return searchFrom(f, screeningPoints(axes, 1024, 4096, `${seed}`), effort, axes <= 12);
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

test("a best corner that is a peak takes one run an axis", () => {
  const found = searchScreened(([a, b, c]) => (1 + a) * (2 - b) * (1 + c), 3, 1, EFFORTS.quick);
  expect(found).toMatchObject({ value: 8, bound: 8, runs: 3 });
});

const rosenbrock = (x) => {
  const y = x.map((each) => 4 * each - 2);
  return 10 - sum(y.slice(1).map((next, axis) => 100 * (next - y[axis] ** 2) ** 2 + (1 - y[axis]) ** 2));
};
const spike = (distance, width) => 1 / (1 + (distance / width) ** 2);

describe.each([
  ["a bent ridge", 3, rosenbrock, 10, true],
  ["a bent ridge of six axes", 6, rosenbrock, 10, false],
  ["a sharp slanted crest", 2, ([a, b]) => -50 * Math.abs(a - 0.7 * b - 0.1) - (b - 0.6) ** 2, 0, true],
  ["a winding crest", 2, ([a, b]) => b - 5000 * Math.abs(a - 0.5 - 0.3 * Math.sin(9 * b)), 1, false],
  ["a crest that ends on a face", 3, ([a, b, c]) => a + c - 50 * Math.abs(b - 0.3 * a - 0.2), 2, true],
  [
    "the least of four planes",
    3,
    ([a, b, c]) => Math.min(a - 0.1, 2 * b - a, 3 * c - b, 1.6 - a - b - 3 * c),
    0.28,
    true,
  ],
  [
    "a resonance off the best corner",
    4,
    ([a, b, c, d]) => (1 + 0.2 * spike(a - 0.31, 1e-3)) * (b + c + d),
    3.6,
    false,
  ],
  ["a slanted resonance", 3, ([a, b, c]) => c + 2 * b * spike(a - 0.2 - 0.5 * b, 5e-4), 3, false],
  [
    "a narrow peak beside a broad one",
    2,
    ([a, b]) => Math.max(1 - (a - 0.2) ** 2 - (b - 0.3) ** 2, 1.1 - 8 * Math.hypot(a - 0.8, b - 0.7)),
    1.1,
    false,
  ],
  [
    "Rastrigin's many peaks",
    5,
    (x) => sum(x.map((each) => Math.cos(40 * (each - 0.37)) - 4 * (each - 0.37) ** 2)),
    5,
    false,
  ],
  [
    "a bowl with a peak along one axis",
    9,
    ([a, ...rest]) => sum(rest.map((each) => (each - 0.4) ** 2)) - (a - 0.5) ** 2,
    2.88,
    true,
  ],
])("%s", (name, axes, f, peak, isEasy) => {
  test.each([1, 2, 3])("is found by the full search, with seed %i", (seed) => {
    const { value, bound } = searchScreened(f, axes, seed);
    expectClose(value, peak, 0, 1e-5);
    if (!name.includes("many")) expect(bound).toBe(value);
  });
  test.runIf(isEasy)("is found by the quick search", () => {
    expectClose(searchScreened(f, axes, 1, EFFORTS.quick).value, peak, 0, 1e-5);
  });
});

test("where new peaks keep turning up, the bound lies beyond the highest", () => {
  // Each wave is at most 1, and all are 1 where every coordinate is 0.6.
  const rugged = (x) =>
    sum(
      x.map(
        (each, axis) =>
          Math.cos(60 * (each - 0.6) + 45 * (x[(axis + 1) % 6] - 0.6) * (axis + 1)) - 0.5 * (each - 0.6) ** 2,
      ),
    );
  for (const seed of [1, 2, 3]) {
    const { bound } = searchScreened(rugged, 6, seed);
    expect(bound).toBeGreaterThanOrEqual(6);
    expect(bound).toBeLessThan(9);
  }
});

test("a climb that is cut short has a bound above it, and a thin search has none", () => {
  const { value, bound } = searchScreened(rosenbrock, 6, 1, { ...EFFORTS.quick, rounds: 3 });
  expect(value).toBeLessThan(9.999);
  expect(bound).toBeGreaterThan(value);
  expect(searchScreened(rosenbrock, 3, 1, EFFORTS.thin).bound).toBe(Infinity);
});
