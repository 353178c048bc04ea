import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { quoted, Refusal } from "../../study/mistakes.js";
import { checkModel } from "../../study/own-models/declaration.js";
import type { LoadedModel } from "../../study/study-files.js";
import { importModule } from "./import-module.js";

/** The line of a module at which loading failed. A syntax error has no stack, so Node is asked to parse the file. */
function lineOfFailure(error: Error, path: string): string | undefined {
  const trace =
    error instanceof SyntaxError
      ? spawnSync(process.execPath, ["--check", path], { encoding: "utf8" }).stderr
      : error.stack;
  const place = trace?.split("\n").find((line) => line.includes(basename(path)) && /:\d+\)?$/.test(line));
  return place && /:(\d+)(?::\d+)?\)?$/.exec(place)?.[1];
}

export async function loadModule(typed: string, folder: string): Promise<LoadedModel> {
  const path = resolve(folder, typed);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new Refusal(
      `there is no module ${quoted(typed)}`,
      `Its path starts at the study's folder, ${folder}.`,
    );
  const model = await importModule(path).catch((thrown: unknown) => {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    const line = lineOfFailure(error, path);
    const mend = /\.[cm]?ts$/.test(path) ? "Compile it to JavaScript, and name the .mjs file." : undefined;
    throw new Refusal(`${typed}${line ? `:${line}` : ""} cannot be loaded: ${error.message}`, mend);
  });
  return { declaration: checkModel(model, typed), source: { kind: "module", path } };
}
