import * as z from "zod";
import type { Fingerprint } from "../files/model-files.js";
import { changedFile } from "../files/model-files.js";

/** All that a run's results depend on. */
export interface RunIdentity {
  version: string;
  study: string;
  seed: number;
  overrides: string;
  files: Fingerprint["files"];
}

/** What has changed since the `earlier` run, if anything. A later tribopt may go on with it, if it reads its format. */
export function describeChange(earlier: RunIdentity, now: RunIdentity): string | undefined {
  if (earlier.seed !== now.seed) return `the seed has changed from ${earlier.seed} to ${now.seed}`;
  if (earlier.study !== now.study) return "the study has changed";
  if (earlier.overrides !== now.overrides) return "the values given with --set have changed";
  const file = changedFile(earlier.files, now.files);
  return file && `${file} has changed`;
}

export const CHECKPOINT_FORMAT = 1;

/** A checkpoint's first line. The log follows it. */
const headerSchema = z.object({
  format: z.literal(CHECKPOINT_FORMAT),
  runId: z.uuid(),
  version: z.string(),
  study: z.string(),
  seed: z.number(),
  overrides: z.string(),
  files: z.array(z.tuple([z.string(), z.string()])),
});

export interface Header {
  /** Undefined if the line is damaged, or of another format. */
  run?: RunIdentity & { runId: string };
  format?: number;
}

export function headerLine(runId: string, identity: RunIdentity): string {
  return `${JSON.stringify({ format: CHECKPOINT_FORMAT, runId, ...identity })}\n`;
}

export function parseHeader(line: string): Header {
  try {
    const content = JSON.parse(line);
    const format = typeof content.format === "number" ? content.format : undefined;
    return { run: headerSchema.safeParse(content).data, format };
  } catch {
    return {};
  }
}
