import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { refuseFile } from "../../study/mistakes.js";

const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** `results/NAME`, with whatever could lead elsewhere, or is no file name on some system, replaced. */
export function defaultOutFolder(studyName: string): string {
  const plain = studyName.replace(/[^\p{L}\p{M}\p{N} ._+,()-]+/gu, "-").replace(/\.\.+/g, "-");
  const name = plain.slice(0, 80).replace(/^[-. ]+|[. ]+$/g, "") || "study";
  return join("results", WINDOWS_DEVICE.test(name) ? `study-${name}` : name);
}

/** Finds out before a long run, and not after it, that its results cannot be written. */
export function checkOutFolder(folder: string): void {
  let existing = resolve(folder);
  while (!existsSync(existing) && existing !== dirname(existing)) existing = dirname(existing);
  const refuse = (why: string): never =>
    refuseFile(
      folder,
      `the results cannot go here, because ${existing} ${why}`,
      "Choose another folder with --out.",
    );
  if (!statSync(existing).isDirectory()) refuse("is a file");
  try {
    accessSync(existing, constants.W_OK);
  } catch {
    refuse("may not be written to");
  }
}
