import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { CrashFinder } from "../../engine/crashes.js";
import { refuseFile } from "../../study/mistakes.js";
import { readStart } from "../files/record-file.js";
import type { RunIdentity } from "./identity.js";
import { CHECKPOINT_FORMAT, describeChange, type Header, headerLine, parseHeader } from "./identity.js";
import { CheckpointLog } from "./log.js";
import { mergeLogs } from "./merge.js";

export const CHECKPOINT_FILE = ".tribopt-checkpoint";
/** The checkpoints that later runs have set aside. The higher the number, the later; no number counts as 1. */
const SET_ASIDE = /^\.tribopt-checkpoint\.previous(?:-(\d+))?$/;
const LONGEST_HEADER = 1_000_000;

export interface CheckpointFile {
  log: CheckpointLog;
  /** Stays the same when the run is resumed, so that it finds what a queue's workers finished meanwhile. */
  runId: string;
}

export interface OpenOptions {
  resume: boolean;
  crashes: CrashFinder;
  notify(text: string): void;
}

interface Stored extends Header {
  file: string;
  headerBytes: number;
  hasRecords: boolean;
}

/** Undefined where there is no file, or a crash came before its first line was whole. */
function readStored(file: string): Stored | undefined {
  if (!existsSync(file)) return undefined;
  const start = readStart(file, LONGEST_HEADER);
  const headerBytes = start.indexOf("\n") + 1;
  if (headerBytes === 0) return undefined;
  const header = parseHeader(start.toString("utf8", 0, headerBytes));
  return { ...header, file, headerBytes, hasRecords: statSync(file).size > headerBytes };
}

function numberOf(name: string): number {
  return Number(SET_ASIDE.exec(name)?.[1] ?? 1);
}

/** The latest first. */
function namesSetAside(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => SET_ASIDE.test(name));
  return names.sort((a, b) => numberOf(b) - numberOf(a));
}

/** The checkpoints of this very study, seed and files; the latest first. */
function checkpointsOf(folder: string, identity: RunIdentity): Stored[] {
  return [CHECKPOINT_FILE, ...namesSetAside(folder)]
    .flatMap((name) => readStored(join(folder, name)) ?? [])
    .filter(({ run }) => run && describeChange(run, identity) === undefined);
}

/** Makes room for another checkpoint. Gives the new path, unless there was no work to keep. */
function setAside(folder: string): string | undefined {
  const current = readStored(join(folder, CHECKPOINT_FILE));
  if (!current?.hasRecords) return undefined;
  const [latest] = namesSetAside(folder);
  const aside = `${current.file}.previous${latest ? `-${numberOf(latest) + 1}` : ""}`;
  renameSync(current.file, aside);
  return aside;
}

/** Moves the work of `older` into `latest`, unless they disagree. */
function absorb(latest: Stored, older: Stored, crashes: CrashFinder): boolean {
  const [target, source] = [latest, older].map(
    ({ file, headerBytes }) => new CheckpointLog(file, headerBytes),
  );
  try {
    if (!mergeLogs(target, source, crashes)) return false;
  } finally {
    target.close();
    source.close();
  }
  rmSync(older.file);
  return true;
}

function resumeFrom(folder: string, [latest, ...older]: Stored[], options: OpenOptions): CheckpointFile {
  for (const each of older) {
    options.notify(
      absorb(latest, each, options.crashes)
        ? "The finished rows of an earlier start of this study are used too."
        : `${each.file} is not used: the model has since given other answers to the same rows.`,
    );
  }
  const file = join(folder, CHECKPOINT_FILE);
  if (latest.file !== file) {
    setAside(folder);
    renameSync(latest.file, file);
  }
  return { log: new CheckpointLog(file, latest.headerBytes), runId: latest.run?.runId as string };
}

function startAfresh(
  folder: string,
  identity: RunIdentity,
  { notify, crashes }: OpenOptions,
): CheckpointFile {
  const aside = setAside(folder);
  const [latest, ...older] = checkpointsOf(folder, identity).filter(({ hasRecords }) => hasRecords);
  if (latest) {
    // However often a study is started, its earlier work takes one file.
    const unfinished = [latest, ...older.filter((each) => !absorb(latest, each, crashes))];
    notify(
      `Starting afresh, though ${folder} holds unfinished work on this study. To use it, stop and add --resume. ` +
        `If the model has changed since, delete ${unfinished.map(({ file }) => file).join(" and ")}.`,
    );
  } else if (aside) {
    notify(`The unfinished work on another study or setting is kept in ${aside}, for --resume of that one.`);
  }
  const runId = randomUUID();
  const file = join(folder, CHECKPOINT_FILE);
  const line = headerLine(runId, identity);
  writeFileSync(file, line);
  return { log: new CheckpointLog(file, Buffer.byteLength(line)), runId };
}

/**
 * With `resume`, continues from all the work on this study that a results folder holds; without, starts a new
 * checkpoint. Either way no other is lost, since a forgotten flag must not cost a night's work.
 */
export function openCheckpoint(folder: string, identity: RunIdentity, options: OpenOptions): CheckpointFile {
  const current = readStored(join(folder, CHECKPOINT_FILE));
  if (current?.format !== undefined && current.format > CHECKPOINT_FORMAT) {
    const cause = `a newer tribopt left an unfinished run here: its checkpoint has format ${current.format}, and this one reads ${CHECKPOINT_FORMAT}`;
    refuseFile(folder, cause, "Update tribopt, or choose another folder with --out.");
  }
  if (!options.resume) return startAfresh(folder, identity, options);
  const matching = checkpointsOf(folder, identity);
  if (matching.length > 0) return resumeFrom(folder, matching, options);
  if (current) {
    const why = current.run ? describeChange(current.run, identity) : "its checkpoint is damaged";
    const mend = `${current.run ? "Undo the change, or leave" : "Leave"} out --resume to start afresh.`;
    refuseFile(folder, `this run cannot be resumed: ${why}`, mend);
  }
  options.notify(`There is no checkpoint in ${folder} for this study, so the run starts from the beginning.`);
  return startAfresh(folder, identity, options);
}

/** Removes this run's checkpoint alone. */
export function removeCheckpoint(folder: string): void {
  rmSync(join(folder, CHECKPOINT_FILE), { force: true });
}

/** Once a study is finished, its earlier starts have no more use. Those of other studies stay. */
export function removeCheckpointsOf(folder: string, identity: RunIdentity): void {
  for (const { file } of checkpointsOf(folder, identity)) rmSync(file, { force: true });
}
