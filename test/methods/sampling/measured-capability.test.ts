import { join } from "node:path";
import { test } from "vitest";
import { runStudy } from "../../../dist/index.js";
import { expectClose, scratch } from "../../support.js";

/** Their mean is 0, and their variance with n − 1 is 13. */
const PARTS = Array.from({ length: 12 }, (_, index) => index - 5.5);
const measured = (column, more) => ({ distribution: "measured", file: "parts.csv", column, ...more });
const noise = { distribution: "normal", mean: 0, sd: 3 };

test.each([
  ["a", { a: measured("a") }, 13],
  ["a", { a: measured("a", { fit: "normal" }) }, 13],
  ["2 * a + e", { a: measured("a"), e: noise }, 4 * 13 + 9],
  ["0.1 * a + e", { a: measured("a"), e: noise }, 0.13 + 9],
  ["a - b", { a: measured("a"), b: measured("a") }, 2 * 13],
  ["a - b + e", { a: measured("a", { paired: true }), b: measured("b", { paired: true }), e: noise }, 13 + 9],
])(
  "Cp and Cpk of %s take the measured parts' sd with n − 1, case %#",
  async (formula, uncertain, variance) => {
    const driver = { type: "monte-carlo", samples: 16384, sampling: "sobol" };
    const folder = scratch({
      "s.json": JSON.stringify({ uncertain, constraints: [`-30 <= ${formula} <= 18`], driver }),
      "parts.csv": `a,b\n${PARTS.map((value) => `${value},${2 * value}`).join("\n")}\n`,
    });
    const [{ cp, cpk }] = (await runStudy(join(folder, "s.json"), { workers: 1 })).summary.constraints;
    expectClose(cp, 8 / Math.sqrt(variance), 3e-3);
    expectClose(cpk, 6 / Math.sqrt(variance), 3e-3);
  },
);
