import { join } from "node:path";
import {
  atMost,
  type BenchCase,
  type Command,
  type Finding,
  python,
  ROOT,
  race,
  ratioOf,
  runCommand,
  SCRATCH,
  scratchFile,
  type Timing,
  timeOnce,
  times,
  tribopt,
} from "../harness.js";
import { buildRelease, inRelease } from "../release.js";

const BUSHING_SAMPLES = 1e7;
/** Fewer, so that a run at the target takes about as long as one of `bushing`. */
const CARRIAGE_SAMPLES = 1e6;
/** A run this short is nearly all start-up. */
const FEW_SAMPLES = 1000;

/** peers/bushing_numba.py has the same numbers. */
const BUSHING = `
model: bushing
parameters:
  bush: pom
  diameter: 20 mm
  bushLength: 25 mm
  wallThickness: 2 mm
  distance: 100 km
uncertain:
  radialClearance: { distribution: normal, mean: 0.05 mm, sd: 0.006 mm }
  force: { distribution: normal, mean: 200 N, sd: 20 N }
  bushWearFactor: { distribution: lognormal, mean: 1.31e-6 mm^3/(N*m), sd: 0.4e-6 mm^3/(N*m) }
outputs: [contactPressure, play]
`;

/** With ramps, bending rods and nothing in the middle, so that no phase or load drops out. */
const CARRIAGE = `
model: carriage
parameters:
  bush: pom
  diameter: 20 mm
  bushLength: 25 mm
  wallThickness: 2 mm
  distance: 100 km
  mounting: floor
  rodSupport: pinned
  rodLength: 600 mm
  rodSpacing: 150 mm
  bushSpacing: 120 mm
  stroke: 400 mm
  speed: 0.3 m/s
  acceleration: 5 m/s^2
  massX: 20 mm
  massY: 30 mm
  massZ: 60 mm
  toolX: 40 mm
  toolY: 25 mm
  toolZ: 100 mm
  driveY: -20 mm
  driveZ: 15 mm
uncertain:
  radialClearance: { distribution: normal, mean: 0.05 mm, sd: 0.006 mm }
  mass: { distribution: normal, mean: 10 kg, sd: 1 kg }
  bushWearFactor: { distribution: lognormal, mean: 1.31e-6 mm^3/(N*m), sd: 0.4e-6 mm^3/(N*m) }
outputs: [play, sag]
`;

function monteCarlo(name: string, study: string, samples: number): Command {
  const driver = `driver: { type: monte-carlo, samples: ${samples} }\n`;
  return runCommand(scratchFile(`${name}-${samples}.yaml`, `name: ${name}${study}${driver}`));
}

function numba(samples: number): Command {
  const { argv, env } = python("bushing_numba.py", String(samples));
  return { argv, env: { ...env, NUMBA_CACHE_DIR: join(SCRATCH, "numba") } };
}

/** A ratio of times means something only if both did the same job. */
function checkAgreement(ours: Timing, peer: Timing): void {
  const { statistics } = JSON.parse(ours.stdout);
  for (const name of ["contactPressure", "play"]) {
    const { mean, sd } = JSON.parse(peer.stdout)[name];
    // The two draw different samples, so their difference has twice the variance of either mean.
    const standardError = sd * Math.sqrt(2 / BUSHING_SAMPLES);
    if (!(Math.abs(statistics[name].mean - mean) < 4 * standardError))
      throw new Error(`the mean ${name} is ${statistics[name].mean}, but ${mean} with Numba`);
  }
}

function againstNumba(): Finding[] {
  // This fills Numba's cache, so that no timed run has to compile.
  timeOnce(numba(FEW_SAMPLES));
  const study = monteCarlo("bushing", BUSHING, BUSHING_SAMPLES);
  const [ours, peer, before] = race([study, numba(BUSHING_SAMPLES), inRelease(study)]);
  // Version 0.1.0 is left out: its play counts the wear as a gauge reads it under load, which is slightly less.
  checkAgreement(ours, peer);
  return [
    atMost("bushing, 1e7 samples: time over Numba's", ours.seconds / peer.seconds, 0.5, times(ours, peer)),
    ratioOf("the same for version 0.1.0", before, peer),
  ];
}

function microsecondsPerRow(long: Timing, short: Timing, samples: number): number {
  return ((long.seconds - short.seconds) / (samples - FEW_SAMPLES)) * 1e6;
}

function costOfCarriage(): Finding {
  const [longCarriage, shortCarriage, longBushing, shortBushing] = race([
    monteCarlo("carriage", CARRIAGE, CARRIAGE_SAMPLES),
    monteCarlo("carriage", CARRIAGE, FEW_SAMPLES),
    monteCarlo("bushing", BUSHING, BUSHING_SAMPLES),
    monteCarlo("bushing", BUSHING, FEW_SAMPLES),
  ]);
  const carriage = microsecondsPerRow(longCarriage, shortCarriage, CARRIAGE_SAMPLES);
  const bushing = microsecondsPerRow(longBushing, shortBushing, BUSHING_SAMPLES);
  const detail = `(${carriage.toPrecision(3)} µs / ${bushing.toPrecision(3)} µs)`;
  return atMost("a row of carriage, in rows of bushing", carriage / bushing, 15, detail);
}

function withReport(root: string, name: string): Command {
  return tribopt("run", join(root, `studies/${name}.yaml`), "--json", "--out", join(SCRATCH, name));
}

function costOfLinearGuide(): Finding {
  const [guide, slide] = race([
    withReport(ROOT, "linear-guide"),
    inRelease(withReport(buildRelease(), "slide")),
  ]);
  const what = "linear-guide over slide of version 0.1.0, each with its report";
  return atMost(what, guide.seconds / slide.seconds, 2, times(guide, slide));
}

async function run(): Promise<Finding[]> {
  return [...againstNumba(), costOfCarriage(), costOfLinearGuide()];
}

export default {
  title: "Whole machines: a bush against a Numba script, a carriage, and the study linear-guide",
  needs: ["python3-numpy", "python3-numba"],
  run,
} satisfies BenchCase;
