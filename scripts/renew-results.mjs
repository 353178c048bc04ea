// Runs every shipped study into results/, of which git keeps the small files. Then renews the manual's charts and tables.
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { runStudy } from "../dist/index.js";

for (const file of readdirSync("studies").filter((name) => name.endsWith(".yaml"))) {
  const { summary } = await runStudy(`studies/${file}`, { out: `results/${file.replace(/\.yaml$/, "")}` });
  console.log(`${summary.study}: ${summary.status}`);
}

// A page shows a study's chart by linking to docs/pictures/STUDY/CHART.svg.
const pages = readdirSync("docs", { recursive: true }).filter((name) => name.endsWith(".md"));
for (const page of ["README.md", ...pages.map((name) => `docs/${name}`)]) {
  for (const [, study, chart] of readFileSync(page, "utf8").matchAll(
    /pictures\/([\w-]+)\/([\w-]+\.svg)\)/g,
  )) {
    cpSync(`results/${study}/charts/${chart}`, `docs/pictures/${study}/${chart}`);
  }
}

// The tables are snapshots of a test, since they are made from the TypeScript sources.
const vitest = ["node_modules/vitest/vitest.mjs", "run", "--config", "test/vitest.config.ts"];
execFileSync(process.execPath, [...vitest, "test/docs/tables.test.ts", "--update"], { stdio: "inherit" });
