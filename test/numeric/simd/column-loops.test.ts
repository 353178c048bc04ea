import { expect, test } from "vitest";
import { forEachOutside } from "../../../src/numeric/outside.js";
import { DISTRIBUTIONS } from "../../../src/numeric/probability/distributions.js";
import { fastNormalQuantile, normalQuantile } from "../../../src/numeric/probability/normal.js";
import { randomSampler } from "../../../src/numeric/sampling/unit-sampler.js";
import { columnLoop } from "../../../src/numeric/simd/column-loop.js";
import { exp, log } from "../../../src/numeric/simd/elementary.js";
import { ColumnLease, LOOP_ROWS } from "../../../src/numeric/simd/heap.js";

function draws(count, key = "1", firstRow = 0) {
  const column = new Float64Array(count);
  randomSampler(key, ["x"]).fill(0, firstRow, count, column);
  return column;
}

const worst = (values, errorAt) =>
  values.reduce((most, value, row) => Math.max(most, Math.abs(errorAt(value, row))), 0);

test("log and exp on lanes agree with Math's over the whole range", () => {
  const input = draws(4096).map((share, row) => Math.exp((share - 0.5) * (row % 2 ? 1380 : 3)));
  const [logs, back] = [new Float64Array(4096), new Float64Array(4096)];
  const loop = columnLoop(2, (body) => {
    const logarithm = log(body.column("input"));
    body.store("logs", logarithm);
    body.store("back", exp(logarithm));
  });
  loop(4096, { input, logs, back });
  const scale = (row) => Math.max(1, Math.abs(logs[row]));
  expect(worst(logs, (value, row) => (value - Math.log(input[row])) / scale(row))).toBeLessThan(2e-15);
  expect(worst(back, (value, row) => (value / Math.exp(logs[row]) - 1) / scale(row))).toBeLessThan(2e-15);
});

test("the fast normal quantile is within 1e-9 of the exact one, from the centre to 1e-300", () => {
  const tails = draws(20_000).map((share) => 10 ** (-8 * share));
  const edges = Float64Array.from({ length: 2047 }, (_, step) => (step + 1) / 2048);
  const levels = Float64Array.from([
    ...draws(20_000),
    ...tails,
    ...tails.map((tail) => 1 - tail),
    ...edges,
    1e-300,
  ]);
  expect(worst(levels, (level) => fastNormalQuantile(level) - normalQuantile(level))).toBeLessThan(1e-9);
  // From a printed table.
  expect(fastNormalQuantile(0.975)).toBeCloseTo(1.959963985, 8);
  expect(fastNormalQuantile(1e-9)).toBeCloseTo(-5.997807015, 8);
});

test.each([[[5, 2, -Infinity, Infinity]], [[5, 2, -1, 11]], [[5, 2, 20, 21]]])(
  "normal %j gives the same bits in a column as row by row",
  (args) => {
    const probabilities = Float64Array.from([0, 1, ...draws(9001)]);
    const [column, single] = [new Float64Array(9003), new Float64Array(9003)];
    DISTRIBUTIONS.normal.fill(args, probabilities, column, 0, 9003);
    for (let row = 0; row < 9003; row++) DISTRIBUTIONS.normal.fill(args, probabilities, single, row, row + 1);
    expect(column).toEqual(single);
    expect([column[0], column[1]]).toEqual(args.slice(2));
  },
);

test("draws do not depend on how the rows are cut, and are uncorrelated within and between blocks and seeds", () => {
  const count = 200_000;
  const whole = draws(count);
  expect(draws(5000, "1", 4001)).toEqual(whole.slice(4001, 9001));
  const others = [1, 2, 3, 4096].map((lag) => draws(count, "1", lag));
  for (const other of [...others, ...["0", "11", "111"].map((seed) => draws(count, seed))]) {
    const correlation =
      (12 * whole.reduce((sum, value, row) => sum + (value - 0.5) * (other[row] - 0.5), 0)) / count;
    expect(Math.abs(correlation)).toBeLessThan(4 / Math.sqrt(count));
  }
});

test.each([7, 101])("among %i rows, just those not strictly inside a range are visited", (count) => {
  const values = new Float64Array(count + 1).fill(0.5);
  values.set([0, 1, Number.NaN], 1);
  values.set([-3, 9], count - 1);
  const visited = [];
  forEachOutside(values, count, 0, 1, (row) => visited.push(row));
  expect(visited).toEqual([1, 2, 3, count - 1]);
});

test("two blocks drawn at once are those drawn one by one", () => {
  const singly = [0, 1, 2, 3, 4].flatMap((block) => [...draws(4096, "1", block * 4096)]);
  expect(draws(5 * 4096)).toEqual(Float64Array.from(singly));
});

test.each([1, 255, 256, 257, 1001, LOOP_ROWS])(
  "a loop in stages computes %i rows, in the heap or out of it, and leaves the next alone",
  (count) => {
    const loop = columnLoop(2, (body) => {
      const [x, factor] = [body.column("x"), body.number("factor").plus(1)];
      const scaled = x.times(factor);
      body.nextStage();
      body.store("y", scaled.plus(x).over(factor));
      body.flagUnless(scaled.below(2.5));
    });
    const lease = new ColumnLease();
    for (const column of [(length) => lease.column(length), (length) => new Float64Array(length)]) {
      const [x, y] = [column(LOOP_ROWS), column(LOOP_ROWS).fill(-1)];
      x.set(draws(LOOP_ROWS));
      const flagged = [...loop(count, { x, y, factor: 2 })];
      expect([...y]).toEqual([...x].map((value, row) => (row < count ? (value * 3 + value) / 3 : -1)));
      expect(flagged).toEqual([...x.keys()].filter((row) => row < count && x[row] * 3 >= 2.5));
    }
    lease.end();
  },
);

test("lent columns never overlap, come as zeros when lent again, and are ordinary once the heap is used up", async () => {
  // A heap of its own: other test files in this process may hold all of the shared one.
  const { isInHeap, ColumnLease } = await import("../../../src/numeric/simd/heap.js?unused");
  const lend = (lease) =>
    Array.from({ length: 400 }, (_, index) => lease.column(index % 2 ? 100 : LOOP_ROWS));
  const first = new ColumnLease();
  const columns = lend(first);
  for (const [index, column] of columns.entries()) column.fill(index + 1);
  expect(columns.every((column, index) => column.every((value) => value === index + 1))).toBe(true);
  expect([isInHeap(columns[0]), isInHeap(columns[398])]).toEqual([true, false]);
  first.end();
  const second = new ColumnLease();
  const again = lend(second);
  expect(isInHeap(again[0])).toBe(true);
  expect(again.every((column) => column.every((value) => value === 0))).toBe(true);
  second.end();
});

test("a loop that adds to a table in several ways is refused, since the interpreter would round it differently", () => {
  const addUp = (body) => body.addTo("table", { records: 2, width: 2 }, body.column("x"), [1]);
  const args = { x: draws(8), table: new Float64Array(4) };
  expect(() => columnLoop(2, addUp)(8, args)).toThrow("must have one way");
});
