import { join } from "node:path";
import {
  atLeast,
  atMost,
  type BenchCase,
  type Command,
  type Finding,
  ROOT,
  race,
  ratioOf,
  runCommand,
  SCRATCH,
  times,
} from "../harness.js";
import { toleranceStudy } from "../tolerance-study.js";

function onThreads(samples: number, threads: number, ...flags: string[]): Command {
  return runCommand(toleranceStudy(samples), "--workers", String(threads), ...flags);
}

/** Two processes share nothing but the machine, so this shows what its second core is worth. */
function inTwoProcesses(samples: number): Command {
  const halves = ["first", "second"].map((half) => onThreads(samples / 2, 1, "--out", join(SCRATCH, half)));
  const commands = halves.map(({ argv }) => JSON.stringify(argv));
  return { argv: [process.execPath, join(ROOT, "bench/at-once.mjs"), ...commands] };
}

async function run(): Promise<Finding[]> {
  const [one, two, short] = race([onThreads(2e8, 1), onThreads(2e8, 2), onThreads(2e7, 2)], 3);
  const [longOnOne, longOnTwo, apart] = race([onThreads(1e9, 1), onThreads(1e9, 2), inTwoProcesses(1e9)], 5);
  if (one.stdout !== two.stdout || longOnOne.stdout !== longOnTwo.stdout)
    throw new Error("one worker and two gave different summaries");
  const gain = "one thread's time over two threads'";
  return [
    atLeast(`1e9 samples: ${gain}`, longOnOne.seconds / longOnTwo.seconds, 1.8, times(longOnOne, longOnTwo)),
    ratioOf("1e9 samples: one thread's time over that of two processes with half each", longOnOne, apart),
    ratioOf(`2e8 samples: ${gain}`, one, two),
    atMost("time of 2e8 samples over that of 2e7", two.seconds / short.seconds, 10.5, times(two, short)),
    atMost("2e8 samples: peak memory, MB", two.megabytes, 300),
    atMost("1e9 samples: peak memory, MB", longOnTwo.megabytes, 300),
  ];
}

export default { title: "Scaling of the tolerance study", run } satisfies BenchCase;
