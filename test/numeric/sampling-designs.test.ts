import { mean, sampleCorrelation } from "simple-statistics";
import { expect, test } from "vitest";
import { randomPermutation } from "../../src/numeric/sampling/permutation.js";
import { latinHypercubeSampler, slicedSobolSampler } from "../../src/numeric/sampling/sliced-designs.js";
import { JOE_KUO_TABLE } from "../../src/numeric/sampling/sobol-directions.js";
import { directionNumbers, sobolSampler } from "../../src/numeric/sampling/sobol-sequence.js";

function column(sampler, dimension, firstRow, count) {
  const target = new Float64Array(count);
  sampler.fill(dimension, firstRow, count, target);
  return [...target];
}

test("the direction numbers of all 512 dimensions are SciPy's", () => {
  const lines = JOE_KUO_TABLE.split("\n");
  const all = Array.from({ length: 512 }, (_, dimension) => [
    ...Uint32Array.from(directionNumbers(dimension, lines)),
  ]);
  // From scipy.stats.qmc.Sobol(512, scramble=False, bits=32).
  expect([3, 20, 31].map((bit) => all[7][bit])).toEqual([1342177280, 4135585792, 2271450689]);
  expect([3, 20, 31].map((bit) => all[511][bit])).toEqual([268435456, 2766145536, 920957961]);
  expect(all.flat().reduce((sum, number) => sum + number)).toBe(35340232240858);
});

test("scrambling keeps one point in every box of the first two dimensions", () => {
  const sampler = sobolSampler("net", 2);
  const [x, y] = [0, 1].map((dimension) => column(sampler, dimension, 0, 256));
  for (let across = 1; across <= 256; across *= 2) {
    const boxes = x.map((_, row) => `${Math.floor(x[row] * across)} ${Math.floor((y[row] * 256) / across)}`);
    expect(new Set(boxes).size).toBe(256);
  }
});

const DESIGNS = {
  "Sobol points": (key) => sobolSampler(key, 2),
  "sliced Sobol points": (key, total) => slicedSobolSampler(key, 2, total),
  "a Latin hypercube": (key, total) => latinHypercubeSampler(key, ["a", "b"], total),
};

test.each(Object.entries(DESIGNS))("any rows of %s can be had without those before them", (_, design) => {
  const whole = column(design("key", 4201), 1, 0, 4201);
  for (const [firstRow, count] of [
    [0, 1],
    [5, 2],
    [13, 100],
    [4090, 111],
    [4200, 1],
  ])
    expect(column(design("key", 4201), 1, firstRow, count)).toEqual(whole.slice(firstRow, firstRow + count));
});

test.each(Object.entries(DESIGNS))(
  "each row of %s is uniform on the square, even in a tiny design",
  (_, design) => {
    const samplers = Array.from({ length: 400 }, (_, key) => design(String(key), 10));
    for (const row of [0, 7, 9]) {
      const [x, y] = [0, 1].map((dimension) =>
        samplers.map((sampler) => column(sampler, dimension, row, 1)[0]),
      );
      expect(Math.abs(mean(x) - 0.5)).toBeLessThan(4 / Math.sqrt(12 * 400));
      expect(Math.abs(sampleCorrelation(x, y))).toBeLessThan(4 / Math.sqrt(400));
    }
  },
);

test("dimensions past the table are drawn independently", () => {
  const sampler = sobolSampler("wide", 514);
  const [x, y] = [512, 513].map((dimension) => column(sampler, dimension, 0, 2000));
  expect(Math.abs(sampleCorrelation(x, y))).toBeLessThan(0.08);
});

test.each([1, 2, 17, 1000, 4097])("a random order of %i holds each place once", (size) => {
  const order = randomPermutation(size, "key");
  const places = Array.from({ length: size }, (_, index) => order(index));
  expect(places.sort((a, b) => a - b)).toEqual([...places.keys()]);
});
