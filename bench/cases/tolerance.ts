import {
  atMost,
  type BenchCase,
  type Finding,
  python,
  race,
  runCommand,
  type Timing,
  timeOnce,
  times,
} from "../harness.js";
import { toleranceStudy } from "../tolerance-study.js";

const SAMPLES = 2e7;

/** A ratio of times means something only if both did the same job. */
function checkAgreement(ours: Timing, peer: Timing, name: string): void {
  const summary = JSON.parse(ours.stdout);
  const theirs = JSON.parse(peer.stdout);
  const { mean, quantiles } = summary.statistics.frictionPath;
  const ratios = [
    mean / theirs.mean,
    quantiles["0.001"] / theirs.quantiles[0],
    summary.yield.value / theirs.yield,
  ];
  if (!ratios.every((ratio) => Math.abs(ratio - 1) < 2e-3))
    throw new Error(`${name} disagrees: ${peer.stdout}`);
}

async function run(): Promise<Finding[]> {
  const [ours, numpy] = race([
    runCommand(toleranceStudy(SAMPLES)),
    python("tolerance_numpy.py", String(SAMPLES)),
  ]);
  const openTurns = timeOnce(python("tolerance_openturns.py", String(SAMPLES)));
  checkAgreement(ours, numpy, "NumPy");
  checkAgreement(ours, openTurns, "OpenTURNS");
  const peers = `(NumPy ${numpy.megabytes.toFixed(0)}, OpenTURNS ${openTurns.megabytes.toFixed(0)})`;
  return [
    atMost("time over NumPy's", ours.seconds / numpy.seconds, 0.35, times(ours, numpy)),
    atMost("time over OpenTURNS's", ours.seconds / openTurns.seconds, 0.1, times(ours, openTurns)),
    atMost("peak memory, MB", ours.megabytes, 300, peers),
  ];
}

export default {
  title: "The guide tolerance study at 2e7 samples",
  needs: ["python3-numpy", "python3-openturns"],
  run,
} satisfies BenchCase;
