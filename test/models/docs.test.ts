// To rewrite the tables: npx vitest run --config test/vitest.config.ts test/models/docs -u
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { parseAssignments } from "../../src/cli/arguments.js";
import { BUILT_IN_MODELS } from "../../src/models/index.js";
import { describeInputs, describeModelLimits, describeOutputs } from "../../src/study/model-inputs.js";
import { ROOT } from "../support.js";
import { calculate } from "./rows.js";

/** The page with this table between `<!-- marker -->` and `<!-- end -->`. */
function withTable(page, marker, header, rows) {
  const code = (text) => (text ? `\`${text}\`` : "");
  const body = rows.map(([name, unit, ...rest]) => [code(name), code(unit), ...rest]);
  const lines = [header, header.map(() => "---"), ...body].map((cells) => `| ${cells.join(" | ")} |`);
  const place = new RegExp(`<!-- ${marker} -->.*?<!-- end -->`, "s");
  expect(page).toMatch(place);
  return page.replace(place, () => [`<!-- ${marker} -->`, "", ...lines, "", "<!-- end -->"].join("\n"));
}

describe.each(BUILT_IN_MODELS)("the page of $name", (model) => {
  const file = join(ROOT, `docs/models/${model.name}.md`);

  it("has the tables of the declaration", async () => {
    let page = readFileSync(file, "utf8");
    page = withTable(page, "inputs", ["name", "unit", "default", "meaning"], describeInputs(model.inputs));
    page = withTable(page, "outputs", ["name", "unit", "meaning"], describeOutputs(model.outputs));
    if (model.limits) page = withTable(page, "limits", ["name", "requires"], describeModelLimits(model));
    await expect(page).toMatchFileSnapshot(file);
  });

  it("opens with a command that works without a caution", async () => {
    const [, command] = /```sh\n(.*?)```/s.exec(readFileSync(file, "utf8"));
    const words = command.match(/"[^"]*"|[^\s\\]+/g).map((word) => word.replaceAll('"', ""));
    expect(words.slice(0, 3)).toEqual(["tribopt", "eval", model.name]);
    expect((await calculate(model.name, parseAssignments(words.slice(3), "eval"))).cautions).toEqual([]);
  });

  it("is listed on the validation page", () => {
    expect(readFileSync(join(ROOT, "docs/validation.md"), "utf8")).toContain(`(models/${model.name}.md)`);
  });
});
