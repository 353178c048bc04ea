import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, scratchFile } from "./harness.js";

/** The shipped tolerance study with Monte Carlo as its only step. Gives the file's path. */
export function toleranceStudy(samples: number): string {
  const shipped = readFileSync(join(ROOT, "studies/guide-tolerance.yaml"), "utf8");
  const driver = `driver: { type: monte-carlo, samples: ${samples} }\n`;
  return scratchFile(`tolerance-${samples}.yaml`, shipped.slice(0, shipped.search(/^driver:/m)) + driver);
}
