import { readFileSync } from "node:fs";
import { join } from "node:path";
import { mean, sampleCorrelation, sampleStandardDeviation } from "simple-statistics";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { expectClose, mistakesIn, ROOT, run } from "../../support.js";
import { KNOWN_FUNCTIONS, normal, uniform, withTruths } from "./known-functions.js";
import { expectSoundIntervals, expectWarning, measured, summaryOf } from "./support.js";

const SAMPLINGS = ["random", "latin-hypercube", "sobol"];
const monteCarlo = (samples, sampling = "random") => ({ type: "monte-carlo", samples, sampling });
const guideTolerance = () => parse(readFileSync(join(ROOT, "studies/guide-tolerance.yaml"), "utf8"));
const NORMAL_PAIR = { a: normal(0, 1), b: normal(0, 1) };

function samplesOf({ tables }, name) {
  return tables.find((table) => table.name === "samples").columns.find((column) => column.name === name)
    .cells;
}

function midRanks(values) {
  const sorted = Float64Array.from(values).sort();
  function countBelow(value, orEqual) {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sorted[middle] < value || (orEqual && sorted[middle] === value)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
  return values.map((value) => (countBelow(value, false) + countBelow(value, true) - 1) / 2);
}

const exactSpearman = (a, b) => sampleCorrelation(midRanks(a), midRanks(b));

test("the guide tolerance study gives its reference figures", async () => {
  const summary = await summaryOf({ ...guideTolerance(), driver: monteCarlo(1e6) });
  const { mean, quantiles } = summary.statistics.frictionPath;
  // Each tolerance is about four standard errors.
  expectClose(mean, 876.5, 0, 0.8);
  expectClose(quantiles["0.001"], 476.7, 0, 2.6);
  expectClose(summary.yield.value, 0.9623, 0, 0.0008);
  expectClose(measured(summary, "first", "frictionPath").friction.value, 0.4715, 0, 0.004);
});

const AWKWARD = {
  smooth: "exp(a + b)",
  ties: "round(2 * a)",
  condition: "a > 2.6 ? 1 : 0",
  infinite: "1 / max(0, a + 1.8)",
  sunken: "-1 / max(0, a + 1)",
  narrow: "1e9 + a",
  vast: "exp(30 * a)",
};

test.each([
  [2 ** 17, "random"],
  [2 ** 17 + 1, "latin-hypercube"],
  [270_000, "random"],
])("at %i samples (%s) the streamed statistics are those of all valid samples", async (samples, sampling) => {
  const derived = { ...AWKWARD, partial: "sqrt(b + 2)" };
  const study = { uncertain: NORMAL_PAIR, derived, driver: monteCarlo(samples, sampling) };
  const whole = await run({ ...study, keep: samples });
  const streamed = await summaryOf({ ...study, keep: 1 });
  const isValid = samplesOf(whole, "b").map((b) => b >= -2);
  const valid = (name) => samplesOf(whole, name).filter((_, row) => isValid[row]);
  const inputRanks = midRanks(valid("a"));
  expect(streamed.yield.value).toBe(inputRanks.length / samples);
  for (const name of Object.keys(derived)) {
    const values = valid(name);
    const sorted = Float64Array.from(values).sort();
    const statistics = streamed.statistics[name];
    expect([statistics.min, statistics.max]).toEqual([sorted[0] + 0, sorted.at(-1) + 0]);
    for (const [level, quantile] of Object.entries(statistics.quantiles)) {
      const position = (sorted.length - 1) * Number(level);
      const [lower, upper] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
      expectClose(quantile, lower === upper ? lower : lower + (position % 1) * (upper - lower), 1e-15);
    }
    const spearman = sampleCorrelation(midRanks(values), inputRanks);
    expectClose(measured(streamed, "spearman", name).a.value, spearman, 0, samples <= 2 ** 17 ? 1e-9 : 1e-3);
  }
  expectClose(streamed.statistics.narrow.sd, sampleStandardDeviation(valid("a")), 1e-7);
  expectClose(streamed.statistics.smooth.mean, mean(valid("smooth")), 1e-12);
});

test("plain arithmetic is right in long blocks, and a row without a real value is invalid", async () => {
  const result = await run({
    parameters: { k: 0.3 },
    variables: { teeth: { min: 0.1, max: 0.7, step: 0.1 } },
    uncertain: NORMAL_PAIR,
    derived: { y: "-(a * k - b) / abs(b) + a^2 + sqrt(a + 2) * teeth" },
    driver: monteCarlo(40_001),
    keep: 40_001,
  });
  const [a, b, teeth, y] = ["a", "b", "teeth", "y"].map((name) => samplesOf(result, name));
  const expected = a.map(
    (x, row) => -(x * 0.3 - b[row]) / Math.abs(b[row]) + x * x + Math.sqrt(x + 2) * teeth[row],
  );
  expect([...new Set(teeth)].sort()).toEqual([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]);
  const differing = y.filter((value, row) =>
    a[row] < -2 ? value !== null : !(Math.abs(value - expected[row]) < 1e-12 * (1 + Math.abs(value))),
  );
  expect(differing).toEqual([]);
  expect(result.summary.invalid).toMatchObject([{ count: a.filter((x) => x < -2).length }]);
});

test("streamed rank correlations hold for stepped, dependent and correlated inputs", async () => {
  const study = {
    variables: { teeth: { min: 1, max: 4, step: 1 } },
    uncertain: { ...NORMAL_PAIR, size: normal("teeth", 1) },
    correlations: [{ between: ["a", "b"], rank: 0.6 }],
    derived: { y: "size + a" },
    driver: monteCarlo(140_000),
  };
  const whole = await run({ ...study, keep: 140_000 });
  const streamed = measured(await summaryOf(study), "spearman");
  for (const input of ["teeth", "size", "a", "b"])
    expectClose(
      streamed[input].value,
      exactSpearman(samplesOf(whole, input), samplesOf(whole, "y")),
      0,
      1e-3,
    );
});

test.each([
  ["latin-hypercube", 1003],
  ["latin-hypercube", 5],
  ["sobol", 1024],
])("%s puts one of %i samples in each equal share of an input", async (sampling, samples) => {
  const result = await run({
    uncertain: { x: uniform(0, samples) },
    derived: { y: "x" },
    driver: monteCarlo(samples, sampling),
  });
  const cells = samplesOf(result, "x").map(Math.floor);
  expect(cells.sort((a, b) => a - b)).toEqual([...cells.keys()]);
});

test.each(SAMPLINGS)("%s gives sound intervals for pass rates and rank correlations", async (sampling) => {
  const constraints = ["a <= 1.5", "y <= 1.5 * sqrt(2)"];
  const study = {
    uncertain: NORMAL_PAIR,
    derived: { y: "a + b" },
    constraints,
    driver: monteCarlo(512, sampling),
  };
  await expectSoundIntervals(study, 100, (summary) => [
    ...summary.constraints.map(({ passRate }) => ({ ...passRate, truth: 0.9331927987 })),
    { ...measured(summary, "spearman").a, truth: (6 / Math.PI) * Math.asin(Math.SQRT1_2 / 2) },
  ]);
});

test.each(SAMPLINGS)("%s gives first-order indices from its own samples", async (sampling) => {
  for (const known of [KNOWN_FUNCTIONS.Ishigami, KNOWN_FUNCTIONS["a product with jumps"]]) {
    const study = { ...known.study, driver: monteCarlo(1000, sampling) };
    await expectSoundIntervals(study, 25, (summary) => withTruths(summary, known));
    const long = await summaryOf({ ...study, driver: monteCarlo(150_000, sampling) });
    expect(long.evaluations).toBe(150_000);
    for (const { value, truth } of withTruths(long, known)) expectClose(value, truth, 0, 0.008);
  }
});

test.each(SAMPLINGS)(
  "under %s the ends of a whole-number variable are as likely as its middle",
  async (sampling) => {
    const variables = { teeth: { min: 1, max: 4, step: 1 } };
    const teeth = samplesOf(
      await run({ variables, derived: { y: "teeth" }, driver: monteCarlo(8000, sampling) }),
      "teeth",
    );
    expect(new Set(teeth)).toEqual(new Set([1, 2, 3, 4]));
    for (const count of [1, 2, 3, 4]) expectClose(teeth.filter((each) => each === count).length, 2000, 0.07);
  },
);

test.each(SAMPLINGS)(
  "under %s no failure, or nothing else, leaves an interval with a width",
  async (sampling) => {
    const yieldOf = async (constraint) =>
      (
        await summaryOf({
          uncertain: NORMAL_PAIR,
          constraints: [constraint],
          driver: monteCarlo(1000, sampling),
        })
      ).yield;
    const reach = 1.959964 ** 2 / (1000 + 1.959964 ** 2);
    expect(await yieldOf("a + b < 100")).toEqual({ value: 1, low: expect.closeTo(1 - reach, 8), high: 1 });
    expect(await yieldOf("a + b > 100")).toEqual({ value: 0, low: 0, high: expect.closeTo(reach, 8) });
  },
);

test.each(SAMPLINGS)("%s with objectives and variables is a search", async (sampling) => {
  const { best } = await summaryOf({
    variables: { x: { min: 0, max: 1 } },
    derived: { y: "(x - 0.3)^2" },
    objectives: [{ minimize: "y" }],
    driver: monteCarlo(1000, sampling),
  });
  expectClose(best.x, 0.3, 0, 0.005);
});

test("the yield counts the samples that meet every constraint", async () => {
  const constraints = ["a < 1", "-1 <= b <= 0.5", "a + b > -1"];
  const result = await run({ uncertain: NORMAL_PAIR, constraints, driver: monteCarlo(9001) });
  const b = samplesOf(result, "b");
  const verdicts = samplesOf(result, "a").map((a, row) => [
    a < 1,
    -1 <= b[row] && b[row] <= 0.5,
    a + b[row] > -1,
  ]);
  const shareOf = (holds) => verdicts.filter(holds).length / 9001;
  expect(result.summary.yield.value).toBe(shareOf((each) => each.every(Boolean)));
  for (const [index, { passRate }] of result.summary.constraints.entries())
    expect(passRate.value).toBe(shareOf((each) => each[index]));
});

test("an input with no effect has intervals round 0, and leaves the others' draws alone", async () => {
  const study = { derived: { y: "a * exp(b)" }, driver: monteCarlo(5000) };
  const without = await run({ ...study, uncertain: NORMAL_PAIR });
  const added = await run({ ...study, uncertain: { aIdle: normal(0, 1), ...NORMAL_PAIR } });
  expect(samplesOf(added, "y")).toEqual(samplesOf(without, "y"));
  for (const measure of ["spearman", "first"]) {
    const { low, high } = measured(added.summary, measure).aIdle;
    expect(low).toBeLessThanOrEqual(0);
    expect(high).toBeGreaterThan(0);
  }
});

test("under a light load life is infinite, with finite quantiles below and a note on the mean", async () => {
  const study = guideTolerance();
  study.uncertain.force = uniform("1 N", "200 N");
  const summary = await summaryOf({ ...study, driver: monteCarlo(5000) });
  const { mean, sd, quantiles } = summary.statistics.frictionPath;
  expect([mean, sd, quantiles["0.999"]]).toEqual([Infinity, null, Infinity]);
  expect(quantiles["0.05"]).toBeLessThan(Infinity);
  expectWarning(summary, /frictionPath is infinite in .* so its mean is not finite/);
});

test("in a transition fit the parts that interfere are invalid, and count against the yield", async () => {
  const study = guideTolerance();
  study.uncertain.bore.class = "H7";
  study.uncertain.rod.class = "k6";
  const result = await run({ ...study, constraints: ["frictionPath > 0 km"], driver: monteCarlo(5000) });
  const rods = samplesOf(result, "rod");
  const interfering = samplesOf(result, "bore").filter((bore, row) => bore <= rods[row]).length;
  const { invalid, yield: passing } = result.summary;
  expect(interfering).toBeGreaterThan(1000);
  expect(invalid[0].count).toBe(interfering);
  expectClose(passing.value, 1 - invalid.reduce((sum, { count }) => sum + count, 0) / 5000);
});

test.each(SAMPLINGS)(
  "%s draws the rank correlations that are asked for, whatever the shapes",
  async (sampling) => {
    const result = await run({
      uncertain: { a: { distribution: "lognormal", mean: 5, sd: 0.4 }, b: uniform(0, 1), c: normal(0, 1) },
      correlations: [
        { between: ["a", "b"], rank: 0.6 },
        { between: ["c", "b"], rank: -0.3 },
      ],
      derived: { y: "a + b + c" },
      driver: monteCarlo(10_000, sampling),
    });
    const [a, b, c] = ["a", "b", "c"].map((name) => samplesOf(result, name));
    expectClose(exactSpearman(a, b), 0.6, 0, 0.02);
    expectClose(exactSpearman(b, c), -0.3, 0, 0.03);
    expectClose(exactSpearman(a, c), 0, 0, 0.03);
    expectClose(mean(a), 5, 0, 0.012);
    expectClose(sampleStandardDeviation(a), 0.4, 0, 0.01);
    expectClose(sampleStandardDeviation(b), Math.sqrt(1 / 12), 0, 0.004);
  },
);

test("an impossible set of correlations is refused, naming only the inputs in it", async () => {
  const uncertain = Object.fromEntries(["p", "q", "a", "b", "c"].map((name) => [name, normal(0, 1)]));
  const ranks = { "p q": 0.5, "a b": 0.9, "b c": 0.9, "a c": -0.9 };
  const correlations = Object.entries(ranks).map(([pair, rank]) => ({ between: pair.split(" "), rank }));
  const mistakes = await mistakesIn({
    uncertain,
    correlations,
    derived: { y: "p + q + a + b + c" },
    driver: "monte-carlo",
  });
  expect(JSON.stringify(mistakes)).toContain("between a, b, c are impossible");
});
