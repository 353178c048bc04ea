import { realpathSync } from "node:fs";
import module from "node:module";
import { pathToFileURL } from "node:url";
import { digestOfFile, digestOfText, withImports } from "../files/model-files.js";
import { packageFile } from "../files/package-files.js";
import { resolveInPlace, VERSION_QUERY } from "./import-hooks.js";

/** By file, its digest when this thread last imported it. */
const imported = new Map<string, string>();
let isHooked = false;

/** Hooks slow every import of the process, so they are registered only where they are needed. */
function hookImports(): void {
  if (isHooked) return;
  isHooked = true;
  // Node has `registerHooks` from version 22.15, and deprecates `register` from 26.
  const { registerHooks } = module as { registerHooks?(hooks: { resolve: typeof resolveInPlace }): void };
  if (registerHooks) registerHooks({ resolve: resolveInPlace });
  else module.register(pathToFileURL(packageFile("dist/import-hooks.js")));
}

function hasLibraryBeside(path: string): boolean {
  // Only require looks in NODE_PATH, so a find there says nothing of import.
  if (process.env.NODE_PATH) return false;
  try {
    return Boolean(module.createRequire(path).resolve("tribopt"));
  } catch {
    return false;
  }
}

/** Tells the versions of a module and its files apart. After an edit, it has Node load all those files again. */
function currentVersion(path: string): string {
  const digests = new Map(withImports([path]).map((file) => [realpathSync(file), digestOfFile(file)]));
  const isEdited = [...digests].some(([file, digest]) => (imported.get(file) ?? digest) !== digest);
  if (isEdited) {
    hookImports();
    const { cache } = module.createRequire(path);
    // Another model may hold an edited file through one that is unchanged.
    for (const file of imported.keys()) delete cache[file];
  }
  for (const [file, digest] of digests) imported.set(file, digest);
  return digestOfText(JSON.stringify([...digests]));
}

/** The default export of a user's module, as its files stand. */
export async function importModule(path: string): Promise<unknown> {
  if (!hasLibraryBeside(path)) hookImports();
  const loaded = await import(pathToFileURL(path).href + VERSION_QUERY + currentVersion(path));
  // A CommonJS file that was compiled from an ES module has its default export one level down.
  return loaded.default?.default ?? loaded.default;
}
