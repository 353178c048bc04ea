// Installs the package in an empty folder, as a user would, and tries the command, the threads, the report and the types.
//   node scripts/try-package.mjs [--global] [--git] [--node ANOTHER_VERSION]
import assert from "node:assert/strict";
import { execFileSync, execSync, spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";

const root = fileURLToPath(new URL("..", import.meta.url));
const options = { global: { type: "boolean" }, git: { type: "boolean" }, node: { type: "string" } };
const { global: isGlobal, git: isFromGit, node: otherNode } = parseArgs({ options }).values;
const folder = temporaryFolder();
const prefix = join(folder, "global");
const globalFolder = join(prefix, process.platform === "win32" ? "" : "lib");
const installed = join(isGlobal ? globalFolder : folder, "node_modules", "tribopt");

/** @returns {string} */
function temporaryFolder() {
  const made = realpathSync(mkdtempSync(join(tmpdir(), "tribopt près d ici ")));
  process.on("exit", () => rmSync(made, { recursive: true, force: true }));
  return made;
}

/** @type {(command: string, cwd?: string) => string} */
const shell = (command, cwd = folder) => execSync(command, { cwd, encoding: "utf8", stdio: "pipe" });

/** @returns {string} what to hand to `npm install` */
function packageSource() {
  if (isFromGit) return `git+${pathToFileURL(root).href}`;
  shell(`npm pack --pack-destination "${folder}"`, root);
  return `./${readdirSync(folder)[0]}`;
}

/** @returns {string} the installed command */
function install() {
  const source = packageSource();
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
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

/** Native code and V8's caches are binary files, and a package for one platform says so in its manifest. */
function checkPortable() {
  assert.match(readFileSync(join(installed, "LICENSE"), "utf8"), /^MIT License/);
  for (const entry of readdirSync(installed, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const file = join(entry.parentPath, entry.name);
    const bytes = readFileSync(file);
    assert.ok(/\.(png|xlsx)$/.test(file) || !bytes.includes(0), `${file} is binary`);
    assert.ok(!bytes.includes(root), `${file} names the folder in which it was built`);
    if (entry.name !== "package.json") continue;
    const { os, cpu, libc, gypfile, optionalDependencies, scripts } = JSON.parse(bytes);
    const tie = os ?? cpu ?? libc ?? gypfile ?? optionalDependencies ?? scripts?.install;
    assert.equal(tie, undefined, `${file} depends on the platform`);
  }
}

/** @param {string} node */
function tryOtherNode(node) {
  const version = execFileSync(node, ["--version"], { encoding: "utf8" }).trim();
  assert.notEqual(version, process.version, `${node} is the version of Node that built the package`);
  // No tribopt is installed beside these studies, so the module needs the import hooks.
  const cwd = temporaryFolder();
  cpSync(join(installed, "studies"), cwd, { recursive: true });
  const tribopt = (...args) => {
    const command = [join(installed, "dist/cli.js"), ...args];
    const { status, stdout, stderr } = spawnSync(node, command, { cwd, encoding: "utf8" });
    assert.equal(status, 0, `Under Node ${version}, "${args.join(" ")}" fails: ${stderr}`);
    assert.doesNotMatch(stderr, /\(node:\d+\)/, `Node ${version} warns: ${stderr}`);
    return stdout;
  };
  assert.equal(tribopt("--version").trim(), JSON.parse(readFileSync(join(root, "package.json"))).version);
  assert.match(tribopt("run", "guide-sizing.yaml"), /Pareto front/);
  assert.ok(existsSync(join(cwd, "results/guide-sizing/report.html")), "the report is missing");
  const { best } = JSON.parse(tribopt("run", "thrust-washer.yaml", "--json", "--no-report"));
  assert.equal(best.outerDiameter, 40);
  console.log(`It runs under Node ${version} too.`);
}

const command = install();
checkPortable();
tryCommand(command);
if (!isGlobal) tryLibrary();
if (otherNode) tryOtherNode(otherNode);
console.log("The installed package works.");
