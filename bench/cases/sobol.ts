import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Summary } from "../../dist/index.js";
import {
  atMost,
  type BenchCase,
  type Finding,
  python,
  ROOT,
  race,
  runCommand,
  scratchFile,
  times,
} from "../harness.js";

const BASE_SIZE = 2 ** 18;
const SALIB_TOTALS: Record<string, number> = { friction: 0.487, bore: 0.22, rod: 0.22, force: 0.099 };

function sobolStudy(): string {
  const shipped = readFileSync(join(ROOT, "studies/guide-tolerance.yaml"), "utf8");
  const driver = `driver: { type: sobol, samples: ${BASE_SIZE} }\n`;
  return scratchFile("sobol.yaml", shipped.slice(0, shipped.search(/^driver:/m)) + driver);
}

function largestGap({ sensitivity = [] }: Summary, totals: Record<string, number>): number {
  const ours = sensitivity.filter((row) => row.measure === "total");
  return Math.max(...ours.map((row) => Math.abs(Number(row.value) - totals[row.input])));
}

async function run(): Promise<Finding[]> {
  const peer = python("sobol_openturns.py", String(BASE_SIZE));
  // The script imports its neighbour, which would leave a cache folder behind.
  peer.env = { ...peer.env, PYTHONDONTWRITEBYTECODE: "1" };
  const [ours, openTurns] = race([runCommand(sobolStudy()), peer]);
  const summary = JSON.parse(ours.stdout);
  const gapToPeer = largestGap(summary, JSON.parse(openTurns.stdout).total);
  return [
    atMost("time over OpenTURNS's", ours.seconds / openTurns.seconds, 0.5, times(ours, openTurns)),
    atMost("peak memory, MB", ours.megabytes, 300, `(OpenTURNS ${openTurns.megabytes.toFixed(0)})`),
    atMost("largest gap to OpenTURNS's total indices", gapToPeer, 0.01),
    atMost("largest gap to SALib's total indices", largestGap(summary, SALIB_TOTALS), 0.01),
  ];
}

export default {
  title: "Sobol indices of the guide tolerance study at base size 2^18, with intervals",
  needs: ["python3-openturns"],
  run,
} satisfies BenchCase;
