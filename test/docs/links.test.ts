import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support.js";
import { PAGES, proseOf, textOf } from "./pages.js";

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(page) {
  const headings = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-"));
}

const links = [...PAGES, "CHANGELOG.md"].flatMap((page) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    page,
    file: path ? join(dirname(page), path) : page,
    anchor,
  })),
);

function filesUnder(folder) {
  const paths = readdirSync(join(ROOT, folder), { recursive: true }).map((path) => join(folder, path));
  return paths.filter((path) => statSync(join(ROOT, path)).isFile());
}

test("every link leads to a file, and to a heading in it", () => {
  expect(links.filter(({ file }) => !existsSync(join(ROOT, file)))).toEqual([]);
  expect(links.filter(({ file, anchor }) => anchor && !anchorsOf(file).includes(anchor))).toEqual([]);
});

test("every page and picture is linked to from another page", () => {
  const targets = links.filter(({ page, file }) => page !== file).map(({ file }) => file);
  expect(filesUnder("docs").filter((file) => !targets.includes(file))).toEqual([]);
});

test("every page that the code or a study names exists", () => {
  const texts = ["src", "scripts", "studies"].flatMap(filesUnder).map(textOf);
  const named = texts.flatMap((text) => text.match(/docs\/[\w/-]+\.md/g) ?? []);
  expect(named.filter((page) => !PAGES.includes(page))).toEqual([]);
});
