import studentQuantile from "@stdlib/stats-base-dists-t-quantile";
import fc from "fast-check";
import { quantileSorted } from "simple-statistics";
import { expect, test } from "vitest";
import { cholesky } from "../../src/numeric/linalg/cholesky.js";
import { randomStream } from "../../src/numeric/sampling/random.js";
import { Binner } from "../../src/numeric/statistics/binner.js";
import { student95, wilsonInterval } from "../../src/numeric/statistics/interval.js";
import { meanOf, mergeMoments, momentsOf, sdOf } from "../../src/numeric/statistics/moments.js";
import { countPassing } from "../../src/numeric/statistics/pass-counter.js";
import {
  addToWindow,
  emptyWindow,
  mergeWindow,
  narrowWindow,
  windowQuantile,
} from "../../src/numeric/statistics/quantile-window.js";
import { equalShareEdges } from "../../src/numeric/statistics/rank-bins.js";
import { ranksOf } from "../../src/numeric/statistics/ranks.js";
import { splitAround } from "../../src/numeric/statistics/split-around.js";
import { expectClose } from "../support.js";

test("moments merge to those of the whole, also round a large mean", () => {
  const parts = [[4, 7], [], [13], [16]].map((part) =>
    momentsOf(Float64Array.from(part, (value) => 1e9 + value)),
  );
  const whole = parts.reduce(mergeMoments);
  expectClose(meanOf(whole), 1e9 + 10, 1e-15);
  expectClose(sdOf(whole), Math.sqrt(30), 1e-7);
  expect(meanOf(mergeMoments(whole, momentsOf(Float64Array.of(1, Infinity))))).toBe(Infinity);
});

test("Wilson's interval is Newcombe's (1998) for 81 of 263, and for 0 of 20", () => {
  const { low, high } = wilsonInterval(81, 263);
  expect([low, high, wilsonInterval(0, 20).high].map((limit) => limit.toFixed(4))).toEqual([
    "0.2553",
    "0.3662",
    "0.1611",
  ]);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8, 12, 49, 1e4])(
  "Student's 95 %% point on %i degrees of freedom",
  (degrees) => {
    expectClose(student95(degrees), studentQuantile(0.975, degrees), 0, 1e-4);
  },
);

test("equal values share their mean rank", () => {
  expect([...ranksOf(Float64Array.of(5, Infinity, 1, 5, Infinity, 5))]).toEqual([2, 4.5, 0, 2, 4.5, 2]);
});

test("a value's bin is the last whose edge it reaches", () => {
  const number = fc.oneof(
    fc.double({ noNaN: true }),
    fc.integer({ min: -3, max: 3 }),
    fc.double({ min: 0, max: 1, noNaN: true }),
  );
  const numbers = fc.array(number, { maxLength: 300, size: "max" });
  const property = fc.property(numbers, numbers, (sample, others) => {
    const edges = equalShareEdges(Float64Array.from(sample).sort());
    const values = Float64Array.from([...sample, ...others]);
    const binner = new Binner(edges);
    binner.sort(values);
    const bins = Uint8Array.from(binner.lookUp(edges.map((_, bin) => bin)));
    expect(bins).toEqual(Uint8Array.from(values, (value) => edges.findLastIndex((edge) => value >= edge)));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("a binner counts the rows of each bin, and sums any number of columns by bin", () => {
  const edges = Float64Array.of(-Infinity, 2, 5, Number.NaN);
  const values = Float64Array.from({ length: 1001 }, (_, row) => row % 7);
  const columns = Array.from({ length: 10 }, (_, column) => values.map((_, row) => row * (column + 1)));
  const binner = new Binner(edges);
  binner.sort(values);
  binner.addByBin(columns);
  const rowsIn = (bin) => [...values.keys()].filter((row) => (values[row] >= 2) + (values[row] >= 5) === bin);
  expect([...binner.counts().subarray(0, 4)]).toEqual([286, 429, 286, 0]);
  for (const [index, column] of columns.entries()) {
    const sums = [0, 1, 2].map((bin) => rowsIn(bin).reduce((sum, row) => sum + column[row], 0));
    expect([...binner.sums(index).subarray(0, 3)]).toEqual(sums);
  }
});

test.each([
  [2, 5],
  [3, 3],
  [-Infinity, Infinity],
])("values split around %d and %d as comparing them one by one would", (low, high) => {
  const kinds = [-Infinity, 1, 2, 3, 4, 5, Infinity];
  const values = Float64Array.from({ length: 40_001 }, (_, row) => kinds[((row * row + row / 3) % 7) | 0]);
  const count = (holds) => values.filter(holds).length;
  expect(splitAround(values, low, high)).toEqual({
    below: count((value) => value < low),
    atLow: count((value) => value === low),
    atHigh: count((value) => value === high && high > low),
    inside: values.filter((value) => value > low && value < high),
  });
});

test.each([
  [false, [1, 2, 0, 0, 1, 0, 0, 1]],
  [true, [1, 1, 0, 0, 0, 0, 0, 1]],
])("a countPassing (strict: %s) counts by slice the rows that were kept and meet it", (strict, expected) => {
  const lesser = Float64Array.of(0, 1, 2, Number.NaN, Infinity, 0, 3, -Infinity, 5, 0);
  const greater = Float64Array.of(1, 1, 1, 1, Infinity, 1, 1, 1, 1, 1);
  const before = Float64Array.of(1, 1, 1, 1, 1, 0, 1, 1, 1, 1);
  const counts = countPassing({ lesser, greater, strict }, before, new Float64Array(10));
  expect([...counts.subarray(0, 8)]).toEqual(expected);
});

test("a window that outgrows its memory still errs less than the sample does", () => {
  const stream = randomStream("window");
  const values = Float64Array.from({ length: 2 ** 20 + 1 }, () => 1e9 + stream.double());
  const edges = { low: 1e9 + 0.1, high: 1e9 + 0.9 };
  const window = emptyWindow(edges);
  for (let first = 0; first < values.length; first += 4096) {
    const part = emptyWindow(edges);
    addToWindow(part, values.subarray(first, first + 4096));
    mergeWindow(window, part);
  }
  expect(window.kept.reduce((count, part) => count + part.length, 0)).toBeLessThan(2 ** 19 + 4096);
  const median = windowQuantile(narrowWindow(window, 0.5, values.length), 0.5, values.length);
  expectClose(median, quantileSorted([...values.sort()], 0.5), 0, 2 * (0.5 / 2 ** 10));
});

test("a Cholesky factor exists for a singular matrix, and not for an indefinite one", () => {
  expect(
    cholesky([
      [4, 2, 2],
      [2, 1, 1],
      [2, 1, 10],
    ]),
  ).toEqual([
    [2, 0, 0],
    [1, 0, 0],
    [1, 0, 3],
  ]);
  expect(
    cholesky([
      [1, 1, 0],
      [1, 1, 0.5],
      [0, 0.5, 1],
    ]),
  ).toBeUndefined();
});
