// Bundles src/ into dist/. Bundling matters: mathjs alone takes most of a second to import from its own files.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { bundleApp, writeApp } from "./build-app.mjs";
import { noticesOf } from "./notices.mjs";

/** What bundled packages can do without: native code, which would tie dist/ to a platform, and other queues' clients. */
const LEFT_OUT = [
  "@napi-rs/nice",
  "msgpackr-extract",
  "pg",
  "redis",
  "@valkey/valkey-glide",
  "supports-color",
];

/** piscina starts its threads from a file beside its own, so it is bundled into a folder apart. */
const piscinaApart = {
  name: "piscina-apart",
  setup(builder) {
    builder.onResolve({ filter: /^piscina$/ }, ({ path }) => ({ path, namespace: "apart" }));
    builder.onResolve({ filter: /^/, namespace: "apart" }, ({ path }) => ({ path, external: true }));
    // It is imported on demand, and so from dist/chunks/.
    builder.onLoad({ filter: /^/, namespace: "apart" }, () => ({
      contents: 'export const { Piscina } = require("../piscina/main.js");',
    }));
  },
};

/** Vega would wait for the native package `canvas` to fail to load. Charts are SVG, and need none. */
export const withoutCanvas = {
  name: "without-canvas",
  setup(builder) {
    builder.onResolve({ filter: /^vega-canvas$/ }, () => ({ path: "canvas", namespace: "none" }));
    builder.onLoad({ filter: /^/, namespace: "none" }, () => ({
      contents: "export const canvas = () => null, domCanvas = canvas, image = canvas;",
    }));
  },
};

/** What the sources import on demand, such as Vega, becomes a chunk that loads on demand. */
export const FOR_NODE = {
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: LEFT_OUT,
  // Bundled CommonJS packages still call require for Node's own modules.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  // THIRD-PARTY-NOTICES.txt has them.
  legalComments: "none",
  logLevel: "warning",
};

function bundleForNode() {
  return build({
    ...FOR_NODE,
    entryPoints: {
      cli: "src/cli/bin.ts",
      index: "src/index.ts",
      "import-hooks": "src/node/modules/import-hooks.ts",
      launcher: "src/node/programs/launcher.ts",
      "report-thread": "src/node/files/report-thread.ts",
    },
    outdir: "dist",
    minifyWhitespace: true,
    minifySyntax: true,
    plugins: [withoutCanvas, piscinaApart],
    metafile: true,
  });
}

/** One CommonJS file starts fastest. Node also aborts if a thread is ended while piscina `require`s an ES module. */
function bundleThread() {
  return build({
    entryPoints: ["src/node/executors/thread.ts"],
    outfile: "dist/thread.cjs",
    bundle: true,
    minifyWhitespace: true,
    format: "cjs",
    platform: "node",
    target: "node20",
    define: { "import.meta.url": "threadUrl" },
    banner: { js: '"use strict"; const threadUrl = require("node:url").pathToFileURL(__filename).href;' },
    legalComments: "none",
    metafile: true,
    logLevel: "warning",
  });
}

async function bundlePiscina() {
  const result = await build({
    entryPoints: ["node_modules/piscina/dist/main.js", "node_modules/piscina/dist/worker.js"],
    outdir: "dist/piscina",
    bundle: true,
    format: "cjs",
    platform: "node",
    target: "node20",
    external: LEFT_OUT,
    metafile: true,
    logLevel: "warning",
  });
  writeFileSync("dist/piscina/package.json", '{ "type": "commonjs" }\n');
  return result;
}

/** tribopt/core, for any host. Bundling it for a browser fails if anything in it needs Node. */
function bundleCore() {
  return build({
    entryPoints: { core: "src/core.ts" },
    // Not every host decodes code pages as a browser does: Node 20 reads Windows-1252 as Latin-1.
    alias: { "@exodus/bytes/encoding-browser.js": "@exodus/bytes/encoding.js" },
    outdir: "dist",
    bundle: true,
    minifyWhitespace: true,
    minifySyntax: true,
    format: "esm",
    platform: "browser",
    target: "es2023",
    legalComments: "none",
    metafile: true,
    logLevel: "warning",
  });
}

/** The script that every report.html carries. */
function bundleForPage() {
  return build({
    entryPoints: { page: "src/report/browser/main.ts" },
    outdir: "dist",
    bundle: true,
    minify: true,
    format: "iife",
    platform: "browser",
    target: "es2022",
    // The page shows the notices as text.
    legalComments: "none",
    metafile: true,
    logLevel: "warning",
  });
}

/** @param {{ types: boolean }} options */
export async function buildPackage({ types }) {
  rmSync("dist", { recursive: true, force: true });
  const bundlers = [
    bundleForPage,
    () => bundleApp([withoutCanvas]),
    bundleForNode,
    bundleCore,
    bundleThread,
    bundlePiscina,
  ];
  const bundles = await Promise.all(bundlers.map((bundle) => bundle()));
  const [ofPage, ...ofOthers] = bundles.map(({ metafile }) => metafile);
  const heading = "The files in this folder hold code and data of others, under the licences below.\n\n";
  writeFileSync("dist/THIRD-PARTY-NOTICES.txt", heading + noticesOf([ofPage, ...ofOthers]));
  writeFileSync("dist/page-notices.txt", noticesOf([ofPage]));
  writeApp(bundles[1], ofPage);
  if (types) {
    const flags = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--outDir", "dist/types"];
    execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...flags], { stdio: "inherit" });
  }
}
