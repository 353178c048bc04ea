import { describe, expect, it } from "vitest";
import { finish, minimizeInBox } from "../../src/numeric/calculus/minimize-in-box.js";
import { choleskyWithJitter } from "../../src/numeric/linalg/cholesky.js";
import { fitGaussianProcess } from "../../src/numeric/regression/fit-gaussian-process.js";
import {
  condition,
  leaveOneOutResiduals,
  predictMean,
  predictorOf,
} from "../../src/numeric/regression/gaussian-process.js";
import { misfitOf, misfitWithGradient } from "../../src/numeric/regression/likelihood.js";

const STRIDES = [Math.SQRT2, Math.sqrt(3), Math.sqrt(5)];
const spread = (count) =>
  Array.from({ length: count }, (_, row) => STRIDES.map((stride) => ((row + 1) * stride) % 1));
const dataOf = (rows, f, isUnordered = rows[0].map(() => false)) => ({
  dimensions: rows[0].length,
  points: Float64Array.from(rows.flat()),
  isUnordered,
  outputs: Float64Array.from(rows, f),
});
const wavy = ([x, y]) => Math.sin(5 * x) + y * y;
const labelled = spread(20).map(([x, y, z]) => [x, y, Math.floor(3 * z)]);
const mixed = (rows) => dataOf(rows, (row) => wavy(row) + (row[2] === 1 ? 0.5 : 0), [false, false, true]);
const given = { lengths: Float64Array.of(0.4, 0.9, 2), nugget: 1e-3 };

describe("a Gaussian process", () => {
  it("matches the closed form for two points", () => {
    const matern = (r) => (1 + Math.sqrt(5) * r + (5 * r * r) / 3) * Math.exp(-Math.sqrt(5) * r);
    const process = condition(
      dataOf([[0], [1]], ([x]) => 2 + 2 * x),
      { lengths: Float64Array.of(1), nugget: 0 },
    );
    const [both, near, far] = [1, 0.25, 0.75].map(matern);
    const explained = (near ** 2 + far ** 2 - 2 * both * near * far) / (1 - both ** 2);
    const { mean, variance } = predictorOf(process)([0.25]);
    expect(mean).toBeCloseTo(3 + (far - near) / (1 - both), 12);
    expect(variance).toBeCloseTo((1 - explained) / (1 - both), 12);
  });

  it("has the gradients that differences give", () => {
    const data = mixed(labelled);
    const gradient = new Float64Array(4);
    misfitWithGradient(data, given, gradient);
    const misfit = (index, step) => {
      const values = [...given.lengths, given.nugget].map(
        (value, i) => value * Math.exp(i === index ? step : 0),
      );
      return misfitOf(condition(data, { lengths: Float64Array.from(values.slice(0, 3)), nugget: values[3] }));
    };
    for (const index of [0, 1, 2, 3])
      expect(gradient[index]).toBeCloseTo((misfit(index, 1e-5) - misfit(index, -1e-5)) / 2e-5, 5);

    const predict = predictorOf(condition(data, given));
    const gradients = { mean: new Float64Array(3), variance: new Float64Array(3) };
    predict([0.3, 0.6, 1], gradients);
    for (const key of ["mean", "variance"]) {
      const difference = (predict([0.3 + 1e-6, 0.6, 1])[key] - predict([0.3 - 1e-6, 0.6, 1])[key]) / 2e-6;
      expect(gradients[key][0]).toBeCloseTo(difference, 6);
    }
  });

  it("gives the residuals that leaving each row out gives", () => {
    const data = mixed(labelled);
    const residuals = leaveOneOutResiduals(condition(data, given));
    for (const [row, point] of labelled.entries()) {
      const without = condition(mixed(labelled.toSpliced(row, 1)), given);
      expect(residuals[row]).toBeCloseTo(data.outputs[row] - predictMean(without, point), 9);
    }
  });

  it("learns a smooth function of any scale, and which input does not matter", () => {
    const process = fitGaussianProcess(dataOf(spread(40), (row) => 1e9 + 1e3 * wavy(row)));
    expect(Math.abs(predictMean(process, [0.5, 0.5, 0.5]) - 1e9 - 1e3 * wavy([0.5, 0.5]))).toBeLessThan(2);
    expect(process.lengths[2]).toBeGreaterThan(20 * process.lengths[0]);
  });

  it("finds the noise in repeated rows, and takes a constant", () => {
    const rows = [...spread(30), ...spread(30)];
    const { nugget, variance } = fitGaussianProcess(
      dataOf(rows, (row, index) => wavy(row) + (index < 30 ? 0.1 : -0.1)),
    );
    expect(Math.sqrt(nugget * variance)).toBeGreaterThan(0.09);
    expect(Math.sqrt(nugget * variance)).toBeLessThan(0.15);
    expect(predictorOf(fitGaussianProcess(dataOf(rows, () => 7)))([0, 0, 0])).toEqual({
      mean: 7,
      variance: 0,
    });
  });
});

it("jitters a singular matrix, and refuses an indefinite one", () => {
  expect(choleskyWithJitter(Float64Array.of(4, 2, 2, 10), 2)).toEqual({
    lower: Float64Array.of(2, 0, 1, 3),
    jitter: 0,
  });
  expect(choleskyWithJitter(Float64Array.of(1, 1, 1, 1), 2).jitter).toBe(1e-12);
  expect(choleskyWithJitter(Float64Array.of(1, 2, 2, 1), 2)).toBeUndefined();
});

it("minimises Rosenbrock's function against a bound", () => {
  const rosenbrock = ([x, y], gradient) => {
    gradient.set([-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)]);
    return 100 * (y - x * x) ** 2 + (1 - x) ** 2;
  };
  const settings = { maxIterations: 200, tolerance: 1e-14, firstStep: 0.1 };
  const { point } = finish(
    minimizeInBox(rosenbrock, [-1.2, 1], { lower: [-2, -2], upper: [0.5, 2] }, settings),
  );
  expect(point[0]).toBe(0.5);
  expect(point[1]).toBeCloseTo(0.25, 6);
});
