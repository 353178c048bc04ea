// Functions whose Sobol indices have a closed form. The benchmark uses them too.

export const uniform = (min, max) => ({ distribution: "uniform", min, max });
export const normal = (mean, sd) => ({ distribution: "normal", mean, sd });

/** The inputs are x0, x1, …, and the output is y. */
function known(distributions, formula, indices) {
  const uncertain = Object.fromEntries(distributions.map((each, index) => [`x${index}`, each]));
  return { study: { uncertain, derived: { y: formula } }, ...indices };
}

/** Of a product of independent factors, from each factor's variance over its squared mean. */
function ofProduct(relativeVariances) {
  const variance = relativeVariances.reduce((product, each) => product * (1 + each), 1) - 1;
  return {
    first: relativeVariances.map((each) => each / variance),
    total: relativeVariances.map((each) => (each * (variance + 1)) / (1 + each) / variance),
  };
}

function ishigami(a, b) {
  const parts = [
    (1 + (b * Math.PI ** 4) / 5) ** 2 / 2,
    a ** 2 / 8,
    b ** 2 * Math.PI ** 8 * (1 / 18 - 1 / 50),
  ];
  const [x0, x1, together] = parts.map((part) => part / (parts[0] + parts[1] + parts[2]));
  return known(
    Array(3).fill(uniform(-Math.PI, Math.PI)),
    `sin(x0) + ${a} * sin(x1)^2 + ${b} * x2^4 * sin(x0)`,
    {
      first: [x0, x1, 0],
      total: [x0 + together, x1, together],
    },
  );
}

function sobolG(weights) {
  return known(
    weights.map(() => uniform(0, 1)),
    weights.map((weight, index) => `(abs(4 * x${index} - 2) + ${weight})`).join(" * "),
    ofProduct(weights.map((weight) => 1 / 3 / (1 + weight) ** 2)),
  );
}

export const KNOWN_FUNCTIONS = {
  Ishigami: ishigami(7, 0.1),
  "Sobol's g": sobolG([0, 1, 4.5, 9, 99, 99]),
  "a sum of normals": known(Array(3).fill(normal(0, 1)), "x0 + 2 * x1 + 3 * x2", {
    first: [1 / 14, 4 / 14, 9 / 14],
    total: [1 / 14, 4 / 14, 9 / 14],
  }),
  "a lognormal product": known(
    [normal(0, 0.5), normal(0, 0.3), normal(0, 0.2)],
    "exp(x0 + x1 + x2)",
    ofProduct([0.25, 0.09, 0.04].map(Math.expm1)),
  ),
  "a product with jumps": known(
    Array(3).fill(uniform(0, 1)),
    "(x0 > 0.3 ? 1 : 0) * (x1 > 0.6 ? 2 : 1) * (1 + x2)",
    ofProduct([0.21 / 0.49, 0.24 / 1.96, 1 / 12 / 2.25]),
  ),
};

/** The rows of a summary that the function has a true value for, each with that `truth`. */
export function withTruths(summary, knownFunction) {
  return summary.sensitivity.flatMap((row) =>
    knownFunction[row.measure]
      ? { ...row, truth: knownFunction[row.measure][Number(row.input.slice(1))] }
      : [],
  );
}

/** How often intervals cover, and their mean width over that of the narrowest fixed one that would cover 95 %. */
export function judgeIntervals(estimates) {
  const errors = estimates.map(({ value, truth }) => Math.abs(value - truth)).sort((a, b) => a - b);
  const meanWidth = estimates.reduce((sum, { low, high }) => sum + high - low, 0) / estimates.length;
  return {
    coverage:
      estimates.filter(({ low, high, truth }) => low <= truth && truth <= high).length / estimates.length,
    excess: meanWidth / (2 * errors[Math.floor(0.95 * errors.length)]),
  };
}
