import { coverageOf, LAWS } from "../../test/methods/data/known-readings.js";
import { type BenchCase, type Finding, SCRATCH } from "../harness.js";

const SETS = 200;

const KINDS = Object.keys(LAWS).flatMap((law) =>
  ["lognormal", "additive"].flatMap((scatter) =>
    ["", "below", "above"].flatMap((censored) =>
      [8, 100].map((count) => ({ law, scatter, censored, count })),
    ),
  ),
);

async function run(): Promise<Finding[]> {
  const findings: Finding[] = [];
  const stated = KINDS.filter(({ scatter }) => scatter === "additive").map((kind) => ({
    kind,
    keys: { residual: "absolute" },
  }));
  for (const { kind, keys } of [...KINDS.map((kind) => ({ kind, keys: {} })), ...stated]) {
    const readings = `${kind.count} ${kind.scatter} readings${kind.censored && `, a fifth censored ${kind.censored}`}`;
    for (const { name, coverage, bias, alarms } of await coverageOf(kind, SETS, SCRATCH, keys)) {
      findings.push({
        what: `${name} of ${kind.law}, from ${readings}${"residual" in keys ? ", with residual: absolute" : ""}`,
        measured: `${(100 * coverage).toFixed(1)} %; bias ${bias.toFixed(2)}; false alarms ${(100 * alarms).toFixed(1)} %`,
        target: "92 to 98 %; within 0.2",
        isMet: coverage >= 0.92 && coverage <= 0.98 && Math.abs(bias) < 0.2,
      });
    }
  }
  return findings;
}

export default {
  title: "Calibration: intervals that hold the truth, and the bias in standard errors",
  run,
} satisfies BenchCase;
