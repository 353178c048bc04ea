import { expect, test } from "vitest";
import { mistakesIn, rowsOf, run } from "../support.js";
import { onlyMistake, refusalOf, shown } from "./support.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const named = (count, make) => Object.fromEntries(times(count, (index) => [`p${index}`, make(index)]));
const doubling = (first, next) =>
  `a0: &a0 ${first}\n${times(60, (i) => `a${i + 1}: &a${i + 1} ${next(`*a${i}`)}`).join("\n")}`;

test.each(
  Object.entries({
    "over 1 MB": [`# ${"x".repeat(1e6)}`, /limit of 1 MB/],
    "a flood of values": [`a: [${"1,".repeat(400_000)}]`, /limit of 50000/],
    "deep brackets": [`a: ${"[".repeat(900_000)}`, /nested more than 100/],
    "deep dashes": ["- ".repeat(400_000), /nested more than 100/],
    "an alias bomb": [doubling("[x]", (alias) => `[${alias}, ${alias}]`), /aliases expand/],
    "a merge bomb": [doubling("{ x: 1 }", (alias) => `{ <<: [${alias}, ${alias}] }`), /aliases expand/],
    "a long text repeated": [`a: &a ${"x".repeat(500_000)}\nb: [${"*a, ".repeat(99)}]`, /aliases expand/],
    "2001 names": [{ parameters: named(2001, () => 1), driver: "grid" }, /2001 names.*2000/],
    "5001 constraints": [{ constraints: times(5001, () => "1 < 2"), driver: "grid" }, /limit of 5000/],
    "too many evaluations": [{ variables: named(9, () => ({ min: 0, max: 1 })), driver: "grid" }, /1e11/],
    "too many samples": [{ derived: { y: 1 }, driver: { type: "monte-carlo", samples: 2e11 } }, /1e11/],
    "a long cycle": [
      { derived: named(2000, (i) => `p${(i + 1) % 2000}`), driver: "grid" },
      /^.{0,200}cycle.{0,200}$/,
    ],
  }),
)("%s is refused", async (_, [study, message]) => {
  expect(await onlyMistake(study)).toMatch(message);
});

test.each([
  `${"(".repeat(101)}1${")".repeat(101)}`,
  `${"abs(".repeat(5000)}1${")".repeat(5000)}`,
  `${"-".repeat(20_000)}1`,
  `${"2^".repeat(5000)}2`,
  `${"1 < 2 ? 1 : ".repeat(3000)}1`,
  `${"1 < ".repeat(5000)}1`,
])("deep expression %# is refused", async (expression) => {
  expect(await refusalOf(expression)).toMatch(/nested more than 100/);
});

test("an expression nested 100 deep runs", async () => {
  expect((await shown(`${"abs(1 + 1 * ".repeat(100)}1${")".repeat(100)}`)).value).toBe(101);
});

test("comparison chains within chains do not double the work at each level", async () => {
  expect((await shown(`${"0 < (".repeat(60)}1${") < 2 ? 1 : 0".repeat(60)}`)).value).toBe(1);
});

test("a sum and a product of 1999 names run", async () => {
  const sum = times(1999, (i) => `${i % 2 ? "-" : "+"} p${i}`).join(" ");
  expect(
    (
      await shown(
        sum,
        named(1999, (i) => i),
      )
    ).value,
  ).toBe(999);
  const product = times(1999, (i) => `${i % 2 ? "/" : "*"} p${i}`).join(" ");
  expect(
    (
      await shown(
        `3 ${product}`,
        named(1999, () => 2),
      )
    ).value,
  ).toBe(6);
});

test("a chain of 2000 names runs, with a wide sum on the way", async () => {
  const derived = named(2000, (i) => (i < 1999 ? `p${i + 1} + 1` : 0));
  derived.p99 = times(1900, (i) => `p${1999 - i}`).join(" + ");
  const result = await run({ derived, outputs: ["p0"], driver: "grid" });
  expect(rowsOf(result, "designs")[0].p0).toBe(99 + (1899 * 1900) / 2);
});

test("one anchor may serve all 2000 names", async () => {
  const copies = times(1998, (i) => `  p${i}: *size`).join("\n");
  const result = await run(
    `parameters:\n  a: &size 4 mm\n${copies}\nderived: { y: a + p1997 }\ndriver: grid`,
  );
  expect(rowsOf(result, "designs")[0].y).toBe(8);
});

test("checking stops after 50 mistakes, and says so", async () => {
  const mistakes = await mistakesIn({ derived: named(500, (i) => `q${i}`), driver: "grid" });
  expect(mistakes).toHaveLength(51);
  expect(mistakes[50].cause).toMatch(/stopped after 50/);
});
