import { availableParallelism } from "node:os";
import { isAbsolute, relative, resolve } from "node:path";
import { type Executor, wrapExecutor } from "../engine/executor.js";
import { hasOwnModels } from "../problem/queries.js";
import type { Host, RunControls } from "../run/host.js";
import type { LoadedStudy } from "../run/load-study.js";
import { Checkpoint } from "./checkpoint/checkpoint.js";
import type { CheckpointFile } from "./checkpoint/checkpoint-file.js";
import { localExecutor } from "./executors/local.js";
import { readUserFile } from "./files/read-file.js";
import type { RowFolders } from "./programs/row-folders.js";

export interface ExecutorOptions {
  /** How many cores to use, or programs to run at once; by default as many as there are cores. */
  workers?: number;
  /** The URL of a Redis server. The workers connected to it then do the work. */
  queue?: string;
  /** Is told what a person who waits for the run should know, such as that no worker has come yet. */
  onNotice?(text: string): void;
}

export interface NodeOptions extends ExecutorOptions {
  checkpoint?: CheckpointFile;
  folders?: RowFolders;
  /** A slow model has finished a row, of which one evaluation may take many. */
  onModelRun?(): void;
}

/** The path of a file that a study names, as short as it can be written from here. */
function shortestPath(folder: string, typed: string): string {
  const whole = resolve(folder, typed);
  const fromHere = relative("", whole);
  return isAbsolute(typed) || fromHere === "" || fromHere.length > whole.length ? whole : fromHere;
}

async function startWorkers({ problem, objects }: LoadedStudy, options: NodeOptions): Promise<Executor> {
  const { workers = availableParallelism(), queue, onNotice, checkpoint, folders } = options;
  if (queue === undefined) return localExecutor(problem, workers, objects, folders);
  if (objects.size > 0)
    throw new TypeError(
      "A model object cannot go on a queue. Put it in a module, and name that in the study.",
    );
  const { queueExecutor } = await import("./queue/coordinator.js");
  return queueExecutor(problem, queue, { runId: checkpoint?.runId, onNotice });
}

/** From the inside out: the workers; for a user's model, its rows' checkpoint and the split; the tasks' checkpoint. */
async function startExecutor(
  study: LoadedStudy,
  controls: RunControls,
  options: NodeOptions,
): Promise<Executor> {
  const { problem } = study;
  const { halt, abandon, watchModels } = controls;
  const checkpoint =
    options.checkpoint &&
    new Checkpoint(options.checkpoint.log, problem, { interruption: halt, onFailure: abandon });
  const workers = await startWorkers(study, options).catch((error: unknown) => {
    checkpoint?.close();
    throw error;
  });
  let executor = workers;
  if (hasOwnModels(problem)) {
    const { SplitExecutor } = await import("./executors/split.js");
    const watched = watchModels(workers);
    executor = new SplitExecutor(problem, checkpoint?.aroundCalls(watched) ?? watched, {
      onModelRun: options.onModelRun,
      onHopeless: abandon,
      hasWorked: () => checkpoint?.hasReplayedTask ?? false,
    });
  }
  return wrapExecutor(checkpoint?.aroundTasks(executor) ?? executor, {
    expect: (rows, isLimit) => workers.expect?.(rows, isLimit),
    close() {
      checkpoint?.close();
      return executor.close();
    },
  });
}

export const NODE_HOST: Host<NodeOptions> = {
  filesIn: (folder) => ({
    async read(name, mostBytes) {
      const file = shortestPath(folder, name);
      return { file, bytes: await readUserFile(file, mostBytes) };
    },
    loadModule: async (name) => (await import("./modules/load-module.js")).loadModule(name, resolve(folder)),
    loadProgram: async (spec) =>
      (await import("./programs/load-program.js")).loadProgram(spec, resolve(folder)),
  }),
  startExecutor,
};
