import { refuseNewerResults, removeLeftovers, type Written } from "../results/folder.js";
import { openCheckpoint, removeCheckpoint } from "./checkpoint-file.js";
import { type ExecuteOptions, execute, type Watchers } from "./execute.js";
import { lockFolder } from "./folder-lock.js";
import { checkOutFolder } from "./out-folder.js";
import { identityOf, type StudyToRun } from "./run-identity.js";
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
    const file = openCheckpoint(out, identityOf(study), resume, onNotice);
    const record = await execute(study, options, file).catch((error: unknown) => {
      if (file.journal.isEmpty && !resume) removeCheckpoint(out, false);
      throw error;
    });
    const run = finish(record);
    const written = await saveRun(run, out, options);
    // A failed run's rows are not worth replaying: once the cause is mended, they would come out differently.
    if (record.status !== "interrupted") removeCheckpoint(out, record.status !== "failed");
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
    return finish(await execute(study, options));
  }
  checkOutFolder(out);
  return runInFolder(study, out, options).catch((error: NodeJS.ErrnoException) => {
    const cause = NO_ROOM[error?.code ?? ""];
    if (cause === undefined) throw error;
    throw new Error(`${out} cannot be written to: ${cause}. Make room, and continue with --resume.`, {
      cause: error,
    });
  });
}
