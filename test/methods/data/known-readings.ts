// Seeded readings about a known law, for the tests and the benchmark of calibration.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import seedrandom from "seedrandom";
import { runStudy } from "../../../dist/index.js";

const LOADS = [1, 2, 4, 8];

const SCATTERS = {
  lognormal: (truth, score) => truth * Math.exp(0.4 * score),
  additive: (truth, score) => truth + 0.25 * score,
};

export const LAWS = {
  "k * x": { truth: { k: 1 }, at: (x) => x, variables: { k: { min: 0.1, max: 10 } } },
  "k * x^m": {
    truth: { k: 1, m: 0.7 },
    at: (x) => x ** 0.7,
    variables: { k: { min: 0.1, max: 10 }, m: { min: -1, max: 3 } },
  },
};

/** By Box and Muller. */
export function scoresFrom(seed) {
  const random = seedrandom(seed);
  return () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

function readings({ law, scatter }, count, seed) {
  const score = scoresFrom(seed);
  return Array.from({ length: count }, (_, row) => {
    const x = LOADS[row % LOADS.length];
    return [x, SCATTERS[scatter](LAWS[law].at(x), score())];
  });
}

/** The gauge's limit is the same for all sets, and hides a fifth of their readings: `below` it, or `above`. */
function cellWriter(kind) {
  if (!kind.censored) return String;
  const values = readings(kind, 20_000, "limit")
    .map(([, y]) => y)
    .sort((a, b) => a - b);
  if (kind.censored === "below") return (y) => (y < values[4000] ? `<${values[4000]}` : y);
  return (y) => (y > values[16_000] ? `>${values[16_000]}` : y);
}

/** For each constant: the share of the intervals that hold the truth, and the bias over the standard error. */
export async function coverageOf(kind, sets, folder, keys = {}) {
  const { truth, variables } = LAWS[kind.law];
  const cell = cellWriter(kind);
  const file = join(folder, "readings.csv");
  const fits = [];
  for (let set = 0; set < sets; set++) {
    const rows = readings(kind, kind.count, `${Object.values(kind)} ${set}`);
    writeFileSync(file, `x,y\n${rows.map(([x, y]) => `${x},${cell(y)}\n`).join("")}`);
    const study = { variables, derived: { y: kind.law }, driver: { type: "calibrate", file, ...keys } };
    fits.push((await runStudy(study, { workers: 1 })).summary.calibration);
  }
  return Object.entries(truth).map(([name, value]) => {
    const estimates = fits.map(({ fitted }) => fitted[name]);
    const mean = estimates.reduce((sum, each) => sum + each.value, 0) / sets;
    const error = Math.sqrt(estimates.reduce((sum, each) => sum + (each.value - mean) ** 2, 0) / (sets - 1));
    const shareOf = (list, holds) => list.filter(holds).length / sets;
    return {
      name,
      coverage: shareOf(estimates, ({ low, high }) => low !== null && low <= value && value <= high),
      bias: (mean - value) / error,
      alarms: shareOf(fits, ({ outliers, lackOfFit }) => outliers || lackOfFit),
    };
  });
}
