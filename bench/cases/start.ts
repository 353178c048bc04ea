import { join } from "node:path";
import { atMost, type BenchCase, type Finding, ROOT, race, runCommand, tribopt } from "../harness.js";

async function run(): Promise<Finding[]> {
  const commands = [
    { argv: [process.execPath, "-e", "0"] },
    tribopt("eval", "guide", "force=1kN", "diameter=40mm", "radialClearance=50um"),
    runCommand(join(ROOT, "studies/guide-sizing.yaml")),
  ];
  const [bare, calculation, study] = race(commands, 11);
  const detail = `(Node alone: ${bare.seconds.toFixed(2)} s)`;
  return [
    atMost("tribopt eval: seconds beyond a bare Node start", calculation.seconds - bare.seconds, 0.5, detail),
    atMost("guide-sizing without a report: the same", study.seconds - bare.seconds, 0.5),
  ];
}

export default { title: "Start-up", run } satisfies BenchCase;
