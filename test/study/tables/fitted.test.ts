import { join } from "node:path";
import { expect, test } from "vitest";
import { runStudy } from "../../../dist/index.js";
import { assessTrial } from "../../../src/report/what-if/assess-trial.js";
import { whatIfSetup } from "../../../src/report/what-if/setup.js";
import { Trial } from "../../../src/report/what-if/trial.js";
import { recordOfFile, reportOfFile } from "../../report/support.js";
import { expectClose, scratch } from "../../support.js";

/** Lieblein and Zelen's (1956) lives of 23 ball bearings. The expected fits are SciPy's. */
const LIVES = [
  17.88, 28.92, 33.0, 41.52, 42.12, 45.6, 48.4, 51.84, 51.96, 54.12, 55.56, 67.8, 68.64, 68.64, 68.88, 84.12,
  93.12, 98.64, 105.12, 105.84, 127.92, 128.04, 173.4,
];

function studyFile(keys, values = LIVES, more = {}) {
  const study = {
    uncertain: { life: { distribution: "measured", file: "lives.csv", column: "life", ...keys } },
    derived: { y: "life" },
    driver: { type: "monte-carlo", samples: 4096, sampling: "sobol" },
    ...more,
  };
  return join(
    scratch({ "s.json": JSON.stringify(study), "lives.csv": `life [h]\n${values.join("\n")}\n` }),
    "s.json",
  );
}

const summaryOf = async (...args) => (await runStudy(studyFile(...args), { workers: 1 })).summary;

test.each([
  ["weibull", { shape: 2.101846, scale: 81.87451 }, 28.06506, 0.3285098, 72.515],
  ["lognormal", { mean: 73.15983, sd: 41.97194 }, 32.03371, 0.1861302, 73.16],
  ["normal", { mean: 72.22087, sd: 37.491 }, 24.17421, 0.603987, 72.221],
])("a %s fit has its constants and B10, and is drawn from", async (fit, constants, b10, statistic, mean) => {
  const { distributions, statistics, warnings } = await summaryOf({ fit });
  for (const [key, value] of Object.entries(constants))
    expectClose(distributions.life.constants[key], value, 1e-5);
  expectClose(distributions.life.b10.value, b10, 1e-5);
  expectClose(distributions.life.andersonDarling, statistic, 1e-4);
  expectClose(statistics.y.mean, mean, 2e-3);
  expect(statistics.y.min).toBeLessThan(LIVES[0]);
  expect(warnings).toEqual([]);
});

test("B10's interval is that of the noncentral t distribution", async () => {
  const { low, high } = (await summaryOf({ fit: "normal" })).distributions.life.b10;
  expectClose(low, -2.985, 0, 2);
  expectClose(high, 41.671, 0, 2);
});

test("a poor fit is named, with a better one if there is any, and so is one that cannot be tested", async () => {
  const skewed = LIVES.map((life) => life ** 3);
  expect((await summaryOf({ fit: "normal" }, skewed)).warnings).toEqual([
    expect.stringMatching(/poor fit.*Try fit: lognormal/),
  ]);
  const twoLots = LIVES.map((life, index) => life + 1000 * (index % 2));
  expect((await summaryOf({ fit: "weibull" }, twoLots)).warnings).toEqual([
    expect.stringMatching(/poor fit.*mixed lots/),
  ]);
  expect((await summaryOf({ fit: "weibull" }, [1, 2, 4])).warnings).toEqual([
    expect.stringMatching(/only 3 measurements/),
  ]);
});

test.each([
  [{ fit: "normal" }, [1, 2], /at least 3/],
  [{ fit: "normal" }, [2, 2, 2], /no spread/],
  [{ fit: "weibull" }, [0, 1, 2], /only values above 0/],
  [{ fit: "normal", paired: true }, LIVES, /cannot be paired/],
])("%j of %j is refused", async (keys, values, cause) => {
  await expect(summaryOf(keys, values)).rejects.toThrow(cause);
});

test("23 measurements confirm no rate of 1 % near their own range, however often their fit is drawn, also in what-if", async () => {
  // The fit puts 0.6 % of the lives below 17 h.
  const args = [{ fit: "lognormal" }, LIVES, { constraints: ["probability(y < 17 h) <= 1 %"] }];
  const summary = await summaryOf(...args);
  expect(summary.yield.low).toBeLessThan(23 / (23 + 1.959964 ** 2));
  expect(summary.verdict).toMatchObject({
    grade: "unconfirmed",
    reasons: [expect.stringContaining("23 measurements")],
  });
  const record = await recordOfFile(studyFile(...args));
  const { problem, row } = await new Trial(record.study.problem, whatIfSetup(record)).state();
  const { checks } = await assessTrial(problem, row, new AbortController().signal);
  expect(checks[0]).toMatchObject({
    grade: "unconfirmed",
    reason: expect.stringContaining("23 measurements"),
  });
});

test("the report has a probability plot, whatever the driver", async () => {
  const report = await reportOfFile(studyFile({ fit: "weibull" }, LIVES, { driver: "grid" }));
  expect(report.chart("probability-life")).toContain("28.065 h");
});
