import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { writeApp } from "../../src/node/files/app-file.js";
import { launchChromium, neededChromium } from "../programs.js";
import { expectAlike, mistakesIn, ROOT, run } from "../support.js";
import * as app from "./app-page.js";

const executablePath = neededChromium();
const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
const MARKUP = "</script><img src=x onerror=alert(1)>";
const shipped = (file) => readFileSync(join(ROOT, "studies", file), "utf8");
const STUDIES = readdirSync(join(ROOT, "studies"))
  .filter((file) => file.endsWith(".yaml") && !/\.mjs\b|command:/.test(shipped(file)))
  .map((file) => file.replace(".yaml", ""));

// A browser rounds exp, log and pow differently from Node in the last bit, so these reach their optimum by another path.
const ITERATIVE = ["nelder-mead", "calibrate", "sqp"];
const OF_THE_PATH = ["evaluations", "warnings", "invalid", "margin"];

describe.skipIf(!executablePath)("the app, from disk", () => {
  const folder = mkdtempSync(join(tmpdir(), "tribopt-"));
  const url = pathToFileURL(join(folder, "tribopt.html")).href;
  const faults = [];
  let browser: import("playwright-core").Browser;
  let page: import("playwright-core").Page;

  beforeAll(async () => {
    await writeApp(join(folder, "tribopt.html"), join(ROOT, "studies/guide-sizing.yaml"));
    browser = await launchChromium(executablePath);
    page = await browser.newPage({ viewport: { width: 1100, height: 600 } });
    app.watchFaults(page, faults);
    await page.goto(url);
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  const press = (name) => app.press(page, name);
  const field = (name) => app.field(page, name);
  const checked = () => app.settled(page);
  const report = () => app.report(page);
  const runIt = () => app.runIt(page);
  const saved = (ending) => app.saved(page, ending);
  const openText = (name, text) => app.openStudy(page, { [name]: text });

  async function choose(study) {
    await page.click(".brand");
    await app.turningTo(page, () => page.click(`[data-study=${study}]`));
  }

  async function seriousFindings(frame = page) {
    await frame.evaluate(`if (!window.axe) { ${AXE} }`);
    const { violations } = await frame.evaluate(() =>
      axe.run({ iframes: false, preload: false, resultTypes: ["violations"] }),
    );
    const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
    return serious.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`);
  }

  test("the form and the text edit one study, which is kept, and which the command runs", async () => {
    await checked();
    await field("Force").fill("800 kg");
    await checked();
    const original = shipped("guide-sizing.yaml");
    const [{ cause, mend }] = await mistakesIn(original.replace("1000 N", "800 kg"));
    expect(await page.textContent("[data-input=force] .mistake")).toBe(`${cause}\n${mend}`);
    expect(await page.locator(".cm-lintRange-error").allTextContents()).toEqual(["force: 800 kg"]);
    await page.keyboard.press("Control+z");
    expect(await field("Force").inputValue()).toBe("1000");
    await field("Force").fill("0,8 kN");
    await page.click('.cm-line:has-text("bushLength: 100 mm")');
    await page.keyboard.press("End");
    for (const _ of "100 mm") await page.keyboard.press("Backspace");
    await page.keyboard.insertText("9 cm # short");
    expect(await field("Bush length").inputValue()).toBe("9");
    await field("Bush length is").selectOption("Chosen by search");
    await field("Bush length: Step").fill("4.5");
    await field("Let an input differ by case").selectOption("force");
    await field("case2: Force").first().fill("1.2");
    await checked();
    expect(await seriousFindings()).toEqual([]);

    await page.click(".brand");
    expect(await seriousFindings()).toEqual([]);
    await choose("ishigami");
    await page.goBack();
    await page.goBack();
    await page.waitForSelector("h1:has-text('guide-sizing.yaml')");
    await page.reload();
    const text = String(await saved(".yaml"));
    const added = [
      "  bushLength: { min: 4.5 cm, max: 13.5 cm, step: 4.5 cm } # short",
      'cases:\n  case1: { force: "0,8 kN" }\n  case2: { force: 1.2 kN }\nderived:',
    ];
    expect(text).toBe(original.replace(/ {2}force.*\n.*\n/, "").replace("derived:", added.join("\n")));
    await runIt();
    expectAlike(
      JSON.parse(await saved("summary.json")),
      JSON.parse(JSON.stringify((await run(text)).summary)),
    );
  });

  /** Chooses and runs a study with nothing painted, which would cost more than most runs do. */
  async function summaryUnseen(study) {
    const until = async (selector) => {
      while (!document.querySelector(selector)) await new Promise((resolve) => setTimeout(resolve, 30));
      return document.querySelector(selector);
    };
    document.body.hidden = true;
    location.hash = "questions";
    (await until(`[data-study=${study}]`)).click();
    await until("[data-screen=form]");
    (await until(".run")).click();
    (await until("[data-screen=answer] iframe")).remove();
    const opened = (request) =>
      new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
    const store = (await opened(indexedDB.open("tribopt-work"))).transaction("work").objectStore("work");
    const id = location.hash.split("/")[1];
    const { files } = (await opened(store.get(`work/${id}`))).work.answers[0];
    const requests = ["summary.json", "report.html"].map((name) =>
      store.get(`file/${id}/${files.get(name)}`),
    );
    const texts = (await Promise.all(requests.map(opened))).map((blob) => blob.text());
    return { summary: await texts[0], isDrawn: !(await texts[1]).includes("could not be drawn (") };
  }

  describe("each shipped study gives the command's summary", () => {
    afterAll(() => page.evaluate("document.body.hidden = false"));

    test.each(STUDIES)("%s", async (study) => {
      const { summary, isDrawn } = await page.evaluate(summaryUnseen, study);
      const committed = readFileSync(join(ROOT, "results", study, "summary.json"), "utf8");
      const isIterative = JSON.parse(committed).steps.some(({ driver }) => ITERATIVE.includes(driver));
      const read = (text) =>
        JSON.parse(text, (key, value) => (isIterative && OF_THE_PATH.includes(key) ? undefined : value));
      expectAlike(read(summary), read(committed));
      expect(isDrawn).toBe(true);
    });
  });

  test("designs of two runs are compared, and an answer goes stale; a user's text stays text", async () => {
    await openText(
      "own.yaml",
      `description: "${MARKUP}"\nparameters: { a: 2 mm }\nvariables: { x: { values: [1, 2, 3] }, w: { values: ['"${MARKUP}"'] } }
derived: { y: a * x }\nobjectives: [{ maximize: y }]\nconstraints: [y <= 7 mm]\ndriver: grid`,
    );
    await runIt();
    await app.pinAnswer(page);
    await app.goTo(page, "form");
    await field("a").fill("3");
    await app.goTo(page, "answer");
    expect(await page.textContent(".stale")).toContain("This answer is stale");
    await press("Run");
    await page.waitForSelector(".stale", { state: "detached" });
    await app.pinAnswer(page);
    await page.waitForSelector("nav .mark:text-is('2')");
    expect(await seriousFindings(page.frames()[1])).toEqual([]);
    await app.goTo(page, "compare");
    await page.waitForSelector(".comparison");
    const rows = (await page.locator(".comparison tbody tr").allInnerTexts()).map((row) =>
      row.replace(/\s+/g, " "),
    );
    expect(rows).toEqual(
      expect.arrayContaining([
        "x 3 2 −1 (−33.3 %)",
        "y 6 mm 6 mm",
        "y <= 7 mm met 1 mm met 1 mm",
        "a 2 mm 3 mm +1 mm (+50 %)",
      ]),
    );
    expect(await seriousFindings()).toEqual([]);
    expect((await page.locator("img").count()) + (await report().locator("img").count())).toBe(0);
    const names = Object.keys(unzipSync(await saved("own.zip")));
    expect(names).toEqual(
      expect.arrayContaining(["own.yaml", "results/own/results.xlsx", "results/own/designs.csv"]),
    );
  });

  test("a study without a driver runs with the steps that are chosen for it", async () => {
    await openText(
      "open.yaml",
      "variables: { x: { values: [1, 2] } }\nderived: { y: x^2 }\nobjectives: [{ minimize: y }]",
    );
    await page.waitForSelector(".ready");
    expect(await page.textContent(".status")).toContain("grid: 2 designs");
    expect(await page.textContent(".proposal")).toMatch(/chooses the steps.*grid/);
    await runIt();
    expect(await report().locator("#answer").textContent()).toContain("Steps chosen by tribopt");
  });

  test("a requirement's name and share, and a target's band, are fields that lose nothing", async () => {
    const original = `uncertain: { u: { distribution: uniform, min: 1 mm, max: 2 mm } }
variables: { x: { values: [1, 2] } }
derived: { y: x * u }
objectives:
  - { within: 5 %, target: y, value: 3 mm }
constraints:
  - { name: Reach, require: y >= 1 mm, for: 99 % } # from the drawing
  - max(y, u) <= 9 mm # room
waive: []
`;
    await openText("named.yaml", original);
    const shown = ["Goal 1: Quantity", "Goal 1: Within", "Constraint 1", "Constraint 1: Name"];
    const values = await Promise.all(shown.map((name) => field(name).inputValue()));
    expect(values).toEqual(["y", "5", "y >= 1 mm", "Reach"]);
    await field("Goal 1: Within").fill("0.5 mm");
    await field("Constraint 1").fill("y >= 1.1 mm");
    await field("Constraint 1: Share of the parts").fill("99.9");
    await field("Constraint 2: Name").pressSequentially("Free room");
    await checked();
    expect(await seriousFindings()).toEqual([]);
    await press("Edit these steps");
    const edited = original
      .replace("5 %", "0.5 mm")
      .replace("y >= 1 mm, for: 99 %", "y >= 1.1 mm, for: 99.9 %")
      .replace("max(y, u) <= 9 mm", '{ name: Free room, require: "max(y, u) <= 9 mm" }');
    expect(String(await saved(".yaml"))).toContain(`${edited}driver:\n  - { type: grid }\n`);
  });

  test("a run shows its time left, and Stop gives the results so far", async () => {
    await openText(
      "long.yaml",
      "variables: { x: { min: 0, max: 1 } }\nderived: { y: sin(x) }\nobjectives: [{ minimize: y }]\nkeep: 10\ndriver: { type: monte-carlo, samples: 1e10 }",
    );
    await press("Run");
    await page.waitForSelector(".status :text('left')");
    await press("Stop");
    expect(await report().locator("#verdict").textContent()).toContain("The run was interrupted");
  });

  test("a workbook is unpacked in the workers, and runs", async () => {
    const workbook = await writeWorkbook([["depth [mm]"], [9], [7], [8]]).toBuffer();
    await app.openStudy(page, { "book.yaml": app.wearStudy(3, "wear.xlsx"), "wear.xlsx": workbook });
    await runIt();
    expect(await app.wornShown(page)).toBe(21);
  });

  test("a missing table is asked for and taken by drop, and a module is left to the command", async () => {
    await openText("rows.yaml", "derived: { y: 2 * x }\ndriver: { type: table, file: data/rows.csv }");
    expect(await page.textContent(".form .banner")).toContain("needs data/rows.csv");
    await app.drop(page, "rows.csv", "x\n1\n2\n");
    await page.waitForSelector(".ready");
    await choose("thrust-washer");
    expect(await page.textContent(".form .banner code")).toBe("tribopt run thrust-washer.yaml");
    expect(await page.isDisabled(".run")).toBe(true);
  });
});
