import { changedFile, type ModelPrint } from "../files/model-files.js";

/** All that a run's results depend on. */
export interface RunIdentity {
  version: string;
  study: string;
  seed: number;
  overrides: string;
  files: ModelPrint["files"];
}

/** What has changed since the `earlier` run, if anything. A later tribopt may go on with it, if it reads its format. */
export function describeChange(earlier: RunIdentity, now: RunIdentity): string | undefined {
  if (earlier.seed !== now.seed) return `the seed has changed from ${earlier.seed} to ${now.seed}`;
  if (earlier.study !== now.study) return "the study has changed";
  if (earlier.overrides !== now.overrides) return "the values given with --set have changed";
  const file = changedFile(earlier.files, now.files);
  return file && `${file} has changed`;
}
