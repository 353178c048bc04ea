import { copyFileSync, existsSync, linkSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";

/** What Windows answers for a file that a program such as Excel holds open. */
const IN_USE = ["EPERM", "EBUSY", "EACCES"];

export class FileInUse extends Error {
  constructor(
    readonly file: string,
    cause: unknown,
  ) {
    super(`${file} cannot be replaced: it is open in another program, or protected. Close it.`, { cause });
  }
}

/** Does something to `file`, and names it if another program stands in the way. */
export function unlessInUse<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw IN_USE.includes((error as NodeJS.ErrnoException).code ?? "") ? new FileInUse(file, error) : error;
  }
}

export interface Replacement {
  file: string;
  /** The file that takes its place. Without one, it is removed. */
  by?: string;
}

function keepCopy(file: string, copy: string): void {
  try {
    linkSync(file, copy);
  } catch {
    // Some file systems have no hard links.
    copyFileSync(file, copy);
  }
}

/** Makes all the replacements, in order, or none. `spare` is a folder on the same disk, for the way back. */
export function replaceFiles(replacements: Replacement[], spare: string): void {
  const undoings: (() => void)[] = [];
  try {
    for (const [index, { file, by }] of replacements.entries()) {
      const copy = existsSync(file) ? join(spare, `earlier-${index}`) : undefined;
      mkdirSync(dirname(file), { recursive: true });
      unlessInUse(file, () => {
        if (copy) keepCopy(file, copy);
        if (by) renameSync(by, file);
        else rmSync(file, { force: true });
      });
      undoings.push(() => (copy ? renameSync(copy, file) : rmSync(file, { force: true })));
    }
  } catch (error) {
    for (const undo of undoings.reverse()) undo();
    throw error;
  }
}
