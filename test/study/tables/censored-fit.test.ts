// Expected Weibull fits are SciPy's, from CensoredData. The other fits and all intervals are SciPy's log-densities and
// tails under its general optimizer and root finder, with the allowances that the manual states.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runStudy } from "../../../dist/index.js";
import { plottingShares } from "../../../src/findings/distribution/charts.js";
import { fitDistribution, fittedQuantile } from "../../../src/numeric/probability/fit-distribution.js";
import { normalQuantile } from "../../../src/numeric/probability/normal.js";
import { randomStream } from "../../../src/numeric/sampling/random.js";
import { assessTrial } from "../../../src/report/what-if/assess-trial.js";
import { whatIfSetup } from "../../../src/report/what-if/setup.js";
import { Trial } from "../../../src/report/what-if/trial.js";
import { recordOfFile, reportOfFile } from "../../report/support.js";
import { expectClose, scratch } from "../../support.js";

const FAILURES = [620, 1150, 1900, 2500, 3300, 4100, 5200, 6100];
const SUSPENSIONS = [210, 340, 480, 560, 700, 820, 950, 1300, 1500, 1750, 2100, 2800];
const lives = (header = "status", failed = "failed", suspended = "suspended") => [
  `life [h],${header}`,
  ...FAILURES.map((life) => `${life},${failed}`),
  ...SUSPENSIONS.map((life) => `${life},${suspended}`),
];
const BOTH_SIDES = ["life [h]", "<6", "< 6", "≤6", 7, 8, 9.5, 11, 12, 14, 15, 19, ">20", ">20"];
const MARKED = { suspended: 'status == "suspended"' };

function studyFile(keys, lines = lives(), more = {}) {
  const life = { distribution: "measured", file: "lives.csv", column: "life", fit: "weibull", ...keys };
  const study = {
    uncertain: { life },
    derived: { y: "life" },
    driver: { type: "monte-carlo", samples: 256 },
  };
  const files = { "s.json": JSON.stringify({ ...study, ...more }), "lives.csv": `${lines.join("\n")}\n` };
  return join(scratch(files), "s.json");
}

const summaryOf = async (...args) => (await runStudy(studyFile(...args), { workers: 1 })).summary;
const fitOf = async (...args) => (await summaryOf(...args)).distributions.life;

test.each([
  ["weibull", MARKED, lives(), [2.111913, 3959.904], [1364.326, 486.409, 2120.995]],
  ["lognormal", MARKED, lives(), [4031.129, 3378.16], [1213.309, 575.349, 1898.266]],
  ["normal", MARKED, lives(), [3580.97, 1722.018], [1374.114, -249.863, 2419.369]],
  ["weibull", {}, BOTH_SIDES, [1.64333, 13.54517], [3.444019, 0.387557, 6.107113]],
  ["lognormal", {}, BOTH_SIDES, [13.57827, 11.63645], [3.983335, 0.974639, 6.571023]],
  ["normal", {}, BOTH_SIDES, [11.29081, 8.528975], [0.360484, -15.79492, 6.124697]],
])(
  "a censored %s fit with %j has its constants and B10",
  async (fit, keys, lines, constants, [b10, low, high]) => {
    const found = await fitOf({ fit, ...keys }, lines);
    for (const [index, value] of Object.values(found.constants).entries())
      expectClose(value, constants[index], 1e-5);
    expectClose(found.b10.value, b10, 1e-5);
    expectClose(found.b10.low, low, 0, 0.003 * (high - low));
    expectClose(found.b10.high, high, 0, 0.003 * (high - low));
    expect(found).toMatchObject({ measurements: lines.length - 1, andersonDarling: null, poorFit: false });
    expect(found.censored).toBe(keys.suspended ? 12 : 5);
  },
);

test("a bound that says nothing leaves the sd with n − 1, and one far out is reached", () => {
  const measurements = [1, 2, 3, 4, 5];
  const idle = fitDistribution("normal", { measurements, censored: { below: [1e9], above: [-1e9] } });
  expectClose(idle.scale, Math.sqrt(2.5), 1e-9);
  const censored = { below: [], above: Array(1000).fill(1e6) };
  // A Weibull fit's scale to the power of its shape is the sum of the lives to that power, per failure.
  const { location, scale } = fitDistribution("weibull", { measurements, censored });
  const total = [...measurements, ...censored.above].reduce((sum, life) => sum + life ** (1 / scale), 0);
  expectClose(Math.exp(location / scale), total / 5, 1e-7);
});

describe("a column that seems to mark suspensions", () => {
  test.each([
    ["status", "failed", "suspended", 'status == "suspended"'],
    ["result", "", "Run-out", 'result == "Run-out"'],
    ["state", "F", "S", 'state == "S"'],
    ["state", "failed", "still running", 'state == "still running"'],
    ["Befund", "Bruch", "Durchläufer", 'Befund == "Durchläufer"'],
    ["stan", "uszkodzony", "nieuszkodzony", 'stan == "nieuszkodzony"'],
    ["censored", 0, 1, "censored == 1"],
    ["event", 1, 0, "event == 0"],
    ["Failed", "TRUE", "FALSE", "Failed == false"],
    ["Status", "failed", "OK", 'Status == "OK"'],
    ["Censored", "", "x", 'Censored == "x"'],
    ["Failed", "Y", "N", 'Failed == "N"'],
    ["suspended", "no", "yes", 'suspended == "yes"'],
  ])("is asked about, with a key that works: %s of %s and %s", async (header, failed, stopped, suspended) => {
    const lines = lives(header, failed, stopped);
    await expect(summaryOf({}, lines)).rejects.toThrow(`suspended: ${suspended}.`);
    expectClose((await fitOf({ suspended }, lines)).b10.value, 1364.326, 1e-5);
  });

  test("is given a name if its header is none", async () => {
    const lines = lives("End of test");
    await expect(summaryOf({}, lines)).rejects.toThrow(
      'columns: { status: "End of test" }, suspended: status ==',
    );
    expect((await fitOf({ ...MARKED, columns: { status: "End of test" } }, lines)).censored).toBe(12);
  });

  test.each([
    [{ suspended: false }, lives(), 20],
    [{ where: 'status == "failed"' }, lives(), 8],
    [{}, lives("size", "M", "S"), 20],
    [{}, lives("rig", 0, 1), 20],
    [{}, lives("failed", 1, 1), 20],
  ])("is settled by %j, or is none", async (keys, lines, count) => {
    const { measurements, censored } = await fitOf(keys, lines);
    expect([measurements, censored]).toEqual([count, undefined]);
  });

  test("is not seen in a log of loads that is drawn as it is", async () => {
    await summaryOf({ fit: undefined }, lives("state", "idle", "running"));
    await summaryOf({ fit: undefined }, lives("status", 1, 0));
  });
});

test("the condition may read the lives themselves, under their name in the table", async () => {
  const lines = ["hours [h]", 300, 500, 800, 1000, 1000];
  expect((await fitOf({ column: "hours", suspended: "hours >= 1000 h" }, lines)).censored).toBe(2);
});

test.each([
  [{ suspended: 'status == "suspnded"' }, lives(), /suspended: "suspnded" never occurs/],
  [{ suspended: 'state == "suspended"' }, lives(), /suspended: there is no column "state"/],
  [{ suspended: "life > 1e6 h" }, lives(), /no row meets.*\n.*suspended: false/],
  [{ suspended: 'status == "failed"' }, lives(), /"suspended" do not meet it/],
  [MARKED, [...lives(), "900,Runout"], /"Runout" do not meet it/],
  [{ suspended: "life < 5000 h" }, lives(), /at least 3 failures of known life, and there are 2/],
  [{ suspended: "event == 0" }, [...lives("event", 1, 0), "900,"], /lives.csv:22.*is empty/],
  [MARKED, [...lives(), "<900,suspended"], /lives.csv:22.*lasts longer/],
  [{ ...MARKED, column: "lfie" }, lives(), /no column "lfie"/],
  [{ ...MARKED, fit: undefined }, lives(), /lives.csv:10.*only a bound.*\n.*Add fit/],
  [{ fit: undefined }, BOTH_SIDES, /lives.csv:2.*only a bound.*\n.*Add fit/],
  [{ fit: undefined }, lives(), /write fit: weibull, suspended: status/],
  [{}, [...BOTH_SIDES, "<0"], /only values above 0/],
])("%j is refused, case %#", async (keys, lines, cause) => {
  await expect(summaryOf(keys, lines)).rejects.toThrow(cause);
});

test("the verdict has B10's interval, and names the failures, also in what-if", async () => {
  const args = [MARKED, lives(), { constraints: ["quantile(y, 0.1) >= 1000 h"], driver: "monte-carlo" }];
  const { grade, reasons, constraints } = (await summaryOf(...args)).verdict;
  expect(grade).toBe("unconfirmed");
  expect(reasons[0]).toContain("8 failures and 12 suspensions of life");
  // The quantile is sampled, which adds a little.
  expect(1000 + constraints[0].margin.low).toBeLessThan(486.4);
  expectClose(1000 + constraints[0].margin.low, 486.4, 0.1);
  expectClose(1000 + constraints[0].margin.high, 2121, 0.1);
  const record = await recordOfFile(studyFile(...args));
  const { problem, row } = await new Trial(record.study.problem, whatIfSetup(record)).state();
  const { checks } = await assessTrial(problem, row, new AbortController().signal);
  expect(checks[0].reason).toContain("8 failures and 12 suspensions of life");
});

test("a lopsided region gives the verdict no shorter an interval than B10 has", async () => {
  const lines = ["life [h]", "<650", "<650", "<650", 700, 900, 1500, 2100, 3000];
  const constraints = ["quantile(y, 0.1) >= 500 h"];
  const { distributions, verdict } = await summaryOf({ fit: "lognormal" }, lines, { constraints });
  expect(500 + verdict.constraints[0].margin.low).toBeLessThan(distributions.life.b10.low);
  expect(500 + verdict.constraints[0].margin.high).toBeGreaterThan(distributions.life.b10.high);
});

test("the probability plot has the failures at Johnson's ranks", async () => {
  const [{ findings }] = (await recordOfFile(studyFile(MARKED))).steps;
  const shares = plottingShares(findings.find(({ kind }) => kind === "distribution").inputs[0]);
  // 16 of the 20 parts reach the first failure, and 12 the second.
  const [first, second] = [21 / 17, 21 / 17 + (21 - 21 / 17) / 13];
  expect(shares).toHaveLength(8);
  expectClose(shares[0], (first - 0.3) / 20.4, 1e-12);
  expectClose(shares[1], (second - 0.3) / 20.4, 1e-12);
  const tied = plottingShares({ measurements: [6, 7, 8], censored: { below: [6, 6], above: [] } });
  expect(tied.map((share) => Math.round(share * 5.4 + 0.3))).toEqual([3, 4, 5]);
  const report = await reportOfFile(studyFile(MARKED));
  expect(report.chart("probability-life")).toContain("count in the ranks");
});

describe.each([
  ["weibull", (share) => (-Math.log(1 - share)) ** 0.5],
  ["lognormal", (share) => Math.exp(0.5 * normalQuantile(share))],
])("of 200 %s samples, B10's interval holds the truth in 92 to 98 of 100", (family, lifeAt) => {
  test.each([
    [8, "below", 0.2],
    [100, "below", 0.2],
    [20, "above", 0.6],
  ])("with %i values, censored %s in %d of them", (count, side, share) => {
    const random = randomStream("coverage", family, count);
    const bound = lifeAt(side === "below" ? share : 1 - share);
    const holds = [];
    while (holds.length < 200) {
      const values = Array.from({ length: count }, () => lifeAt(random.double())).sort((a, b) => a - b);
      const measurements = values.filter((value) => (side === "below" ? value > bound : value < bound));
      if (measurements.length < 3) continue;
      const censored = { below: [], above: [], [side]: Array(count - measurements.length).fill(bound) };
      const { low, high } = fittedQuantile(family, { measurements, censored }, 0.1);
      holds.push(low <= lifeAt(0.1) && lifeAt(0.1) <= high);
    }
    const covered = holds.filter(Boolean).length;
    expect(covered).toBeGreaterThanOrEqual(184);
    expect(covered).toBeLessThanOrEqual(196);
  });
});
