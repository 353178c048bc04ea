// `npm run results` rewrites the tables. So does: npx vitest run --config test/vitest.config.ts test/docs/tables -u
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support.js";
import { PAGES, proseOf, textOf } from "./pages.js";
import { TABLES } from "./tables.js";

const PLACE = /^<!-- generated: (.*?) -->$.*?^<!-- end -->$/gms;
const namesOn = (page) => [...proseOf(page).matchAll(PLACE)].map(([, name]) => name);

test("each generated table has one place in the manual", () => {
  expect(PAGES.flatMap(namesOn).sort()).toEqual([...TABLES.keys()].sort());
});

test.each(PAGES.filter((page) => namesOn(page).length > 0))("%s has the tables of the code", async (page) => {
  const fill = (_, name) => [`<!-- generated: ${name} -->`, TABLES.get(name), "<!-- end -->"].join("\n\n");
  await expect(textOf(page).replace(PLACE, fill)).toMatchFileSnapshot(join(ROOT, page));
});
