import { availableParallelism } from "node:os";
import type { Command } from "commander";
import { loadToRun } from "../../node/run-identity.js";
import type { ModelSource } from "../../problem/problem.js";
import { MOST_WORKERS, wholeArgument } from "../arguments.js";
import { listenForInterruption } from "../interruption.js";
import { printError } from "../terminal.js";

const LINGER_MS = 1000;

async function work(files: string[], flags: { queue: string; workers?: number }): Promise<void> {
  const models: ModelSource[] = [];
  for (const file of files) {
    const { problem } = await loadToRun(file);
    models.push(...problem.calls.map((call) => call.source));
  }
  const { serveQueue } = await import("../../node/queue/worker.js");
  const slots = flags.workers ?? availableParallelism();
  await serveQueue(flags.queue, { models, slots, until: listenForInterruption(), onNotice: printError });
  // BullMQ may leave a connection or a timer behind when Redis has refused it or gone away.
  setTimeout(() => process.exit(), LINGER_MS).unref();
}

export function addWorkerCommand(program: Command): void {
  program
    .command("worker")
    .description("work for the runs on a Redis queue, until Ctrl-C")
    .argument("[study...]", "the studies whose modules and programs it may run")
    .requiredOption("--queue <url>", "the Redis server, as in redis://:password@host:6379")
    .option("--workers <n>", "tasks to run at once (default: one a core)", wholeArgument(1, MOST_WORKERS))
    .action(work);
}
