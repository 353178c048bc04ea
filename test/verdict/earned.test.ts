// TRIALS=20 makes each of these twenty times as long.

import { expect, test } from "vitest";
import { run, scratch } from "../support.js";
import { dice, phi, probit, randomStudy } from "./random-studies.js";

const TIMES = Number(process.env.TRIALS ?? 1);
const seeds = (count) => Array.from({ length: count * TIMES }, (_, seed) => seed);
const LONG = 120_000 * TIMES;

/** A probability of a bounded quantity may be 0 at some size, and has then no ratio to its limit. */
const isSound = ({ truth }) => [1, 1.02, 1.05].every((size) => truth(size) > 1e-25 && truth(size) < 1e25);

/** The requirement, with a limit that `spare` times the truth would just meet. Below 1 it is false at the size 1. */
function requirement({ formula, truth, roll }, spare) {
  const isUpper = roll.chance(0.6);
  const limit = isUpper ? truth(1) * spare : truth(1) / spare;
  const spareAt = (size) => (isUpper ? limit / truth(size) : truth(size) / limit);
  return { text: `${formula} ${isUpper ? "<=" : ">="} ${limit}`, spareAt, isUpper, limit };
}

const CHAINS = [
  [],
  ["monte-carlo"],
  [{ type: "monte-carlo", samples: 200 }],
  ["reliability"],
  ["stack", { type: "monte-carlo", samples: 3000, sampling: "latin-hypercube" }, "reliability"],
];

test("no requirement that is false by 10 % is met, whatever the steps", { timeout: LONG }, async () => {
  const grades = { met: 0, unconfirmed: 0, failed: 0 };
  for (const seed of seeds(60)) {
    const random = randomStudy(seed);
    if (!isSound(random)) continue;
    const { text, spareAt } = requirement(random, random.roll.pick([1 / 1.1, 1 / 1.1, 1 / 1.3, 1 / 3]));
    const chain = random.roll.pick(CHAINS);
    const driver = random.hasSearch || chain.length === 0 ? ["grid", ...chain] : chain;
    const innerSamples = random.roll.pick([64, 1024]);
    const { summary } = await run({ ...random.study, constraints: [text], driver, innerSamples });
    // A search may have found a size at which it is true.
    if (spareAt(summary.best?.size ?? 1) > 1 / 1.0999) continue;
    expect(summary.verdict.grade, `seed ${seed}: ${text}`).not.toBe("met");
    grades[summary.verdict.grade]++;
  }
  if (TIMES > 1) console.log("false by 10 %", grades);
  expect(grades.failed).toBeGreaterThan(0.9 * 40 * TIMES);
});

test("95 % of those with a factor of two to spare are met, with the steps that are chosen", {
  timeout: LONG,
}, async () => {
  const grades = { met: 0, unconfirmed: 0, failed: 0 };
  for (const seed of seeds(50)) {
    const random = randomStudy(100_000 + seed);
    if (!isSound(random)) continue;
    const { text } = requirement(random, 2);
    const { summary } = await run({ ...random.study, constraints: [text] });
    expect(summary.verdict.grade, `seed ${seed}: ${text}`).not.toBe("failed");
    grades[summary.verdict.grade]++;
    if (summary.verdict.grade !== "met" && TIMES > 1) console.log(seed, summary.verdict.reasons);
  }
  if (TIMES > 1) console.log("a factor of two to spare", grades);
  expect(grades.met).toBeGreaterThan(Math.max(40 * TIMES, 19 * grades.unconfirmed));
});

test("a requirement keeps its verdict however it is written", { timeout: LONG }, async () => {
  const seen = new Set();
  for (const seed of seeds(14)) {
    const random = randomStudy(200_000 + seed);
    if (!isSound(random)) continue;
    const { study, formula, roll } = random;
    const { text, isUpper, limit } = requirement(random, roll.pick([0.5, 0.9, 1.1, 2]));
    const [holds, mirrored] = isUpper ? ["<=", ">="] : [">=", "<="];
    const far = isUpper ? `${formula} >= ${limit / 1e6}` : `${formula} <= ${limit * 1e6}`;
    const wordings = [
      { constraints: [text] },
      { constraints: [`(${formula}) / ${limit} ${holds} 1`] },
      { constraints: [`${-3 * limit} ${holds} -3 * (${formula})`] },
      { constraints: [`${limit} - (${formula}) ${mirrored} 0`] },
      {
        constraints: [`spare ${mirrored} 1`],
        derived: { ...study.derived, part: formula, spare: `${limit} / part` },
      },
      { constraints: [text, far] },
      {
        constraints: [
          isUpper ? `${limit / 1e6} <= ${formula} <= ${limit}` : `${limit} <= ${formula} <= ${limit * 1e6}`,
        ],
      },
    ];
    const grades = [];
    for (const wording of wordings)
      grades.push((await run({ ...study, ...wording, driver: "grid" })).summary.verdict.grade);
    expect(new Set(grades).size, `seed ${seed}: ${text}: ${grades}`).toBe(1);
    seen.add(grades[0]);
  }
  expect([...seen].sort()).toEqual(["failed", "met"]);
});

// 0.7 % of the parts fail when cold, and another 0.7 % when hot.
test.each([
  ["probability(off > 2.457) <= LIMIT"],
  ["100 * probability(off > 2.457) <= 100 * LIMIT"],
  ["(1 - probability(off > 2.457))^2 >= (1 - LIMIT)^2"],
  ["log(probability(off <= 2.457)) >= log(1 - LIMIT)"],
  ["quantile(off, 1 - LIMIT) <= 2.457"],
  ["1.2 * quantile(off, 1 - LIMIT) <= 1.2 * 2.457"],
  ["12.457 / quantile(off + 10, 1 - LIMIT) >= 1"],
  ["-quantile(-off, LIMIT) <= 2.457"],
  [{ require: "off <= 2.457", for: "1 - LIMIT" }],
])("a share holds for all load cases together: %j", async (wording) => {
  const grades = [];
  for (const limit of ["0.01", "0.02"]) {
    const { summary } = await run({
      uncertain: { x: { distribution: "normal", mean: 0, sd: 1 } },
      cases: { cold: { side: -1 }, hot: { side: 1 } },
      derived: { off: "side * x" },
      constraints: [JSON.parse(JSON.stringify(wording).replaceAll("LIMIT", limit))],
      driver: "grid",
    });
    grades.push(summary.verdict.grade);
  }
  expect(grades).toEqual(["failed", "met"]);
});

const POPULATIONS = {
  normal: {
    draw: (roll) => 100 + 10 * roll.normal(),
    at: (share) => 100 + 10 * probit(share),
    mean: 100,
    sd: 10,
  },
  lognormal: {
    draw: (roll) => 100 * Math.exp(0.4 * roll.normal()),
    at: (share) => 100 * Math.exp(0.4 * probit(share)),
    mean: 100 * Math.exp(0.08),
    sd: 100 * Math.exp(0.08) * Math.sqrt(Math.expm1(0.16)),
  },
  weibull: {
    draw: (roll) => 100 * Math.sqrt(-Math.log(1 - roll.uniform())),
    at: (share) => 100 * Math.sqrt(-Math.log(1 - share)),
    mean: 100 * Math.sqrt(Math.PI / 4),
    sd: 100 * Math.sqrt(1 - Math.PI / 4),
  },
};

/** Each is false by a thousandth, which is the hardest case. */
function falseRequirements({ at, mean, sd }) {
  return [
    `mean(x) >= ${1.001 * mean}`,
    `mean(x) <= ${0.999 * mean}`,
    `sd(x) <= ${0.999 * sd}`,
    `mean(x) - 1.5 * sd(x) >= ${1.001 * (mean - 1.5 * sd)}`,
    `quantile(x, 0.1) >= ${1.001 * at(0.1)}`,
    `quantile(x, 0.5) <= ${0.999 * at(0.5)}`,
    `probability(x > ${at(0.95)}) <= 0.0499`,
    { require: `x >= ${1.001 * at(0.01)}`, for: "99 %" },
  ];
}

test.each([
  ["normal", true, 5],
  ["lognormal", true, 10],
  ["weibull", true, 6],
  ["lognormal", false, 8],
])(
  "few sets of %s values confirm what is false (fitted: %s; %s values)",
  { timeout: LONG },
  async (family, isFitted, count) => {
    const constraints = falseRequirements(POPULATIONS[family]);
    const met = constraints.map(() => 0);
    const sets = seeds(20);
    for (const seed of sets) {
      const roll = dice(`${family} ${seed}`);
      const folder = scratch({
        "x.csv": `x\n${Array.from({ length: count }, () => POPULATIONS[family].draw(roll)).join("\n")}\n`,
      });
      const x = {
        distribution: "measured",
        file: `${folder}/x.csv`,
        column: "x",
        ...(isFitted && { fit: family }),
      };
      const { summary } = await run({ uncertain: { x }, constraints, driver: "grid", seed });
      for (const [index, { grade }] of summary.verdict.constraints.entries())
        met[index] += Number(grade === "met");
    }
    if (TIMES > 1) console.log(family, isFitted, count, "met of", sets.length, met);
    // A few sets cannot show each requirement's own rate.
    if (TIMES >= 20) expect(Math.max(...met)).toBeLessThanOrEqual(0.05 * sets.length);
    expect(met.reduce((sum, each) => sum + each)).toBeLessThanOrEqual(0.05 * sets.length * met.length);
  },
);

test("the closed forms agree with tables", () => {
  // Abramowitz and Stegun, tables 26.1 and 26.2.
  expect(phi(1)).toBeCloseTo(0.841344746068543, 14);
  expect(phi(-5) / 2.866515718791939e-7).toBeCloseTo(1, 12);
  expect(probit(0.975)).toBeCloseTo(1.959963984540054, 12);
});
