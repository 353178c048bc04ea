import { randomUUID } from "node:crypto";
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { digestOf } from "../executors/digest.js";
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

interface Keeping {
  /** Among the machine's temporary files, where no other user may look in. */
  isTemporary?: boolean;
  /** Whether the folders of failed rows are kept, and whom to tell of each. */
  onFailed?(folder: string): void;
  /** Whether the latest good rows are put by, since one of them may prove the best. */
  putsBy?: boolean;
}

/** Written last into a kept folder, so that a file which is newer has been touched by someone else. */
const ROW_FILE = "tribopt-row.json";
const WORK_FOLDER = ".tribopt-working";
export const FAILED_FOLDER = "failed";
const MOST_BYTES_PUT_BY = 1e9;
const MOST_ROWS_PUT_BY = 2000;

function statsWithin(folder: string): Stats[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? statsWithin(path) : (lstatSync(path, { throwIfNoEntry: false }) ?? []);
  });
}

function remove(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch {
    // A virus scanner or a solver's child may still hold a file. The next run tries again.
  }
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

export function plainName(label: string): string {
  return label.replace(/[^\p{L}\d_]+/gu, "-");
}

/** The same row has the same name in every run. */
function nameOf(row: DeckRow): string {
  return `${plainName(row.label)}-${digestOf(row).slice(0, 10)}`;
}

/** Where the rows of input decks run, and what becomes of their folders. Nothing is made until a row runs. */
export class RowFolders implements FolderKeeper {
  /** By row name, oldest first. */
  private readonly putBy = new Map<string, { folder: string; bytes: number }>();
  private bytesPutBy = 0;

  constructor(
    /** As the user would write it. */
    readonly root: string,
    private readonly keeping: Keeping = {},
  ) {}

  get isTemporary(): boolean {
    return this.keeping.isTemporary ?? false;
  }

  open(): { folder: string; hasRun: boolean } {
    const folder = resolve(this.root, WORK_FOLDER, randomUUID().slice(0, 13));
    mkdirSync(folder, { recursive: true, mode: this.keeping.isTemporary ? 0o700 : undefined });
    return { folder, hasRun: false };
  }

  settle(folder: string, row: DeckRow, fault: string | undefined): void {
    const asFailed = join(this.root, FAILED_FOLDER, nameOf(row));
    if (fault !== undefined && this.keeping.onFailed) {
      this.keep(folder, asFailed, row, fault);
      this.keeping.onFailed(asFailed);
      return;
    }
    // It may have failed before a resume.
    if (isUntouched(asFailed)) remove(asFailed);
    if (fault === undefined && this.keeping.putsBy) this.putAside(folder, nameOf(row));
    else remove(folder);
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
    const folder = this.putBy.get(nameOf(row))?.folder;
    return folder && existsSync(folder) ? folder : undefined;
  }

  /** Removes the folders within `part` of the root that an earlier run kept, unless someone has worked in them. */
  clear(part: string): void {
    for (const folder of this.keptIn(part).filter(isUntouched)) remove(folder);
  }

  keptIn(part: string): string[] {
    const place = join(this.root, part);
    if (!lstatSync(place, { throwIfNoEntry: false })?.isDirectory()) return [];
    const inside = readdirSync(place).map((name) => join(place, name));
    return [place, ...inside].filter((folder) => existsSync(join(folder, ROW_FILE)));
  }

  /** Leaves only what is kept. */
  close(): void {
    remove(join(this.root, WORK_FOLDER));
    for (const folder of [join(this.root, FAILED_FOLDER), this.root]) {
      if (existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
    }
  }

  private putAside(folder: string, name: string): void {
    this.forget(name);
    const bytes = statsWithin(folder).reduce((sum, { size }) => sum + size, 0);
    this.putBy.set(name, { folder, bytes });
    this.bytesPutBy += bytes;
    for (const oldest of this.putBy.keys()) {
      if (this.bytesPutBy <= MOST_BYTES_PUT_BY && this.putBy.size <= MOST_ROWS_PUT_BY) break;
      this.forget(oldest);
    }
  }

  private forget(name: string): void {
    const entry = this.putBy.get(name);
    if (!entry) return;
    this.putBy.delete(name);
    this.bytesPutBy -= entry.bytes;
    remove(entry.folder);
  }
}

/** For a run that has no results folder here. Without `onFailed`, nothing is left behind. */
export function temporaryFolders(onFailed?: Keeping["onFailed"]): RowFolders {
  return new RowFolders(join(tmpdir(), `tribopt-${randomUUID()}`), { isTemporary: true, onFailed });
}
