import { expect, test } from "vitest";
import { mistakesIn, rowsOf, run } from "../support.js";

test("a listed text is a label, whatever marks it holds", async () => {
  const values = ["<script>alert(1)</script>", "=1+1", "@SUM(A1)", "+1+1", "-x", "a & b", 'say "no"'];
  const variables = { tag: { values }, x: { values: [1] } };
  const result = await run({ variables, derived: { y: 'tag == "=1+1" ? x : 0' }, driver: "grid" });
  expect(rowsOf(result, "designs").map(({ tag, y }) => [tag, y])).toEqual(
    values.map((tag) => [tag, Number(tag === "=1+1")]),
  );
});

test.each([[["30 mm", "40 mmm"]], [["30 mm", "gapp * 2"]]])(
  "a slip among the numbers %j is no label",
  async (values) => {
    const mistakes = await mistakesIn({ variables: { x: { values } }, derived: { y: "x" }, driver: "grid" });
    expect(mistakes[0].cause).toMatch(/^x\b/);
  },
);
