import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { VERSION } from "../src/results/version.js";
import { ROOT } from "./support.js";

const PORTABLE = [
  "numeric",
  "wording",
  "models",
  "iso286",
  "problem",
  "study",
  "engine",
  "findings",
  "methods",
  "results",
  "report",
  "run",
  "core.ts",
  "web",
];
const LAYERS = [...PORTABLE, "node", "index.ts", "cli"];
const SRC = join(ROOT, "src");

const files = readdirSync(SRC, { recursive: true }).filter((file) => /\.tsx?$/.test(file));
const layerOf = (file) => file.split(sep)[0];
const textOf = (file) => readFileSync(join(SRC, file), "utf8");

/** By file: the files and packages that it imports, types and lazy imports too. */
const imports = new Map(
  files.map((file) => {
    const targets = [
      ...textOf(file).matchAll(/(?:^(?:import|export|\}).*from |^import |import\()"([^"]+)"/gm),
    ];
    const resolve = (target) => {
      if (!target.startsWith(".")) return target;
      const source = join(dirname(file), target.replace(/\.js$/, ".ts"));
      return files.includes(source) ? source : `${source}x`;
    };
    return [file, targets.map(([, target]) => resolve(target))];
  }),
);

/** All that a file imports, directly or through others. */
function reachOf(file) {
  const reached = new Set(imports.get(file));
  for (const each of reached) for (const next of imports.get(each) ?? []) reached.add(next);
  return [...reached];
}

const reach = new Map(files.map((file) => [file, reachOf(file)]));
const reaching = (isTarget) => files.filter((file) => reach.get(file).some(isTarget));

test("each folder reaches only those below it", () => {
  expect(new Set(files.map(layerOf))).toEqual(new Set(LAYERS));
  expect(reach.get("index.ts")).toContain(join("numeric", "once.ts"));
  const rank = (file) => LAYERS.indexOf(layerOf(file));
  expect(files.filter((file) => reach.get(file).some((target) => rank(target) > rank(file)))).toEqual([]);
});

test("no file imports itself, through any chain", () => {
  expect(files.filter((file) => reach.get(file).includes(file))).toEqual([]);
});

test("nothing below node/ reaches Node", () => {
  const needsNode = (target) => /^(node:|piscina|bullmq|ioredis|commander)|\/node$/.test(target);
  expect(new Set(reaching(needsNode).map(layerOf))).toEqual(new Set(["node", "index.ts", "cli"]));
  const usesGlobals = files.filter((file) =>
    /\b(process\.(env|argv|platform|cwd|pid|versions|on|emit|nextTick|hrtime)|Buffer\.)/.test(textOf(file)),
  );
  expect(usesGlobals.filter((file) => PORTABLE.includes(layerOf(file)))).toEqual([]);
});

test("the problem, the engine and the findings reach no parser", () => {
  const layers = reaching((target) => /^(mathjs|yaml)/.test(target)).map(layerOf);
  expect(layers).toContain("study");
  expect(
    layers.filter((layer) => ["numeric", "models", "problem", "engine", "findings"].includes(layer)),
  ).toEqual([]);
});

test("only cli/ prints or exits", () => {
  const noisy = files.filter((file) => /console\.|process\.(stdout|stderr|exit)/.test(textOf(file)));
  // A thread's entry point prints nothing itself: it keeps a user's module from printing among the results.
  expect(noisy.filter((file) => layerOf(file) !== "cli")).toEqual([join("node", "executors", "thread.ts")]);
});

test("the version is the package's", () => {
  expect(VERSION).toBe(JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version);
});
