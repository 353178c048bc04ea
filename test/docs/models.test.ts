import { describe, expect, it } from "vitest";
import { parseAssignments } from "../../src/cli/arguments.js";
import { BUILT_IN_MODELS } from "../../src/models/index.js";
import { calculate } from "../models/rows.js";
import { blocksOf, textOf } from "./pages.js";

describe.each(BUILT_IN_MODELS)("the page of $name", (model) => {
  it("opens with a command that works without a caution", async () => {
    const [{ text: command }] = blocksOf(`docs/reference/models/${model.name}.md`);
    const words = command.match(/"[^"]*"|[^\s\\]+/g).map((word) => word.replaceAll('"', ""));
    expect(words.slice(0, 3)).toEqual(["tribopt", "eval", model.name]);
    expect((await calculate(model.name, parseAssignments(words.slice(3), "eval"))).cautions).toEqual([]);
  });

  it("is listed on the validation page", () => {
    expect(textOf("docs/methods/validation.md")).toContain(`/models/${model.name}.md)`);
  });
});
