import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, onTestFinished, test } from "vitest";
import { defineModel, loadStudy, quantity, runStudy, StudyError } from "../src/core.js";
import { launchChromium, neededChromium } from "./programs.js";
import { expectAlike, ROOT, scratch, tribopt } from "./support.js";

const shipped = (name) => readFileSync(join(ROOT, "studies", name), "utf8");
const executablePath = neededChromium();

test.skipIf(!executablePath)("in a browser, with no shims, it gives the command's results", async () => {
  const stdin = { contents: 'export * from "tribopt/core";', resolveDir: ROOT };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    platform: "browser",
    globalName: "core",
    write: false,
  });
  const browser = await launchChromium(executablePath);
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
  const tolerance = shipped("guide-tolerance.yaml").replace(/samples: \S+(?= \})/g, "samples: 20000");
  for (const text of [shipped("guide-sizing.yaml"), tolerance]) {
    const summary = await page.evaluate(async (study) => (await core.runStudy(study)).summary, text);
    const { stdout } = tribopt(["run", "s.yaml", "--json", "--no-report"], scratch({ "s.yaml": text }));
    expect(summary.status).toBe("complete");
    expectAlike(JSON.parse(JSON.stringify(summary)), JSON.parse(stdout));
  }
});

describe("a study for the core", () => {
  const text =
    "derived: { y: 2 * x }\nobjectives: [{ minimize: y }]\ndriver: { type: table, file: ./runs.csv }";

  test.each(["x\n3\n1\n", new TextEncoder().encode("x\r\n3\r\n1\r\n")])(
    "takes its tables from files",
    async (content) => {
      const { summary } = await runStudy(await loadStudy(text, { files: { "runs.csv": content } }));
      expect(summary.best).toEqual({ x: 1, y: 2 });
    },
  );

  test.each([
    [text, /runs.csv: there is no such file.*files/s],
    ["model: ./mine.mjs\ndriver: grid", /study:1:\d+: .*mine.mjs.* cannot be run here/],
    [
      "model: { command: [solve], inputs: {}, outputs: { y: mm } }\ndriver: grid",
      /a program cannot be run here/,
    ],
  ])("is refused if it needs what is not there", async (study, message) => {
    const refusal = await loadStudy(study).catch((error) => error);
    expect(refusal).toBeInstanceOf(StudyError);
    expect(refusal.message).toMatch(message);
  });

  test("may hold a model object", async () => {
    const ports = { inputs: { x: quantity("", "") }, outputs: { y: quantity("", "") } };
    const model = defineModel({ name: "square", summary: "", ...ports, evaluate: ({ x }) => ({ y: x * x }) });
    const { summary } = await runStudy({ model, parameters: { x: 3 }, driver: "grid" });
    expect(summary.best.y).toBe(9);
  });
});
