import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { type Command, ROOT, SCRATCH } from "./harness.js";

/** Version 0.1.0, which gave a verdict without intervals. */
const RELEASE = "e74ebed";

/** Builds that version from the repository's history, once for all cases. Gives its folder. */
export function buildRelease(): string {
  const folder = join(SCRATCH, "release");
  if (existsSync(folder)) return folder;
  mkdirSync(folder);
  const archive = execFileSync("git", ["archive", RELEASE], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x"], { cwd: folder, input: archive });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  const build = 'await (await import("./scripts/build.mjs")).buildPackage({ types: false })';
  execFileSync(process.execPath, ["--input-type=module", "-e", build], { cwd: folder });
  return folder;
}

/** The same tribopt command, run by version 0.1.0. That refuses a folder with newer results, so it gets its own. */
export function inRelease({ argv, env }: Command): Command {
  const [node, , ...args] = argv;
  const ownArgs = args.map((arg, index) => (args[index - 1] === "--out" ? `${arg}-release` : arg));
  return { argv: [node, join(buildRelease(), "dist/cli.js"), ...ownArgs], env };
}
