import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { runStudy } from "../../src/index.js";
import { hypervolumeOf, lastPopulation } from "../../test/methods/search/measures.js";
import { MULTIPLE } from "../../test/methods/search/problems.js";
import {
  atMost,
  type BenchCase,
  type Command,
  type Finding,
  median,
  python,
  ROOT,
  race,
  ratioOf,
  runCommand,
  SCRATCH,
  scratchFile,
  times,
} from "../harness.js";

const SEEDS = Array.from({ length: Number(process.env.BENCH_SEEDS ?? 11) }, (_, index) => index + 1);
/** The median of pymoo's NSGA-II on ZDT1. */
const ZDT1_TARGET = 0.8677;
/** The hypervolumes of the exact fronts, where they have a closed form. */
const LIMITS: Record<string, number> = {
  zdt2: 0.21 + 1 / 3,
  zdt4: 0.21 + 2 / 3,
  ring: 1.21 - Math.PI / 4,
  dtlz1: 0.55 ** 3 - 0.5 ** 3 / 6,
  dtlz2: 1.331 - Math.PI / 6,
};

async function wholeFront(study: object, seed: number): Promise<number[][]> {
  const { tables } = await runStudy({ ...study, keep: 1, driver: { type: "nsga2" } }, { seed, workers: 1 });
  const columns = tables.find(({ name }) => name === "pareto")?.columns ?? [];
  const costs = columns.filter(({ name }) => /^f\d$/.test(name)).map(({ cells }) => cells as number[]);
  return costs[0].map((_, row) => costs.map((column) => column[row]));
}

async function medianVolume(
  reference: number[],
  pointsFor: (seed: number) => Promise<number[][]>,
): Promise<number> {
  const volumes: number[] = [];
  for (const seed of SEEDS) volumes.push(hypervolumeOf(await pointsFor(seed), reference));
  return median(volumes);
}

function againstTarget(what: string, volume: number): Finding {
  return { what, measured: volume.toFixed(4), target: `≥ ${ZDT1_TARGET}`, isMet: volume >= ZDT1_TARGET };
}

function buildPagmo(): (seed: number) => Command {
  const program = join(SCRATCH, "zdt1_pagmo");
  const source = join(ROOT, "bench/peers/zdt1_pagmo.cpp");
  execFileSync("g++", ["-O2", "-std=c++17", source, "-o", program, "-lpagmo", "-lboost_serialization"]);
  return (seed) => ({ argv: [program, String(seed)] });
}

async function run(): Promise<Finding[]> {
  const { zdt1, ...others } = MULTIPLE;
  const pagmo = buildPagmo();
  const deap = (seed: number): Command => python("zdt1_deap.py", String(seed));
  const file = scratchFile("zdt1.json", JSON.stringify({ ...zdt1.study, driver: { type: "nsga2" } }));
  const laps = SEEDS.map((seed) =>
    race([runCommand(file, "--seed", String(seed)), deap(seed), pagmo(seed)], 1),
  );
  const [ours, ofDeap, ofPagmo] = laps[0].map((first, index) => ({
    ...first,
    seconds: median(laps.map((lap) => lap[index].seconds)),
  }));
  const peerVolume = (index: number): string =>
    median(laps.map((lap) => hypervolumeOf(JSON.parse(lap[index].stdout), zdt1.reference))).toFixed(4);

  const findings: Finding[] = [
    againstTarget(
      "ZDT1 hypervolume, whole front",
      await medianVolume(zdt1.reference, (seed) => wholeFront(zdt1.study, seed)),
    ),
    againstTarget(
      "ZDT1 hypervolume, last population",
      await medianVolume(zdt1.reference, (seed) => lastPopulation(zdt1.study, seed)),
    ),
    { what: "the same of DEAP, and of pagmo", measured: `${peerVolume(1)}, ${peerVolume(2)}` },
    atMost("ZDT1 time against DEAP", ours.seconds / ofDeap.seconds, 0.333, times(ours, ofDeap)),
    ratioOf("ZDT1 time against pagmo", ours, ofPagmo),
  ];
  for (const [name, { study, reference }] of Object.entries(others)) {
    const volume = await medianVolume(reference, (seed) => wholeFront(study, seed));
    const share =
      name in LIMITS ? ` (${((100 * volume) / LIMITS[name]).toFixed(1)} % of the exact front's)` : "";
    findings.push({
      what: `${name} hypervolume from (${reference.join(", ")})`,
      measured: volume.toPrecision(5) + share,
    });
  }
  return findings;
}

export default {
  title: `nsga2 with default settings, medians over ${SEEDS.length} seeds`,
  needs: ["python3-deap", "libpagmo-dev", "g++"],
  run,
} satisfies BenchCase;
