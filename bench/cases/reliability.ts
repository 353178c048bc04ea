import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runStudy } from "../../src/index.js";
import { normalCdf } from "../../src/numeric/probability/normal.js";
import {
  atLeast,
  atMost,
  type BenchCase,
  type Finding,
  median,
  ROOT,
  race,
  runCommand,
  scratchFile,
  timeOnce,
  times,
} from "../harness.js";
import { toleranceStudy } from "../tolerance-study.js";

const SEEDS = Array.from({ length: Number(process.env.BENCH_SEEDS ?? 20) }, (_, index) => index + 1);
const EVALUATIONS = 20_000;

/** A part fails where `g` is below 0. */
interface KnownProblem {
  name: string;
  probability: number;
  g: string;
  uncertain: object;
}

async function scoreOf({
  g,
  uncertain,
  probability,
}: KnownProblem): Promise<{ error: number; held: number }> {
  const driver = { type: "reliability", maxEvaluations: EVALUATIONS, precision: 0 };
  let [squares, held] = [0, 0];
  for (const seed of SEEDS) {
    const study = { uncertain, derived: { margin: g }, constraints: ["margin >= 0"], driver };
    const { summary } = await runStudy(study, { seed, workers: 1 });
    const { value, low, high } = summary.reliability?.failure ?? {};
    squares += (Number(value) / probability - 1) ** 2;
    held += Number(Number(low) <= probability && probability <= Number(high));
  }
  return { error: 100 * Math.sqrt(squares / SEEDS.length), held };
}

async function accuracy(): Promise<Finding[]> {
  const problems: KnownProblem[] = JSON.parse(
    readFileSync(join(ROOT, "test/reference/reliability.json"), "utf8"),
  );
  const scores = [];
  for (const problem of problems) scores.push({ name: problem.name, ...(await scoreOf(problem)) });
  const errors = scores.map(({ error }) => error);
  const held = scores.reduce((sum, score) => sum + score.held, 0) / (scores.length * SEEDS.length);
  const each = scores.map(({ name, error }) => `${name} ${error.toFixed(1)}`).join(", ");
  return [
    atMost("median relative RMS error, %", median(errors), 2),
    atMost("greatest relative RMS error, %", Math.max(...errors), 12, `(${each})`),
    atLeast("intervals that hold the truth, %", 100 * held, 90),
  ];
}

/** By Lagrange's method, each tolerance is as the cube root of its cost. */
const LEAST_COST = 202.34;

function allocation(): Finding[] {
  const shipped = readFileSync(join(ROOT, "studies/tolerance-allocation.yaml"), "utf8");
  const study = `${shipped.slice(0, shipped.search(/^driver:/m))}driver: nelder-mead\n`;
  const { seconds, stdout } = timeOnce(runCommand(scratchFile("allocation.yaml", study)));
  const { best, evaluations, verdict } = JSON.parse(stdout);
  const tolerances = ["spacer", "collar", "gear", "housing"].map((part) => best[`${part}Tolerance`]);
  const ppm = 2e6 * normalCdf(-0.2 / (Math.hypot(...tolerances) / 3));
  return [
    atMost("allocation: cost above the least, %", 100 * (best.cost / LEAST_COST - 1), 1),
    atMost("allocation: true rate, ppm", ppm, 11, `(verdict: ${verdict.grade})`),
    atMost("allocation: seconds", seconds, 30, `(${evaluations} evaluations)`),
  ];
}

/** The life that about one guide in ten million falls short of. */
const RARE_LIFE = "343 km";

function rareGuide(): Finding[] {
  const sampled = toleranceStudy(1e6);
  const text = readFileSync(sampled, "utf8")
    .replace(/^driver:.*/m, "driver: reliability")
    .replace("600 km", RARE_LIFE);
  const [ours, sampling] = race([runCommand(scratchFile("rare-guide.yaml", text)), runCommand(sampled)]);
  const { reliability, evaluations } = JSON.parse(ours.stdout);
  const found = `(${reliability.failure.value.toPrecision(3)} from ${evaluations} evaluations)`;
  return [
    atMost(
      "guide: seconds beyond a million samples",
      ours.seconds - sampling.seconds,
      1,
      times(ours, sampling),
    ),
    atMost("guide: peak memory, MB", ours.megabytes, 300, found),
  ];
}

export default {
  title: "Rare failures: 13 known problems at 20,000 evaluations, an allocation at 10 ppm, and guide at 1e-7",
  run: async () => [...(await accuracy()), ...allocation(), ...rareGuide()],
} satisfies BenchCase;
