// Renews studies/study.schema.json, after a change to a section, a driver or a model: node scripts/schema.mjs
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const SHIPPED = "studies/study.schema.json";
const node = (args, cwd) => execFileSync(process.execPath, args, { cwd });

node(["scripts/setup.mjs"]);
const folder = mkdtempSync(join(tmpdir(), "tribopt-"));
node([resolve("dist/cli.js"), "init"], folder);
copyFileSync(join(folder, "study.schema.json"), SHIPPED);
rmSync(folder, { recursive: true });
node(["node_modules/@biomejs/biome/bin/biome", "format", "--write", SHIPPED]);
