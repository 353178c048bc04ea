// `npm run bench` runs every case; `npm run bench -- tolerance grid` those whose file names contain these words.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import type { BenchCase, Finding } from "./harness.js";

function installMissing(packages: string[]): void {
  const missing = packages.filter((name) => spawnSync("dpkg", ["-s", name]).status !== 0);
  if (missing.length === 0) return;
  const apt = (...args: string[]): boolean =>
    spawnSync("apt-get", ["-qq", "-y", ...args], { stdio: ["ignore", 2, 2] }).status === 0;
  if (process.getuid?.() === 0 && apt("update") && apt("install", ...missing)) return;
  throw new Error(`it needs Debian's packages: apt-get install ${missing.join(" ")}`);
}

function tableRow({ what, measured, target, isMet }: Finding): string {
  const verdict = isMet === undefined ? "" : isMet ? "met" : "MISSED";
  return `| ${what} | ${measured} | ${target ?? ""} | ${verdict} |`;
}

const words = process.argv.slice(2);
const files = readdirSync(new URL("cases", import.meta.url)).filter(
  (file) => file.endsWith(".ts") && (words.length === 0 || words.some((word) => file.includes(word))),
);
console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}`);
for (const file of files.sort()) {
  const { title, needs = [], run }: BenchCase = (await import(`./cases/${file}`)).default;
  console.log(`\n## ${title}\n`);
  try {
    installMissing(["time", ...needs]);
    const rows = (await run()).map(tableRow);
    console.log(["| what | measured | target | |", "|---|---|---|---|", ...rows].join("\n"));
  } catch (error) {
    console.log(`Not measured: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
