import { expect, test } from "vitest";
import { KdTree } from "../../src/numeric/kd-tree.js";
import { nonDominated } from "../../src/numeric/pareto/dominance.js";
import { randomStream } from "../../src/numeric/sampling/random.js";

const indexes = (length) => Array.from({ length }, (_, index) => index);

/** Whole numbers near a plane, so that the front is large and ties are common; a few are infinite. */
function costsNearPlane(objectives, count) {
  const stream = randomStream(1, `plane${objectives}`);
  const draw = (levels) => Math.floor(stream.double() * levels);
  const costs = indexes(objectives - 1).map(() => Float64Array.from({ length: count }, () => draw(12)));
  const last = (row) =>
    draw(100) === 0 ? Infinity : costs.reduce((rest, each) => rest - each[row], draw(3));
  return [...costs, Float64Array.from(indexes(count), last)];
}

test.each([2, 3, 4, 7])("the front of %i objectives is that of comparing every pair", (objectives) => {
  const costs = costsNearPlane(objectives, 700);
  const rows = indexes(700);
  const beats = (a, b) =>
    costs.every((each) => each[a] <= each[b]) && costs.some((each) => each[a] < each[b]);
  const expected = rows.filter((row) => !rows.some((other) => beats(other, row)));
  expect(nonDominated(costs, Int32Array.from(rows)).sort((a, b) => a - b)).toEqual(expected);
});

test("a tree finds the row that falls least short of a point", () => {
  const costs = costsNearPlane(4, 300);
  const rows = indexes(300).filter((row) => costs[3][row] < Infinity);
  const tree = new KdTree(costs, rows);
  for (const row of rows.slice(0, 40)) {
    const point = Float64Array.from(costs, (each) => each[row] - 0.5);
    const counts = (other) => other % 3 !== 0;
    const shortfall = (other) =>
      costs.reduce((sum, each, at) => sum + Math.max(0, each[other] - point[at]) ** 2, 0);
    expect(tree.nearest(point, counts).distance).toBe(Math.min(...rows.filter(counts).map(shortfall)));
  }
});

test("a front of four objectives that is 8 times as large takes under 16 times as many look-ups", () => {
  const lookUps = (side) => {
    const rows = indexes(side ** 3);
    const levels = [1, side, side ** 2].map((every) => rows.map((row) => Math.floor(row / every) % side));
    let count = 0;
    const get = (column, key) => {
      count++;
      return column[key];
    };
    const costs = [...levels, rows.map((row) => -levels[0][row] - levels[1][row] - levels[2][row])];
    const watched = costs.with(0, new Proxy(costs[0], { get }));
    expect(nonDominated(watched, Int32Array.from(rows))).toHaveLength(rows.length);
    return count;
  };
  expect(lookUps(16) / lookUps(8)).toBeLessThan(16);
});
