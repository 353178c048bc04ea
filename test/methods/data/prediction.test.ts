import { expect, test } from "vitest";
import { tableFile } from "../../study/tables/support.js";
import { expectClose, run } from "../../support.js";

// Least squares gives y = 1.1 + 1.96·x, with a sum of squared residuals of 0.092 on 3 degrees of freedom.
const READINGS = "x,y\n0,1.1\n1,2.9\n2,5.2\n3,7.1\n4,8.8\n";
const HALF_WIDTH = 3.182446 * Math.sqrt((0.092 / 3) * (1 / 5 + (10 - 2) ** 2 / 10));

async function lineAtTen(constraint) {
  const { summary } = await run({
    variables: { a: { min: -10, max: 10 }, b: { min: -10, max: 10 } },
    derived: { y: "a + b * x", atTen: "a + b * 10" },
    constraints: [constraint],
    driver: { type: "calibrate", file: tableFile(READINGS), residual: "absolute", starts: 1 },
  });
  return summary;
}

test("an output's interval is the textbook's for a regression line", async () => {
  const { calibration, verdict } = await lineAtTen("atTen >= 19");
  const { value, low, high } = calibration.predicted.atTen;
  expectClose(value, 20.7, 1e-6);
  expectClose(value - low, HALF_WIDTH, 1e-5);
  expectClose(high - value, HALF_WIDTH, 1e-5);
  expect(verdict.grade).toBe("met");
});

test.each([
  ["atTen >= 20", "unconfirmed"],
  ["atTen >= 21", "unconfirmed"],
  ["atTen >= 22.2", "failed"],
])("%s is %s, since the interval runs from 19.3 to 22.1", async (constraint, grade) => {
  expect((await lineAtTen(constraint)).verdict.grade).toBe(grade);
});
