// Vitest turns each import into a getter, which makes numeric code several times slower, and it loads mathjs file by
// file. So a test that imports from src/ is given that module from a bundle, which is built anew for each run.

import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { FOR_NODE, withoutCanvas } from "../scripts/build.mjs";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const SOURCES = join(ROOT, "src");
const TESTS = join(ROOT, "test");

/** An import with a query, which asks for a fresh copy of a module, is left to vitest. */
const SOURCE_IMPORT = /(?<=from ")[./]+\/src\/[^"?]+\.js(?=")/g;

function importedSources() {
  const names = readdirSync(TESTS, { recursive: true }).filter((name) => name.endsWith(".ts"));
  const imports = names.flatMap((name) => {
    const file = join(TESTS, name);
    const paths = readFileSync(file, "utf8").match(SOURCE_IMPORT) ?? [];
    return paths.map((path) => resolve(dirname(file), path));
  });
  return new Set(imports);
}

/** Gives the bundled file for each source. The folder lies in the package, where the sources look for dist/. */
async function bundleSources() {
  const folder = mkdtempSync(join(ROOT, ".bundled-sources-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const sources = [...importedSources()];
  await build({
    ...FOR_NODE,
    entryPoints: sources,
    outbase: SOURCES,
    outdir: folder,
    // piscina starts its threads from a file beside its own.
    external: [...FOR_NODE.external, "piscina"],
    plugins: [withoutCanvas],
    sourcemap: true,
    sourcesContent: false,
  });
  return new Map(sources.map((source) => [source, join(folder, relative(SOURCES, source))]));
}

/** A plugin for vitest. */
export function bundledSources() {
  let bundled = null;
  return {
    name: "bundled-sources",
    enforce: "pre",
    async resolveId(path, importer) {
      if (!importer || !path.includes("/src/")) return undefined;
      bundled ??= bundleSources();
      return (await bundled).get(resolve(dirname(importer), path));
    },
  };
}
