import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync } from "node:fs";

/** Undefined where there is no file, or it cannot be reached. */
export function sizeOfFile(file: string): number | undefined {
  try {
    const stats = statSync(file);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined where there is no file, or it holds no JSON. */
export function readJson(file: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(readFileSync(file, "utf8")) ?? undefined;
  } catch {
    return undefined;
  }
}

export function tryToRemove(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch {
    // A virus scanner or another program may still hold a file in it. The next run tries again.
  }
}

export function removeIfEmpty(...folders: string[]): void {
  for (const folder of folders) {
    if (existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
  }
}
