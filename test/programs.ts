import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { expect, test } from "vitest";

function isProgram(file) {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The first of these programs on the PATH. Without one, its tests fail under CI, and elsewhere are skipped with a word. */
export function neededProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isProgram);
  if (found) return found;
  if (process.env.CI) test(`CI has ${names[0]}`, () => expect.fail(`There is no ${names[0]} on the PATH.`));
  else process.stderr.write(`Skipping the tests that need ${names[0]}: it is not on the PATH.\n`);
  return undefined;
}

export const neededChromium = () => neededProgram("chromium", "chromium-browser", "google-chrome");

const QUIET = ["gpu", "quic", "background-networking", "component-update", "sync"];
const args = [...QUIET.map((part) => `--disable-${part}`), "--no-first-run"];

export const launchChromium = (executablePath) => chromium.launch({ executablePath, args });

/** With a profile on disk, as a user's browser has. Gives its context. */
export function launchProfile(executablePath, profile) {
  return chromium.launchPersistentContext(profile, {
    executablePath,
    args,
    viewport: { width: 1100, height: 700 },
  });
}
