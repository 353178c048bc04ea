// Installs the dependencies where they are missing or stale, then builds dist/.
// Plain JavaScript, because it runs before anything is installed.
import { execSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** @type {(path: string) => Record<string, any>} */
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** @returns {boolean} whether every direct dependency is there, at the version in the lock file */
function isInstalled() {
  const { dependencies, devDependencies } = readJson("package.json");
  const locked = readJson("package-lock.json").packages;
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    const manifest = `${folder}/package.json`;
    return existsSync(manifest) && readJson(manifest).version === locked[folder]?.version;
  });
}

/**
 * `npm install -g git+…` prepares its temporary clone with a second npm, which inherits the -g and so links that
 * clone into the global folder. The package would be unpacked through the link, and be deleted with the clone.
 */
function undoLinkToClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: gitSource } = process.env;
  if (!prefix || !gitSource) return;
  const installed = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "tribopt");
  const isLink = existsSync(installed) && lstatSync(installed).isSymbolicLink();
  if (!isLink || realpathSync(installed) !== realpathSync(".")) return;
  rmSync(installed);
  mkdirSync(installed);
}

undoLinkToClone();
if (!isInstalled()) {
  // A global install from git runs this script without devDependencies and hands its own flags down.
  const local = "--global=false --location=project --prefix=. --dry-run=false";
  execSync(`npm ci --include=dev --ignore-scripts --no-audit --no-fund --prefer-offline ${local}`, {
    stdio: ["ignore", 2, 2],
  });
}

const { buildPackage } = await import("./build.mjs");
await buildPackage({ types: process.argv.includes("--types") });
