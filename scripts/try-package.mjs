// Installs the package in an empty folder, as a user would, and tries the command, the threads, the report and the types.
//   node scripts/try-package.mjs [--global] [--git]
import assert from "node:assert/strict";
import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const isGlobal = process.argv.includes("--global");
const folder = mkdtempSync(join(tmpdir(), "tribopt près d ici "));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

/** @type {(command: string, cwd?: string) => string} */
const shell = (command, cwd = folder) => execSync(command, { cwd, encoding: "utf8", stdio: "pipe" });

/** @returns {string} what to hand to `npm install` */
function packageSource() {
  if (process.argv.includes("--git")) return `git+${pathToFileURL(root).href}`;
  shell(`npm pack --pack-destination "${folder}"`, root);
  return `./${readdirSync(folder)[0]}`;
}

/** @returns {string} the installed command */
function install() {
  const source = packageSource();
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  const prefix = join(folder, "global");
  shell(
    `npm install --no-audit --no-fund --prefer-offline ${isGlobal ? `--global --prefix "${prefix}"` : ""} "${source}"`,
  );
  if (!isGlobal) return join(folder, "node_modules", ".bin", "tribopt");
  return join(prefix, process.platform === "win32" ? "" : "bin", "tribopt");
}

/** @param {string} command */
function tryCommand(command) {
  shell(`"${command}" init guide-sizing`);
  assert.match(shell(`"${command}" run guide-sizing.yaml`), /Pareto front/);
  assert.ok(existsSync(join(folder, "results/guide-sizing/report.html")), "the report is missing");

  // Enough samples for the threads to start; a warning would say if they could not.
  const uncertain = { x: { distribution: "uniform", min: 0, max: 1 } };
  const study = { uncertain, derived: { y: "x^2" }, driver: { type: "monte-carlo", samples: 2e7 } };
  writeFileSync(join(folder, "long.json"), JSON.stringify(study));
  assert.doesNotMatch(shell(`"${command}" run long.json --workers 2 --no-report 2>&1`), /did not start/);
  const { statistics } = JSON.parse(readFileSync(join(folder, "results/long/summary.json"), "utf8"));
  assert.ok(Math.abs(statistics.y.mean - 1 / 3) < 1e-3);
}

function tryLibrary() {
  const program = `
    import { loadStudy, runStudy, type Summary } from "tribopt";
    const summary: Summary = (await runStudy(await loadStudy("guide-sizing.yaml"))).summary;
    // @ts-expect-error The types are there, and not just any.
    summary.status satisfies number;
    console.log(summary.status);`;
  writeFileSync(join(folder, "use.ts"), program);
  const compiler = join(root, "node_modules/typescript/bin/tsc");
  const flags = ["--strict", "--module", "nodenext", "--target", "es2022"];
  execFileSync(process.execPath, [compiler, ...flags, "use.ts"], { cwd: folder, stdio: "inherit" });
  assert.equal(shell("node use.js").trim(), "complete");
  assert.ok(
    existsSync(join(folder, "node_modules/tribopt/dist/THIRD-PARTY-NOTICES.txt")),
    "the notices are missing",
  );
}

tryCommand(install());
if (!isGlobal) tryLibrary();
console.log("The installed package works.");
