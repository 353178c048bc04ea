import { createRequire, register } from "node:module";
import { pathToFileURL } from "node:url";
import { packageFile } from "../package-files.js";
import { digestOfFile } from "./model-files.js";

/** A resolution hook: where no tribopt is installed beside a module, its import gets the one that is running. */
const HOOKS = `
let library;
export function initialize(url) { library = url; }
export async function resolve(specifier, context, next) {
  try {
    return await next(specifier, context);
  } catch (error) {
    if (specifier !== "tribopt") throw error;
    return { url: library, shortCircuit: true };
  }
}`;

let isHooked = false;

/** Hooks run on a thread of their own, so they are registered only where they are needed. */
function provideLibrary(modulePath: string): void {
  if (isHooked) return;
  try {
    // Only require looks in NODE_PATH, so a find there says nothing of import.
    if (!process.env.NODE_PATH && createRequire(modulePath).resolve("tribopt")) return;
  } catch {
    // It is not installed there.
  }
  const library = pathToFileURL(packageFile("dist/index.js")).href;
  register(`data:text/javascript,${encodeURIComponent(HOOKS)}`, { data: library });
  isHooked = true;
}

/** The default export of a user's module. */
export async function importModule(path: string): Promise<unknown> {
  provideLibrary(path);
  // Node keeps a module for ever under its URL, and a process may outlive an edit.
  const loaded = await import(
    `${pathToFileURL(path).href}?content=${encodeURIComponent(digestOfFile(path))}`
  );
  // A CommonJS file that was compiled from an ES module has its default export one level down.
  return loaded.default?.default ?? loaded.default;
}
