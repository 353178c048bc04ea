// Tables of functions with a known truth, on the layouts that engineers use. Every input runs from 0 to 1.

import { randomStream } from "../../../src/numeric/sampling/random.js";
import { tableModel } from "../../../src/problem/table-model/model.js";
import { shiftInputOf } from "../../../src/problem/table-model/source.js";
import { loadTableModel } from "../../../src/study/table-model/load-table-model.js";

export const FUNCTIONS = {
  beam: ([a, b, c]) => ((1 + 2 * a) * 100) / ((1 + 0.4 * b) * (1 + c) ** 2),
  hertz: ([a, b, c]) => Math.cbrt(1 + 5 * a) * (1 / (1 + b) + 1 / (2 + 4 * c)) ** (2 / 3),
  quadratic: ([a, b, c]) => 3 * a + 2 * b * b - c + 1.5 * a * c,
  product: ([a, b, c]) => a * b + c,
  wave: ([a, b, c]) => Math.sin(2 * a + b) + Math.exp(c) * b,
  kink: ([a, b, c]) => a + b + c + 2 * Math.max(0, a + b - 1.2),
};

export function randomPoints(count, key) {
  const stream = randomStream(key);
  return Array.from({ length: count }, () => [stream.double(), stream.double(), stream.double()]);
}

const levels = (count) => Array.from({ length: count }, (_, level) => level / (count - 1));
const factorial = (...counts) =>
  counts.reduce((points, count) => points.flatMap((point) => levels(count).map((x) => [...point, x])), [[]]);
const oneAtATime = (base, count) =>
  [0, 1, 2].flatMap((input) => levels(count).map((x) => [base, base, base].with(input, x)));
const near = (points, reach) =>
  randomPoints(points.length, "near").map((shifts, row) =>
    shifts.map((x, input) => points[row][input] + reach * x),
  );

export const LAYOUTS = {
  "two levels": factorial(2, 2, 2),
  "two measured levels": near(factorial(2, 2, 2), 0.01),
  "two levels and a centre": [...factorial(2, 2, 2), [0.5, 0.5, 0.5]],
  "one input at two levels": factorial(2, 5, 5),
  "one input at two levels, the others at random": randomPoints(40, "mixed").map((x, row) =>
    x.with(0, row % 2),
  ),
  "three levels": factorial(3, 3, 3),
  "four levels": factorial(4, 4, 4),
  "central composite": [...factorial(2, 2, 2), ...oneAtATime(0.5, 3)],
  "one at a time from the centre": oneAtATime(0.5, 7),
  "one at a time from a corner": oneAtATime(0, 5),
  "two inputs together": factorial(5, 5).map(([a, c]) => [a, a, c]),
  "15 at random": randomPoints(15, "few"),
  "60 at random": randomPoints(60, "many"),
  "15 clusters": near(Array(4).fill(randomPoints(15, "clusters")).flat(), 0.002),
};

export const MODEL = { table: "runs.csv", inputs: { a: "", b: "", c: "" }, outputs: { y: "" } };
export const tableOf = (points, truth) => ["a,b,c,y", ...points.map((x) => [...x, truth(x)])].join("\n");

/** At random points that get no caution: the fit's miss, and whether the shifts of ±1 enclose the truth. */
export async function tryTable(points, truth) {
  const bytes = new TextEncoder().encode(tableOf(points, truth));
  const { source } = await loadTableModel(MODEL, { read: async (file) => ({ file, bytes }) });
  const model = tableModel(source);
  const trials = randomPoints(200, "trials").flatMap((point) => {
    const [a, b, c] = point;
    const cautions = [];
    const [low, value, high] = [-1, 0, 1].map(
      (shift) => model.evaluate({ a, b, c, [shiftInputOf("y")]: shift }, (text) => cautions.push(text)).y,
    );
    const isCovered = low <= truth(point) && truth(point) <= high;
    return cautions.length > 0
      ? []
      : { isCovered, miss: Math.abs(value - truth(point)), reach: (high - low) / 2 };
  });
  return { surface: source.surfaces[0], trials };
}
