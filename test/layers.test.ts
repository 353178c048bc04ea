import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support.js";

const LAYERS = [
  "numeric",
  "models",
  "fits",
  "study",
  "engine",
  "drivers",
  "results",
  "report",
  "run",
  "index.ts",
  "cli",
];
const SRC = join(ROOT, "src");

const files = readdirSync(SRC, { recursive: true }).filter((file) => file.endsWith(".ts"));
const layerOf = (file) => file.split(sep)[0].replace(/\.js$/, ".ts");
const textOf = (file) => readFileSync(join(SRC, file), "utf8");
const imports = files.flatMap((file) =>
  [...textOf(file).matchAll(/(?:from |import ?\(?)"([^"]+)"/g)].map(([, target]) => ({ file, target })),
);

test("each folder imports only from those below it", () => {
  expect(new Set(files.map(layerOf))).toEqual(new Set(LAYERS));
  const own = imports.filter(({ target }) => target.startsWith("."));
  const rank = (file) => LAYERS.indexOf(layerOf(file));
  expect(own.length).toBeGreaterThan(files.length);
  expect(
    own.filter(({ file, target }) => rank(relative(SRC, join(SRC, dirname(file), target))) > rank(file)),
  ).toEqual([]);
});

test("only study/ loads mathjs", () => {
  const layers = imports.filter(({ target }) => target.startsWith("mathjs")).map(({ file }) => layerOf(file));
  expect(new Set(layers)).toEqual(new Set(["study"]));
});

test("the numerics, models, fits and drivers use nothing of Node", () => {
  const pure = imports.filter(({ file }) => ["numeric", "models", "fits", "drivers"].includes(layerOf(file)));
  expect(pure.filter(({ target }) => target.startsWith("node:"))).toEqual([]);
});

test("only cli/ prints or exits", () => {
  const noisy = files.filter((file) => /console\.|process\.(stdout|stderr|exit)/.test(textOf(file)));
  // A thread's entry point prints nothing itself: it keeps a user's module from printing among the results.
  const elsewhere = noisy.filter((file) => layerOf(file) !== "cli");
  expect(elsewhere).toEqual([join("engine", "executors", "thread.ts")]);
});
