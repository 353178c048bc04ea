#!/usr/bin/env node
// Starts the bundled command from V8's code cache. Node 20 has no such cache for modules, and compiling takes 0.15 s.
import { createRequire } from "node:module";

// Importing these as ES modules would load all that they export, such as the promise and stream interfaces.
const load = createRequire(import.meta.url);
const fs: typeof import("node:fs") = load("node:fs");
const { Script }: typeof import("node:vm") = load("node:vm");

function saveCache(script: InstanceType<typeof Script>, cacheFile: string): void {
  const draft = `${cacheFile}.${process.pid}`;
  try {
    fs.writeFileSync(draft, "");
    fs.writeFileSync(draft, script.createCachedData());
    fs.renameSync(draft, cacheFile);
  } catch {
    // In a folder that cannot be written to, the command only starts more slowly.
    if (fs.existsSync(draft)) fs.rmSync(draft);
  }
}

/** Runs a bundle beside this file, and gives its exports. */
function runBundle(name: string): unknown {
  const sourceFile = load.resolve(`./${name}.cjs`);
  const cacheFile = sourceFile.replace(/\.cjs$/, ".cache");
  const cachedData = fs.existsSync(cacheFile) ? fs.readFileSync(cacheFile) : undefined;
  const script = new Script(fs.readFileSync(sourceFile, "latin1"), { filename: sourceFile, cachedData });
  if (!cachedData || script.cachedDataRejected || process.env.TRIBOPT_RENEW_CODE_CACHE) {
    process.once("exit", () => saveCache(script, cacheFile));
  }
  return script.runInThisContext()(
    load,
    import.meta.url,
    (specifier: string) => import(specifier),
    runBundle,
  );
}

runBundle("command");
