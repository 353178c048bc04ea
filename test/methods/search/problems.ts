// Published test problems, as studies without a driver. The benchmark uses them too.

export const names = (count, first = 1) =>
  Array.from({ length: count - first + 1 }, (_, index) => `x${index + first}`);
export const sum = (list, term) => `(${list.map(term).join(" + ")})`;
export const box = (count, min, max) => Object.fromEntries(names(count).map((name) => [name, { min, max }]));
export const ranges = (...pairs) =>
  Object.fromEntries(pairs.map(([min, max], index) => [`x${index + 1}`, { min, max }]));
/** An equality, as the band that the CEC 2006 problems allow. */
export const band = (expression) => `-0.0001 <= ${expression} <= 0.0001`;

export function single(optimum, variables, f, constraints = []) {
  return { optimum, study: { variables, derived: { f }, objectives: [{ minimize: "f" }], constraints } };
}

export function rosenbrock(count) {
  const term = (name, index) => `100 * (x${index + 2} - ${name}^2)^2 + (1 - ${name})^2`;
  const start = (index) => (index % 2 === 0 ? -1.2 : 1);
  const variables = Object.fromEntries(
    names(count).map((name, index) => [name, { min: -5, max: 5, start: start(index) }]),
  );
  return single(0, variables, sum(names(count - 1), term));
}

export function rastrigin(count) {
  // Shifted, so that the optimum is not in the middle of the box.
  const term = (name) => `10 + (${name} - 1.3)^2 - 10 * cos(2 * pi * (${name} - 1.3))`;
  return single(0, box(count, -5.12, 5.12), sum(names(count), term));
}

export function schwefel(count) {
  const term = (name) => `418.9828872724338 - ${name} * sin(sqrt(abs(${name})))`;
  return single(0, box(count, -500, 500), sum(names(count), term));
}

const plate = { min: 0.0625, max: 6.1875, step: 0.0625 };

export const SINGLE = {
  pressureVessel: single(
    6059.714335,
    { shell: plate, head: plate, r: { min: 10, max: 200 }, l: { min: 10, max: 200 } },
    "0.6224 * shell * r * l + 1.7781 * head * r^2 + 3.1661 * shell^2 * l + 19.84 * shell^2 * r",
    ["shell >= 0.0193 * r", "head >= 0.00954 * r", "pi * r^2 * l + 4 / 3 * pi * r^3 >= 1296000"],
  ),
  spring: single(0.012665233, ranges([0.05, 2], [0.25, 1.3], [2, 15]), "(x3 + 2) * x2 * x1^2", [
    "x2^3 * x3 / (71785 * x1^4) >= 1",
    "(4 * x2^2 - x1 * x2) / (12566 * (x2 * x1^3 - x1^4)) + 1 / (5108 * x1^2) <= 1",
    "140.45 * x1 / (x2^2 * x3) >= 1",
    "x1 + x2 <= 1.5",
  ]),
  gearTrain: single(
    (1 / 6.931 - (16 * 19) / (43 * 49)) ** 2,
    Object.fromEntries(names(4).map((name) => [name, { min: 12, max: 60, step: 1 }])),
    "(1 / 6.931 - x1 * x2 / (x3 * x4))^2",
  ),
  eggholder: single(
    -959.6406627,
    box(2, -512, 512),
    "-(x2 + 47) * sin(sqrt(abs(x2 + x1 / 2 + 47))) - x1 * sin(sqrt(abs(x1 - x2 - 47)))",
  ),
  g03: single(-(1.0001 ** 5), box(10, 0, 1), `-100000 * ${names(10).join(" * ")}`, [
    band(`${sum(names(10), (name) => `${name}^2`)} - 1`),
  ]),
  g05: single(
    5126.496714,
    ranges([0, 1200], [0, 1200], [-0.55, 0.55], [-0.55, 0.55]),
    "3 * x1 + 0.000001 * x1^3 + 2 * x2 + 0.000002 / 3 * x2^3",
    [
      "-0.55 <= x3 - x4 <= 0.55",
      band("1000 * sin(-x3 - 0.25) + 1000 * sin(-x4 - 0.25) + 894.8 - x1"),
      band("1000 * sin(x3 - 0.25) + 1000 * sin(x3 - x4 - 0.25) + 894.8 - x2"),
      band("1000 * sin(x4 - 0.25) + 1000 * sin(x4 - x3 - 0.25) + 1294.8"),
    ],
  ),
  g06: single(-6961.813876, ranges([13, 100], [0, 100]), "(x1 - 10)^3 + (x2 - 20)^3", [
    "(x1 - 5)^2 + (x2 - 5)^2 >= 100",
    "(x1 - 6)^2 + (x2 - 5)^2 <= 82.81",
  ]),
  g08: single(-0.0958250414, box(2, 0, 10), "-(sin(2 * pi * x1)^3) * sin(2 * pi * x2) / (x1^3 * (x1 + x2))", [
    "x1^2 - x2 + 1 <= 0",
    "1 - x1 + (x2 - 4)^2 <= 0",
  ]),
  g09: single(
    680.6300574,
    box(7, -10, 10),
    "(x1 - 10)^2 + 5 * (x2 - 12)^2 + x3^4 + 3 * (x4 - 11)^2 + 10 * x5^6 + 7 * x6^2 + x7^4 - 4 * x6 * x7 - 10 * x6 - 8 * x7",
    [
      "2 * x1^2 + 3 * x2^4 + x3 + 4 * x4^2 + 5 * x5 <= 127",
      "7 * x1 + 3 * x2 + 10 * x3^2 + x4 - x5 <= 282",
      "23 * x1 + x2^2 + 6 * x6^2 - 8 * x7 <= 196",
      "4 * x1^2 + x2^2 - 3 * x1 * x2 + 2 * x3^2 + 5 * x6 - 11 * x7 <= 0",
    ],
  ),
  g10: single(
    7049.248021,
    ranges([100, 10000], [1000, 10000], [1000, 10000], ...Array(5).fill([10, 1000])),
    "x1 + x2 + x3",
    [
      "0.0025 * (x4 + x6) <= 1",
      "0.0025 * (x5 + x7 - x4) <= 1",
      "0.01 * (x8 - x5) <= 1",
      "833.33252 * x4 + 100 * x1 - x1 * x6 - 83333.333 <= 0",
      "1250 * x5 + x2 * x4 - x2 * x7 - 1250 * x4 <= 0",
      "1250000 + x3 * x5 - x3 * x8 - 2500 * x5 <= 0",
    ],
  ),
  g11: single(0.7499, box(2, -1, 1), "x1^2 + (x2 - 1)^2", [band("x2 - x1^2")]),
  g13: single(
    0.053941514,
    ranges([-2.3, 2.3], [-2.3, 2.3], [-3.2, 3.2], [-3.2, 3.2], [-3.2, 3.2]),
    "exp(x1 * x2 * x3 * x4 * x5)",
    [
      band(`${sum(names(5), (name) => `${name}^2`)} - 10`),
      band("x2 * x3 - 5 * x4 * x5"),
      band("x1^3 + x2^3 + 1"),
    ],
  ),
};

/** `reference` is the point that the hypervolume is measured from. */
function multiple(reference, variables, derived, constraints = []) {
  const objectives = reference.map((_, index) => ({ minimize: `f${index + 1}` }));
  return { reference, study: { variables, derived, objectives, constraints } };
}

function zdt(f2) {
  const g = `1 + 9 * ${sum(names(30, 2), String)} / 29`;
  return multiple([1.1, 1.1], box(30, 0, 1), { g, f1: "x1", f2 });
}

export const MULTIPLE = {
  zdt1: zdt("g * (1 - sqrt(x1 / g))"),
  zdt2: zdt("g * (1 - (x1 / g)^2)"),
  zdt3: zdt("g * (1 - sqrt(x1 / g) - x1 / g * sin(10 * pi * x1))"),
  zdt4: multiple(
    [1.1, 1.1],
    { ...box(10, -5, 5), x1: { min: 0, max: 1 } },
    {
      g: `91 + ${sum(names(10, 2), (name) => `${name}^2 - 10 * cos(4 * pi * ${name})`)}`,
      f1: "x1",
      f2: "g * (1 - sqrt(x1 / g))",
    },
  ),
  tnk: multiple([1.2, 1.2], box(2, 0, Math.PI), { f1: "x1", f2: "x2" }, [
    "x1^2 + x2^2 - 0.1 * cos(16 * atan2(x1, x2)) >= 1",
    "(x1 - 0.5)^2 + (x2 - 0.5)^2 <= 0.5",
  ]),
  osy: multiple(
    [0, 80],
    ranges([0, 10], [0, 10], [1, 5], [0, 6], [1, 5], [0, 10]),
    {
      f1: "-(25 * (x1 - 2)^2 + (x2 - 2)^2 + (x3 - 1)^2 + (x4 - 4)^2 + (x5 - 1)^2)",
      f2: sum(names(6), (name) => `${name}^2`),
    },
    ["2 <= x1 + x2 <= 6", "x2 - x1 <= 2", "x1 - 3 * x2 <= 2", "(x3 - 3)^2 + x4 <= 4", "(x5 - 3)^2 + x6 >= 4"],
  ),
  // Not from a paper: its front is a quarter of the unit circle.
  ring: multiple([1.1, 1.1], box(4, 0, 1), { f1: "x1 + (x3 - 0.3)^2", f2: "x2 + (x4 - 0.7)^2" }, [
    "1 <= x1^2 + x2^2 <= 1.002",
  ]),
  dtlz1: multiple([0.55, 0.55, 0.55], box(7, 0, 1), {
    g: `100 * (5 + ${sum(names(7, 3), (name) => `(${name} - 0.5)^2 - cos(20 * pi * (${name} - 0.5))`)})`,
    f1: "0.5 * x1 * x2 * (1 + g)",
    f2: "0.5 * x1 * (1 - x2) * (1 + g)",
    f3: "0.5 * (1 - x1) * (1 + g)",
  }),
  dtlz2: multiple([1.1, 1.1, 1.1], box(12, 0, 1), {
    g: sum(names(12, 3), (name) => `(${name} - 0.5)^2`),
    f1: "(1 + g) * cos(x1 * pi / 2) * cos(x2 * pi / 2)",
    f2: "(1 + g) * cos(x1 * pi / 2) * sin(x2 * pi / 2)",
    f3: "(1 + g) * sin(x1 * pi / 2)",
  }),
};
