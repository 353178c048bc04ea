import {
  atMost,
  type BenchCase,
  type Finding,
  python,
  race,
  ratioOf,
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

function timeOpenTurns(ranked: number): Timing {
  return timeOnce(python("tolerance_openturns.py", String(SAMPLES), String(ranked)));
}

async function run(): Promise<Finding[]> {
  const [ours, numpy] = race(
    [runCommand(toleranceStudy(SAMPLES)), python("tolerance_numpy.py", String(SAMPLES))],
    9,
  );
  const [whole, inBlocks] = [timeOpenTurns(SAMPLES), timeOpenTurns(100_000)];
  checkAgreement(ours, numpy, "NumPy");
  for (const peer of [whole, inBlocks]) checkAgreement(ours, peer, "OpenTURNS");
  const [ofNumpy, ofWhole, ofBlocks] = [numpy, whole, inBlocks].map((peer) => peer.megabytes.toFixed(0));
  return [
    atMost("time over NumPy's", ours.seconds / numpy.seconds, 0.4, times(ours, numpy)),
    atMost("time over OpenTURNS's", ours.seconds / whole.seconds, 0.1, times(ours, whole)),
    ratioOf("time over OpenTURNS's, where that ranks only 100,000 samples", ours, inBlocks),
    atMost(
      "peak memory, MB",
      ours.megabytes,
      300,
      `(NumPy ${ofNumpy}, OpenTURNS ${ofWhole} and ${ofBlocks})`,
    ),
  ];
}

export default {
  title: "The guide tolerance study at 2e7 samples",
  needs: ["python3-numpy", "python3-openturns"],
  run,
} satisfies BenchCase;
