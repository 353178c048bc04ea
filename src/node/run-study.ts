import { crashFinder } from "../engine/crashes.js";
import { type FinishedRun, finish } from "../results/finished-run.js";
import { type ExecuteOptions, type Execution, execute, type StepWatcher } from "../run/execute.js";
import { openCheckpoint, removeCheckpoint, removeCheckpointsOf } from "./checkpoint/checkpoint-file.js";
import { lockFolder } from "./files/folder-lock.js";
import { checkOutFolder } from "./files/out-folder.js";
import { FileInUse } from "./files/replace-files.js";
import { refuseNewerResults, removeLeftovers, type Written } from "./files/results-folder.js";
import { type SaveOptions, saveRun } from "./files/save-run.js";
import { type ExecutorOptions, NODE_HOST, type NodeOptions } from "./host.js";
import { foldersOfRun, settleFolders } from "./programs/kept-folders.js";
import type { RowFolders } from "./programs/row-folders.js";
import { identityOf, inputFilesOf, type StudyToRun } from "./run-identity.js";

export interface RunOptions extends ExecuteOptions, ExecutorOptions, SaveOptions {
  /** The folder for the result files and the checkpoint. Without it nothing is written. */
  out?: string;
  /** Continues the unfinished run in `out`, if there is one. */
  resume?: boolean;
}

/** What only the command listens to. */
type Watchers = StepWatcher & Pick<NodeOptions, "onModelRun">;

type SavedRun = FinishedRun & { written?: Written };

const NO_ROOM: Record<string, string | undefined> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "a file would exceed the size limit",
};

/** A first step that failed with no crash has only invalid rows, which would come out differently once that is mended. */
function isWorthResuming({ record, hasCrashes }: Execution): boolean {
  if (hasCrashes || record.status === "interrupted") return true;
  return record.status === "failed" && record.steps.length > 1;
}

async function runInFolder(
  study: StudyToRun,
  out: string,
  options: RunOptions & Watchers,
): Promise<SavedRun> {
  const unlock = await lockFolder(out);
  let folders: RowFolders | undefined;
  try {
    refuseNewerResults(out);
    removeLeftovers(out);
    const { resume = false, onNotice = () => {} } = options;
    const identity = identityOf(study);
    const inputs = inputFilesOf(study);
    const crashes = crashFinder(study.problem);
    const file = openCheckpoint(out, identity, { resume, crashes, notify: onNotice });
    folders = foldersOfRun(study, out, resume);
    const execution = await execute(study, NODE_HOST, { ...options, checkpoint: file, folders }).catch(
      (error: unknown) => {
        if (file.log.isEmpty && !resume) removeCheckpoint(out);
        throw error;
      },
    );
    const run = finish(execution.record);
    const written = await saveRun(run, out, options, inputs);
    const isWorthKeeping = isWorthResuming(execution);
    if (run.record.status === "failed") {
      if (!isWorthKeeping || file.log.isEmpty) removeCheckpoint(out);
    } else if (!isWorthKeeping) removeCheckpointsOf(out, identity);
    if (folders)
      written.warnings.push(...(await settleFolders(folders, run.record, study.objects, options.signal)));
    return { ...run, written };
  } finally {
    folders?.close();
    unlock();
  }
}

export async function runLoaded(study: StudyToRun, options: RunOptions & Watchers): Promise<SavedRun> {
  const { out, workers = 1 } = options;
  if (!Number.isInteger(workers) || workers < 1)
    throw new RangeError("workers must be a whole number, at least 1");
  if (out === undefined) {
    if (options.resume) throw new TypeError("resume needs out, the folder of the run to continue");
    return finish((await execute(study, NODE_HOST, options)).record);
  }
  checkOutFolder(out);
  return runInFolder(study, out, options).catch((error: NodeJS.ErrnoException) => {
    if (error instanceof FileInUse) {
      const mend = "Then give the same command with --resume; the earlier results are unchanged.";
      throw new Error(`${error.message} ${mend}`, { cause: error });
    }
    const cause = NO_ROOM[error?.code ?? ""];
    if (cause === undefined) throw error;
    throw new Error(`${out} cannot be written to: ${cause}. Make room, and continue with --resume.`, {
      cause: error,
    });
  });
}
