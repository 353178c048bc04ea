import { atLeast, atMost, type BenchCase, type Finding, race, runCommand, times } from "../harness.js";
import { toleranceStudy } from "../tolerance-study.js";

async function run(): Promise<Finding[]> {
  const long = toleranceStudy(2e8);
  const commands = [
    runCommand(long, "--workers", "1"),
    runCommand(long, "--workers", "2"),
    runCommand(toleranceStudy(2e7), "--workers", "2"),
  ];
  const [one, two, short] = race(commands, 3);
  if (one.stdout !== two.stdout) throw new Error("one worker and two gave different summaries");
  return [
    atLeast(
      "2e8 samples: one thread's time over two threads'",
      one.seconds / two.seconds,
      1.8,
      times(one, two),
    ),
    atMost("time of 2e8 samples over that of 2e7", two.seconds / short.seconds, 10.5, times(two, short)),
    atMost("2e8 samples: peak memory, MB", two.megabytes, 300),
  ];
}

export default { title: "Scaling of the tolerance study", run } satisfies BenchCase;
