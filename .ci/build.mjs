// Bundles src/ into dist/. Bundling matters: mathjs alone takes most of a second to import from its own files.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { build } from "esbuild";

/** Packages that start threads or read files of their own, and so must stay where npm put them. */
const EXTERNAL = ["piscina", "bullmq", "ioredis"];

/** @param {{ types: boolean }} options */
export async function buildPackage({ types }) {
  rmSync("dist", { recursive: true, force: true });
  await build({
    entryPoints: { cli: "src/cli/main.ts", index: "src/index.ts", thread: "src/engine/executors/thread.ts" },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: EXTERNAL,
    // Bundled CommonJS packages still call require for Node's own modules.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    logLevel: "warning",
  });
  if (types) {
    const flags = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--outDir", "dist/types"];
    execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...flags], { stdio: "inherit" });
  }
}
