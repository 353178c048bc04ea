import { spawnSync } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { loadStudy, runStudy } from "../../dist/index.js";
import { neededProgram } from "../programs.js";
import { ROOT, scratch, tribopt } from "../support.js";
import { blocksOf, PAGES, proseOf, textOf } from "./pages.js";

/** The page's blocks in this language, each with its page and its number there. */
function examplesOn(page, language) {
  const blocks = blocksOf(page).filter((block) => block.language === language);
  return blocks.map((block, index) => ({ ...block, page, number: index + 1 }));
}

function filesOn(page) {
  return Object.fromEntries(blocksOf(page).flatMap(({ file, text }) => (file ? [[file, text]] : [])));
}

// Every YAML block is a whole study. It runs beside the shipped studies' files, and those that its page shows.
for (const { page, number, text } of PAGES.flatMap((page) => examplesOn(page, "yaml"))) {
  const program = parse(text).model?.command?.[0];
  test.skipIf(program && !neededProgram(program))(`${page}: study ${number} runs`, async () => {
    const folder = scratch(filesOn(page));
    for (const shipped of ["studies", "studies/calculix"])
      cpSync(join(ROOT, shipped), folder, { recursive: true });
    writeFileSync(join(folder, "example.yaml"), text);
    const { summary } = await runStudy(join(folder, "example.yaml"), { workers: 1 });
    expect(summary.status, summary.warnings.join("\n")).toBe("complete");
    expect(summary.invalid.reduce((sum, { count }) => sum + count, 0)).toBeLessThan(summary.evaluations);
  });
}

test("no part of a study stands outside a YAML block, where it would not be run", () => {
  const keys = Object.keys(JSON.parse(textOf("studies/study.schema.json")).properties).slice(1);
  const section = new RegExp(`^ *(${keys.join("|")}):`, "m");
  const hidesStudy = (page) => {
    const others = blocksOf(page).filter(({ language }) => !["yaml", "js"].includes(language));
    const indented = proseOf(page).match(/^ {4}.*/gm) ?? [];
    return [...others.map(({ text }) => text), ...indented].some((text) => section.test(text));
  };
  expect(PAGES.filter(hidesStudy)).toEqual([]);
});

const WALKS = PAGES.filter((page) => page === "README.md" || page.startsWith(join("docs", "guide")));

test.each(WALKS)("%s: the commands work in the order given", async (page) => {
  const folder = scratch();
  const lines = examplesOn(page, "sh").flatMap(({ text }) => text.split("\n"));
  const commands = lines.filter((line) => line.startsWith("tribopt "));
  expect(commands.length).toBeGreaterThan(0);
  for (const command of commands) {
    const words = command.replace(/ +#.*/, "").split(" ").slice(1);
    // Other tests run each shipped study as it is and draw its report, so here it need only load.
    if (words[0] === "run" && words.length === 2) {
      await loadStudy(join(folder, words[1]));
      continue;
    }
    const quietly = { run: ["--no-report", "--workers", "1"], app: ["--no-open"] }[words[0]] ?? [];
    const { status, stderr } = tribopt([...words, ...quietly], folder);
    expect(status, `${command}\n${stderr}`).toBe(0);
  }
});

const programs = PAGES.flatMap((page) => examplesOn(page, "js")).filter(({ file }) => !file);

test.each(programs)("$page: program $number prints what its comments say", ({ text }) => {
  // Run from the package's own folder, where "tribopt" names the package itself.
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], {
    cwd: ROOT,
    input: text,
    encoding: "utf8",
  });
  const promised = [...text.matchAll(/\/\/ → (.*)/g)].map((match) => match[1]);
  expect(stdout.trim().split("\n"), stderr).toEqual(promised);
});
