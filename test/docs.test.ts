import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch, tribopt } from "./support.js";

const inDocs = readdirSync(join(ROOT, "docs"), { recursive: true }).filter((file) => file.endsWith(".md"));
const PAGES = ["README.md", ...inDocs.map((file) => join("docs", file))];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");

function blocksOf(page, language) {
  return [...textOf(page).matchAll(/^```(\w*)\n(.*?)^```/gms)]
    .filter((match) => match[1] === language)
    .map((match) => match[2]);
}

const studies = PAGES.flatMap((page) =>
  blocksOf(page, "yaml")
    .filter((block) => /^driver:/m.test(block) && /^(model|models|derived):/m.test(block))
    .map((block, index) => [page, index + 1, block]),
);

test.each(studies)("%s: study %i runs", (_page, _index, block) => {
  const folder = scratch();
  cpSync(join(ROOT, "studies"), folder, { recursive: true });
  writeFileSync(join(folder, "example.yaml"), block);
  const { status, stderr } = tribopt(["run", "example.yaml", "--no-report"], folder);
  expect(status, stderr).toBe(0);
});

const WALKS = ["README.md", "docs/size-a-guide.md", "docs/study-tolerances.md", "docs/find-thread-counts.md"];

test.each(WALKS)("%s: the commands work in the order given", (page) => {
  const folder = scratch();
  const lines = blocksOf(page, "sh").flatMap((block) => block.split("\n"));
  const commands = lines.filter((line) => line.startsWith("tribopt "));
  expect(commands.length).toBeGreaterThan(0);
  for (const command of commands) {
    const words = command.replace(/ +#.*/, "").split(" ").slice(1);
    // The tests of the app draw the report of each shipped study.
    const { status, stderr } = tribopt(words[0] === "run" ? [...words, "--no-report"] : words, folder);
    expect(status, `${command}\n${stderr}`).toBe(0);
  }
});

test.each(blocksOf("docs/library.md", "js").map((block, index) => [index + 1, block]))(
  "docs/library.md: program %i prints what its comments say",
  (_index, program) => {
    // Run from the package's own folder, where "tribopt" names the package itself.
    const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], {
      cwd: ROOT,
      input: program,
      encoding: "utf8",
    });
    const promised = [...program.matchAll(/\/\/ → (.*)/g)].map((match) => match[1]);
    expect(stdout.trim().split("\n"), stderr).toEqual(promised);
  },
);

test("every link leads to a file, and every page is linked to", () => {
  const targets = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map((match) => join(dirname(page), match[1])),
  );
  expect(targets.filter((target) => !existsSync(join(ROOT, target)))).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !targets.includes(page))).toEqual([]);
});
