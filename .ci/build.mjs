// Bundles src/ into dist/. Bundling matters: mathjs alone takes most of a second to import from its own files.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { noticesOf } from "./notices.mjs";

/** Packages that start threads or read files of their own, and so must stay where npm put them. */
const EXTERNAL = ["piscina", "bullmq", "ioredis"];

/** Vega would wait for the native package `canvas` to fail to load. Charts are SVG, and need none. */
const withoutCanvas = {
  name: "without-canvas",
  setup(builder) {
    builder.onResolve({ filter: /^vega-canvas$/ }, () => ({ path: "canvas", namespace: "none" }));
    builder.onLoad({ filter: /^/, namespace: "none" }, () => ({
      contents: "export const canvas = () => null, domCanvas = canvas, image = canvas;",
    }));
  },
};

function bundleForNode() {
  return build({
    entryPoints: {
      cli: "src/cli/launch.ts",
      index: "src/index.ts",
      launcher: "src/engine/programs/launcher.ts",
    },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: EXTERNAL,
    plugins: [withoutCanvas],
    // Bundled CommonJS packages still call require for Node's own modules.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    metafile: true,
    logLevel: "warning",
  });
}

/** One CommonJS file starts fastest. Node also aborts if a thread is ended while piscina `require`s an ES module. */
function bundleThread() {
  return build({
    entryPoints: ["src/engine/executors/thread.ts"],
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

/** Code from V8's cache cannot import by itself, so a user's module comes through the launcher. */
const importThroughLauncher = {
  name: "import-through-launcher",
  setup(builder) {
    builder.onLoad({ filter: /import-module\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/\bimport\((?!")/g, "launcherImport("),
      loader: "ts",
    }));
  },
};

/** These are two fifths of the command, and only a report needs them. */
const CHART_PACKAGES = ["vega", "vega-lite"];

const chartsThroughLauncher = {
  name: "charts-through-launcher",
  setup(builder) {
    builder.onResolve({ filter: /^vega/ }, ({ path }) => ({ path, namespace: "charts" }));
    builder.onLoad({ filter: /^/, namespace: "charts" }, ({ path }) => ({
      contents: `module.exports = launcherRun("charts").default[${CHART_PACKAGES.indexOf(path)}];`,
    }));
  },
};

/** Writes dist/NAME.cjs as one function, which src/cli/launch.ts compiles with a cache. */
async function bundleForLauncher(name, options) {
  const outfile = `dist/${name}.cjs`;
  const parameters = "require, launcherUrl, launcherImport, launcherRun";
  const result = await build({
    ...options,
    outfile,
    bundle: true,
    minifyWhitespace: true,
    minifySyntax: true,
    format: "cjs",
    platform: "node",
    target: "node20",
    supported: { "dynamic-import": false },
    external: EXTERNAL,
    define: { "import.meta.url": "launcherUrl" },
    banner: { js: `(function (${parameters}) { "use strict"; const module = {};` },
    footer: { js: "return module.exports; })" },
    // THIRD-PARTY-NOTICES.txt has them.
    legalComments: "none",
    metafile: true,
    logLevel: "warning",
  });
  // ASCII loads without decoding. esbuild escapes all but regular expressions and tagged templates.
  const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(outfile, readFileSync(outfile, "utf8").replace(/[\u0080-\uffff]/g, escaped));
  return result;
}

function bundleCommand() {
  const plugins = [chartsThroughLauncher, importThroughLauncher];
  return bundleForLauncher("command", { entryPoints: ["src/cli/main.ts"], plugins });
}

function bundleCharts() {
  const lines = CHART_PACKAGES.map((name, index) => `import * as package${index} from "${name}";`);
  const packages = CHART_PACKAGES.map((_, index) => `package${index}`);
  const contents = `${lines.join("")} export default [${packages}];`;
  return bundleForLauncher("charts", { stdin: { contents, resolveDir: "." }, plugins: [withoutCanvas] });
}

/** Each run adds the functions that it has compiled to the cache. */
function warmCodeCache() {
  const out = mkdtempSync(join(tmpdir(), "tribopt-"));
  const env = { ...process.env, TRIBOPT_RENEW_CODE_CACHE: "1" };
  for (const study of ["guide-sizing", "guide-tolerance"]) {
    const flags = ["--no-report", "--workers", "1", "--out", out];
    const args = ["dist/cli.js", "run", `studies/${study}.yaml`, ...flags];
    // A study that does not run is for the tests to report.
    spawnSync(process.execPath, args, { env });
  }
  rmSync(out, { recursive: true });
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
  const bundlers = [bundleForPage, bundleForNode, bundleThread, bundleCommand, bundleCharts];
  const bundles = await Promise.all(bundlers.map((bundle) => bundle()));
  const [ofPage, ...ofOthers] = bundles.map(({ metafile }) => metafile);
  const heading = "The files in this folder hold code and data of others, under the licences below.\n\n";
  writeFileSync("dist/THIRD-PARTY-NOTICES.txt", heading + noticesOf([ofPage, ...ofOthers]));
  writeFileSync("dist/page-notices.txt", noticesOf([ofPage]));
  warmCodeCache();
  if (types) {
    const flags = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--outDir", "dist/types"];
    execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...flags], { stdio: "inherit" });
  }
}
