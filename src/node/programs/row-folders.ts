import { randomUUID } from "node:crypto";
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  type Stats,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { digestOf } from "../executors/digest.js";
import { removeIfEmpty, tryToRemove } from "../files/disk.js";
import type { RowInputs } from "./deck.js";

export interface DeckRow {
  /** Of the model call. */
  label: string;
  inputs: RowInputs;
}

export interface FolderKeeper {
  /** `hasRun` is for a folder that already holds the row's results. */
  open(row: DeckRow): { folder: string; hasRun: boolean };
  /** The row has run, and failed if there is a `fault`. */
  settle(folder: string, row: DeckRow, fault: string | undefined): void;
}

interface KeepOptions {
  /** Among the machine's temporary files, where no other user may look in. */
  isTemporary?: boolean;
  /** Whether the folders of failed rows are kept, and whom to tell of each. */
  onFailed?(folder: string): void;
  /** Whether the latest good rows are kept for a while, since one of them may prove the best. */
  keepsRecent?: boolean;
}

/** Written last into a kept folder, so that a file which is newer has been touched by someone else. */
const ROW_FILE = "tribopt-row.json";
const WORK_FOLDER = ".tribopt-working";
export const FAILED_FOLDER = "failed";
const MOST_RECENT_BYTES = 1e9;
const MOST_RECENT_ROWS = 2000;

function statsWithin(folder: string): Stats[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? statsWithin(path) : (lstatSync(path, { throwIfNoEntry: false }) ?? []);
  });
}

function isUntouched(folder: string): boolean {
  const written = existsSync(join(folder, ROW_FILE)) ? lstatSync(join(folder, ROW_FILE)).mtimeMs : undefined;
  return written !== undefined && statsWithin(folder).every(({ mtimeMs }) => mtimeMs <= written);
}

/** Frees a name. A folder in which someone has worked since gets another. */
function vacate(folder: string): void {
  if (!existsSync(folder)) return;
  if (isUntouched(folder)) {
    rmSync(folder, { recursive: true });
    return;
  }
  let serial = 1;
  while (existsSync(`${folder}-yours-${serial}`)) serial++;
  renameSync(folder, `${folder}-yours-${serial}`);
}

export function folderNameOf(label: string): string {
  return label.replace(/[^\p{L}\d_]+/gu, "-");
}

/** The same row has the same name in every run. */
function nameOf(row: DeckRow): string {
  return `${folderNameOf(row.label)}-${digestOf(row).slice(0, 10)}`;
}

/** Where the rows of input decks run, and what becomes of their folders. Nothing is made until a row runs. */
export class RowFolders implements FolderKeeper {
  /** By row name, oldest first. */
  private readonly recent = new Map<string, { folder: string; bytes: number }>();
  private recentBytes = 0;

  constructor(
    /** As the user would write it. */
    readonly root: string,
    readonly options: KeepOptions,
  ) {}

  open(): { folder: string; hasRun: boolean } {
    const folder = resolve(this.root, WORK_FOLDER, randomUUID().slice(0, 13));
    mkdirSync(folder, { recursive: true, mode: this.options.isTemporary ? 0o700 : undefined });
    return { folder, hasRun: false };
  }

  settle(folder: string, row: DeckRow, fault: string | undefined): void {
    const asFailed = join(this.root, FAILED_FOLDER, nameOf(row));
    if (fault !== undefined && this.options.onFailed) {
      this.keep(folder, asFailed, row, fault);
      this.options.onFailed(asFailed);
      return;
    }
    // It may have failed before a resume.
    if (isUntouched(asFailed)) tryToRemove(asFailed);
    if (fault === undefined && this.options.keepsRecent) this.keepRecent(folder, nameOf(row));
    else tryToRemove(folder);
  }

  keep(folder: string, target: string, row: DeckRow, fault?: string): void {
    writeFileSync(
      join(folder, ROW_FILE),
      `${JSON.stringify({ model: row.label, inputs: row.inputs, fault }, null, 2)}\n`,
    );
    mkdirSync(dirname(target), { recursive: true });
    vacate(target);
    renameSync(folder, target);
  }

  /** The folder of a good row, if it is still there. */
  recall(row: DeckRow): string | undefined {
    const folder = this.recent.get(nameOf(row))?.folder;
    return folder && existsSync(folder) ? folder : undefined;
  }

  /** Removes the folders within `part` of the root that an earlier run kept, unless someone has worked in them. */
  clear(part: string): void {
    for (const folder of this.keptIn(part).filter(isUntouched)) tryToRemove(folder);
  }

  keptIn(part: string): string[] {
    const place = join(this.root, part);
    if (!lstatSync(place, { throwIfNoEntry: false })?.isDirectory()) return [];
    const inside = readdirSync(place).map((name) => join(place, name));
    return [place, ...inside].filter((folder) => existsSync(join(folder, ROW_FILE)));
  }

  /** Leaves only what is kept. */
  close(): void {
    tryToRemove(join(this.root, WORK_FOLDER));
    removeIfEmpty(join(this.root, FAILED_FOLDER), this.root);
  }

  private keepRecent(folder: string, name: string): void {
    this.forget(name);
    const bytes = statsWithin(folder).reduce((sum, { size }) => sum + size, 0);
    this.recent.set(name, { folder, bytes });
    this.recentBytes += bytes;
    for (const oldest of this.recent.keys()) {
      if (this.recentBytes <= MOST_RECENT_BYTES && this.recent.size <= MOST_RECENT_ROWS) break;
      this.forget(oldest);
    }
  }

  private forget(name: string): void {
    const entry = this.recent.get(name);
    if (!entry) return;
    this.recent.delete(name);
    this.recentBytes -= entry.bytes;
    tryToRemove(entry.folder);
  }
}

/** For a run that has no results folder here. Without `onFailed`, nothing is left behind. */
export function temporaryFolders(onFailed?: KeepOptions["onFailed"]): RowFolders {
  return new RowFolders(join(tmpdir(), `tribopt-${randomUUID()}`), { isTemporary: true, onFailed });
}
