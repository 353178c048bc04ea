import { statSync } from "node:fs";
import { join } from "node:path";
import { atMost, type BenchCase, type Finding, race, SCRATCH, scratchFile, tribopt } from "../harness.js";

const SAMPLES = 10_000_000;

const STUDIES: Record<string, string> = {
  // Four outputs make the most charts that one step can have.
  tolerance: `
model: guide
parameters: { diameter: 40 mm }
uncertain:
  radialClearance: { distribution: normal, mean: 0.07 mm, sd: 0.008 mm }
  force: { distribution: normal, mean: 1000 N, sd: 50 N }
  friction: { distribution: normal, mean: 0.09, sd: 0.005 }
constraints: [frictionPath >= 600 km]
outputs: [contactPressure, halfAngle, baseWear]`,
  // The 10,000 kept designs go into the workbook too.
  search: `
model: guide
parameters: { force: 2000 N }
variables:
  diameter: { min: 25 mm, max: 80 mm }
  radialClearance: { min: 0.03 mm, max: 0.15 mm }
  bushLength: { min: 40 mm, max: 120 mm }
objectives: [{ maximize: frictionPath }, { minimize: diameter }]
constraints: [bushLength <= 2 * diameter]`,
};

function measure(name: string, text: string): Finding[] {
  const study = scratchFile(`${name}.yaml`, `${text}\ndriver: { type: monte-carlo, samples: ${SAMPLES} }\n`);
  const out = join(SCRATCH, name);
  const [bare, drawn] = race([
    tribopt("run", study, "--out", `${out}-bare`, "--no-report"),
    tribopt("run", study, "--out", out),
  ]);
  const both = `(${drawn.seconds.toFixed(2)} s − ${bare.seconds.toFixed(2)} s)`;
  return [
    atMost(`${name}: size of report.html, MB`, statSync(join(out, "report.html")).size / 1e6, 3),
    atMost(`${name}: time that the report adds, s`, drawn.seconds - bare.seconds, 1.5, both),
  ];
}

export default {
  title: "The report after ten million samples",
  run: async () => Object.entries(STUDIES).flatMap(([name, text]) => measure(name, text)),
} satisfies BenchCase;
