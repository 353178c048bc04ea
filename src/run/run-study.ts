import { crashFinder } from "../engine/executors/crashes.js";
import { refuseNewerResults, removeLeftovers, type Written } from "../results/folder.js";
import { FileInUse } from "../results/replace-files.js";
import { openCheckpoint, removeCheckpoint, removeCheckpointsOf } from "./checkpoint-file.js";
import { type ExecuteOptions, type Execution, execute, type Watchers } from "./execute.js";
import { lockFolder } from "./folder-lock.js";
import { checkOutFolder } from "./out-folder.js";
import { identityOf, inputFilesOf, type StudyToRun } from "./run-identity.js";
import { type FinishedRun, finish, type SaveOptions, saveRun } from "./save-run.js";

export interface RunOptions extends ExecuteOptions, SaveOptions {
  /** The folder for the result files and the checkpoint. Without it nothing is written. */
  out?: string;
  /** Continues the unfinished run in `out`, if there is one. */
  resume?: boolean;
}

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
  try {
    refuseNewerResults(out);
    removeLeftovers(out);
    const { resume = false, onNotice = () => {} } = options;
    const identity = identityOf(study);
    const inputs = inputFilesOf(study);
    const crashes = crashFinder(study.problem);
    const file = openCheckpoint(out, identity, { resume, crashes, notify: onNotice });
    const execution = await execute(study, options, file).catch((error: unknown) => {
      if (file.journal.isEmpty && !resume) removeCheckpoint(out);
      throw error;
    });
    const run = finish(execution.record);
    const written = await saveRun(run, out, options, inputs);
    const isWorthKeeping = isWorthResuming(execution);
    if (run.record.status === "failed") {
      if (!isWorthKeeping || file.journal.isEmpty) removeCheckpoint(out);
    } else if (!isWorthKeeping) removeCheckpointsOf(out, identity);
    return { ...run, written };
  } finally {
    unlock();
  }
}

export async function runLoaded(study: StudyToRun, options: RunOptions & Watchers): Promise<SavedRun> {
  const { out, workers = 1 } = options;
  if (!Number.isInteger(workers) || workers < 1)
    throw new RangeError("workers must be a whole number, at least 1");
  if (out === undefined) {
    if (options.resume) throw new TypeError("resume needs out, the folder of the run to continue");
    return finish((await execute(study, options)).record);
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
