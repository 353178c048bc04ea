// Installs the dependencies where they are missing or stale, then builds dist/.
// Plain JavaScript, because it runs before anything is installed.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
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

if (!isInstalled()) {
  // A global install from git runs this script without devDependencies and hands its own flags down.
  const local = "--global=false --location=project --prefix=. --dry-run=false";
  execSync(`npm ci --include=dev --ignore-scripts --no-audit --no-fund ${local}`, {
    stdio: ["ignore", 2, 2],
  });
}

const { buildPackage } = await import("./build.mjs");
await buildPackage({ types: process.argv.includes("--types") });
