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

export function launchChromium(executablePath) {
  const quiet = ["gpu", "quic", "background-networking", "component-update", "sync"];
  return chromium.launch({
    executablePath,
    args: [...quiet.map((part) => `--disable-${part}`), "--no-first-run"],
  });
}
