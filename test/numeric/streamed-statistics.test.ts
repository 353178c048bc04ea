import studentQuantile from "@stdlib/stats-base-dists-t-quantile";
import fc from "fast-check";
import { quantileSorted } from "simple-statistics";
import { expect, test } from "vitest";
import { Binner } from "../../src/numeric/binner.js";
import { cholesky } from "../../src/numeric/cholesky.js";
import { student95, wilsonInterval } from "../../src/numeric/interval.js";
import { meanOf, mergeMoments, momentsOf, sdOf } from "../../src/numeric/moments.js";
import {
  addToWindow,
  emptyWindow,
  mergeWindow,
  narrowWindow,
  windowQuantile,
} from "../../src/numeric/quantile-window.js";
import { randomStream } from "../../src/numeric/random.js";
import { equalShareEdges } from "../../src/numeric/rank-bins.js";
import { ranksOf } from "../../src/numeric/ranks.js";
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
