import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support.js";

const inDocs = readdirSync(join(ROOT, "docs"), { recursive: true }).filter((file) => file.endsWith(".md"));

/** The README and the manual, by their paths from the root. */
export const PAGES = ["README.md", ...inDocs.map((file) => join("docs", file))];

export const textOf = (page) => readFileSync(join(ROOT, page), "utf8");

const FENCED = /^```(\w*) ?(\S*)\n(.*?)^```/gms;

/** A page's fenced blocks. One that opens as "```csv runs.csv" is a file of that name. */
export function blocksOf(page) {
  return [...textOf(page).matchAll(FENCED)].map(([, language, file, text]) => ({ language, file, text }));
}

export const proseOf = (page) => textOf(page).replace(FENCED, "");
