import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { append, inTurn, move, remove, rename, set } from "../../src/web/text/edits.js";
import { StudyText } from "../../src/web/text/study-text.js";
import { ROOT } from "../support.js";

const edited = (text, edit) => inTurn(edit)(StudyText.read(text));

test.each([
  ["a value", "p:\n  a:   1 mm  # why\n", set(["p", "a"], "2 mm"), "p:\n  a:   2 mm  # why\n"],
  ["an empty value", "p:\n  a: # why\n", set(["p", "a"], "2"), "p:\n  a: 2 # why\n"],
  ["a key in braces", "v: { a: 1 } # why", set(["v", "b"], "f(x, y)"), 'v: { a: 1, b: "f(x, y)" } # why'],
  ["a decimal comma in braces", "v: { a: 1 }", set(["v", "a"], "0,5 mm"), 'v: { a: "0,5 mm" }'],
  ["text that is YAML's own", "a: 1", set(["a"], "x ? y : z # *"), 'a: "x ? y : z # *"'],
  [
    "a key at the file's indentation",
    "p:\n    a: 1 # why\nq: 2",
    set(["p", "b"], "2"),
    "p:\n    a: 1 # why\n    b: 2\nq: 2",
  ],
  [
    "a section, in its usual place",
    "model: m\n# how\ndriver: grid\n",
    set(["derived", "y"], "2 * x"),
    "model: m\nderived:\n  y: 2 * x\n# how\ndriver: grid\n",
  ],
  [
    "an entry of an empty section",
    "derived: # none\nq: 1",
    set(["derived", "y"], "x"),
    "derived: # none\n  y: x\nq: 1",
  ],
  [
    "a section of an empty study",
    "# mine\n",
    append(["constraints"], "x > 1"),
    "# mine\nconstraints:\n  - x > 1\n",
  ],
  [
    "a second step",
    "driver: { type: grid } # all\n",
    append(["driver"], { type: "sobol" }),
    "driver:\n  - { type: grid } # all\n  - { type: sobol }\n",
  ],
  [
    "a second step after a block",
    "driver:\n  type: grid # all\n  points: 3\n",
    append(["driver"], "local"),
    "driver:\n  - type: grid # all\n    points: 3\n  - local\n",
  ],
  [
    "a key of the only step",
    "driver: { type: grid }",
    set(["driver", 0, "points"], "5"),
    "driver: { type: grid, points: 5 }",
  ],
  [
    "a block as a whole",
    "u:\n  a:\n    min: 1\n    max: 2\n  b: 3",
    set(["u", "a"], { values: ["1"] }),
    "u:\n  a: { values: [1] }\n  b: 3",
  ],
  [
    "one use of an alias",
    "a: &r { min: 1 }\nb: *r",
    set(["b", "max"], "2"),
    "a: &r { min: 1 }\nb: { min: 1, max: 2 }",
  ],
  [
    "JSON",
    '{ "model": "guide" }',
    set(["parameters", "a"], "1"),
    '{ "model": "guide", parameters: { a: 1 } }',
  ],
  [
    "the removal of a list's entry",
    "c:\n  # rule\n  - a # why\n  - b\n",
    remove(["c", 0]),
    "c:\n  # rule\n  - b\n",
  ],
  ["the removal of the last entry", "c:\n  # rule\n  - a\nq: 1\n", remove(["c", 0]), "  # rule\nq: 1\n"],
  ["the removal of a key after a dash", "d:\n  - a: 1\n    b: 2\n", remove(["d", 0, "a"]), "d:\n  - b: 2\n"],
  [
    "removals in braces",
    "v: { a: 1, b: 2, c: 3 }",
    inTurn(remove(["v", "a"]), remove(["v", "c"])),
    "v: { b: 2 }",
  ],
  [
    "a new name",
    "cases:\n  a: { x: 1 } # why",
    rename(["cases", "a"], "hot"),
    "cases:\n  hot: { x: 1 } # why",
  ],
  [
    "a move, with its comment",
    "parameters:\n  a: 1 # why\ndriver: grid\n",
    move(["parameters", "a"], ["variables", "a"], { min: "1" }),
    "variables:\n  a: { min: 1 } # why\ndriver: grid\n",
  ],
])("an edit changes only what it must: %s", (_, before, edit, after) => {
  expect(edited(before, edit)).toBe(after);
});

function leavesOf(value, path = []) {
  if (typeof value !== "object") return [path];
  const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  return entries.flatMap(([key, entry]) => leavesOf(entry, [...path, key]));
}

test("in every shipped study, setting a value changes no other and keeps every comment", () => {
  const commentsOf = (text) => text.match(/#.*/g);
  for (const file of readdirSync(join(ROOT, "studies")).filter((name) => name.endsWith(".yaml"))) {
    const text = readFileSync(join(ROOT, "studies", file), "utf8");
    for (const path of leavesOf(parse(text)).filter((_, index) => index % 19 === 3)) {
      const expected = parse(text);
      path.slice(0, -1).reduce((value, key) => value[key], expected)[path.at(-1)] = "max(a, b)";
      const after = set(path, "max(a, b)")(StudyText.read(text));
      expect(parse(after)).toEqual(expected);
      expect(commentsOf(after)).toEqual(commentsOf(text));
    }
  }
});
