import { randomUUID } from "node:crypto";
import { closeSync, existsSync, openSync, readSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { Journal } from "../engine/executors/checkpoint/journal.js";
import { StudyError } from "../study/mistakes.js";
import { describeChange, type RunIdentity } from "./run-identity.js";

export const CHECKPOINT_FILE = ".tribopt-checkpoint";
const CHECKPOINT_FORMAT = 1;
const PREVIOUS = ".previous";
const LONGEST_HEADER = 1_000_000;

/** The file's first line. The journal follows it. */
const headerSchema = z.object({
  format: z.literal(CHECKPOINT_FORMAT),
  runId: z.uuid(),
  version: z.string(),
  study: z.string(),
  seed: z.number(),
  overrides: z.string(),
  files: z.array(z.tuple([z.string(), z.string()])),
});

export interface CheckpointFile {
  journal: Journal;
  /** Stays the same when the run is resumed, so that it finds what a queue's workers finished meanwhile. */
  runId: string;
}

interface Header {
  content: { format?: unknown };
  bytes: number;
}

/** Undefined where there is no file, or a crash came before its first line was whole. */
function readHeader(file: string): Header | undefined {
  if (!existsSync(file)) return undefined;
  const start = Buffer.alloc(LONGEST_HEADER);
  const descriptor = openSync(file, "r");
  readSync(descriptor, start);
  closeSync(descriptor);
  const bytes = start.indexOf("\n") + 1;
  try {
    return { content: JSON.parse(start.toString("utf8", 0, bytes)) ?? {}, bytes };
  } catch {
    return undefined;
  }
}

function reopen(folder: string, { content, bytes }: Header, identity: RunIdentity): CheckpointFile {
  const refuse = (why: string, mend: string): never => {
    throw new StudyError([{ file: folder, cause: `this run cannot be resumed: ${why}`, mend }]);
  };
  const header = headerSchema.safeParse(content).data;
  if (!header) {
    const isOtherFormat = typeof content.format === "number" && content.format !== CHECKPOINT_FORMAT;
    const why = isOtherFormat
      ? `has format ${content.format}, and this tribopt reads ${CHECKPOINT_FORMAT}`
      : "is damaged";
    return refuse(`its checkpoint ${why}`, "Leave out --resume to start afresh.");
  }
  const change = describeChange(header, identity);
  if (change) refuse(change, "Undo the change, or leave out --resume to start afresh.");
  return { journal: new Journal(join(folder, CHECKPOINT_FILE), bytes), runId: header.runId };
}

/** Continues the checkpoint in a results folder if `resume`, and else starts one. */
export function openCheckpoint(
  folder: string,
  identity: RunIdentity,
  resume: boolean,
  notify: (text: string) => void,
): CheckpointFile {
  const file = join(folder, CHECKPOINT_FILE);
  const earlier = readHeader(file);
  if (resume && earlier) return reopen(folder, earlier, identity);
  if (resume) notify(`There is no checkpoint in ${folder}, so the run starts from the beginning.`);
  if (earlier) {
    // A forgotten flag must not cost a night's work.
    renameSync(file, file + PREVIOUS);
    notify(
      `Starting afresh, though ${folder} holds an unfinished run. To continue that one instead, stop now, ` +
        `rename ${CHECKPOINT_FILE + PREVIOUS} there to ${CHECKPOINT_FILE}, and add --resume.`,
    );
  }
  const runId = randomUUID();
  const line = `${JSON.stringify({ format: CHECKPOINT_FORMAT, runId, ...identity })}\n`;
  writeFileSync(file, line);
  return { journal: new Journal(file, Buffer.byteLength(line)), runId };
}

/** `alsoPrevious` once a run has finished, and has thereby replaced whatever came before it. */
export function removeCheckpoint(folder: string, alsoPrevious: boolean): void {
  rmSync(join(folder, CHECKPOINT_FILE), { force: true });
  if (alsoPrevious) rmSync(join(folder, CHECKPOINT_FILE + PREVIOUS), { force: true });
}
