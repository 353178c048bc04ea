import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { launchChromium, neededChromium } from "../programs.js";
import { expectClose, ROOT, run, scratch, tribopt } from "../support.js";
import { FIT, MARKUP, reportOf, reportOfFile, shipped, WITH_MARKUP } from "./support.js";

const executablePath = neededChromium();
const PHONE = { width: 375, height: 700 };

describe.skipIf(!executablePath)("in a browser", () => {
  let browser: import("playwright-core").Browser;
  beforeAll(async () => {
    browser = await launchChromium(executablePath);
  });
  afterAll(() => browser?.close());

  /** Opens a report. The test fails if the page logs an error, opens a dialog or asks for anything. */
  async function open({ out }, options = {}) {
    const url = pathToFileURL(join(out, "report.html")).href;
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
    const faults = [];
    page.on(
      "console",
      (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()),
    );
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    page.on(
      "request",
      (request) => ![url, "about:blank"].includes(request.url()) && faults.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  }

  function valuesIn(page, selector) {
    const read = (entries) =>
      entries.map((entry) => [entry.dataset.name, entry.querySelector("dd data").value]);
    return page.$$eval(`${selector} [data-name]`, read).then(Object.fromEntries);
  }

  function isFocusInSight(page) {
    return page.evaluate(() => {
      const focus = document.activeElement;
      const { left, top, width, height } = focus.getBoundingClientRect();
      const onTop = document.elementFromPoint(left + Math.min(width / 2, 100), top + height / 2);
      // A chart's marks lie over each other.
      return (focus.closest("figure") ?? focus).contains(onTop);
    });
  }

  async function expectAsEval(page, model, inputs) {
    const { outputs } = JSON.parse(tribopt(["eval", model, ...inputs, "--json"]).stdout);
    const shown = await valuesIn(page, ".results");
    expect(Object.keys(outputs).length).toBeGreaterThan(5);
    for (const [name, value] of Object.entries(outputs))
      expectClose(Number(shown[name]), Number(value), 1e-9);
    return outputs;
  }

  const studies = readdirSync(join(ROOT, "studies")).filter((name) => name.endsWith(".yaml"));
  test.each(studies)("%s opens cleanly, computes, and fits a phone", async (name) => {
    const page = await open(await reportOfFile(join(ROOT, "studies", name)), { viewport: PHONE });
    expect(await page.locator("figure svg").count()).toBeGreaterThan(0);
    expect(await page.locator("#what-if").innerText()).toMatch(/Outputs|is not available/);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
    const clipped = await page.$$eval("figure text", (texts) =>
      texts.flatMap((text) => {
        const [inner, outer] = [text, text.ownerSVGElement].map((each) => each.getBoundingClientRect());
        const isInside =
          inner.left >= outer.left - 1 && inner.right <= outer.right + 1 && inner.bottom <= outer.bottom + 1;
        return isInside || text.getAttribute("opacity") === "0" ? [] : [text.textContent];
      }),
    );
    expect(clipped).toEqual([]);
  });

  test("what-if gives the values of tribopt eval, for variables, parameters, defaults and options", async () => {
    const page = await open(await reportOfFile(shipped("guide-sizing")));
    await page.fill("[name=radialClearance]", "0.0613");
    await page.locator("[type=range][aria-label=diameter]").fill("33");
    await page.fill("[name=force]", "1234.5");
    const inputs = ["radialClearance=0.0613mm", "diameter=33mm", "force=1234.5N"];
    const { frictionPath } = await expectAsEval(page, "guide", inputs);
    const margin = page.locator(".results .margins > div", { hasText: "600 km" });
    expectClose(Number(await margin.locator("data").getAttribute("value")), frictionPath - 600, 1e-9);
    expect(await margin.innerText()).toContain("violated");

    await page.click("summary:has-text('Defaults')");
    await page.fill("[name=friction]", "0.11");
    await page.selectOption("[name=contact]", "exact");
    await expectAsEval(page, "guide", [...inputs, "friction=0.11", "contact=exact"]);

    await page.fill("[name=radialClearance]", "-1");
    expect(await page.innerText(".results")).toMatch(/Invalid: radialClearance/);
    await page.click("[name=reset]");
    const [again, answer] = [await valuesIn(page, ".results"), await valuesIn(page, "#answer")];
    expectClose(Number(again.frictionPath), Number(answer.frictionPath), 1e-9);
  });

  test("what-if takes a word for a variable", async () => {
    const page = await open(await reportOfFile(shipped("roller-screw-threads")));
    await page.selectOption("[name=support]", "nut");
    const inputs = { workingStarts: "-7", rollerStarts: "1", diameterRatio: "4" };
    for (const [name, value] of Object.entries(inputs)) await page.fill(`[name=${name}]`, value);
    const fixed = ["support=nut", "screwDiameter=20mm", "pitch=1mm", "friction=0.1", "frictionBasis=plain"];
    await expectAsEval(page, "roller-screw", [
      ...fixed,
      ...Object.entries(inputs).map((pair) => pair.join("=")),
    ]);
  });

  test("what-if recomputes statistics, and parameters that follow another", async () => {
    const study = `
parameters: { size: 40 mm, spread: size / 1000, warmth: 20 degC }
uncertain: { bore: { distribution: tolerance, nominal: size, class: H9 }, play: { distribution: normal, mean: 0 mm, sd: spread } }
derived: { low: "quantile(bore + play, 0.05)", rise: warmth - 10 degC }
driver: { type: grid }`;
    const page = await open(await reportOf(study));
    await page.fill("[name=size]", "90");
    await page.fill("[name=warmth]", "35");
    const { summary } = await run(study, { set: { size: "90 mm" } });
    const shown = await valuesIn(page, ".results");
    expectClose(Number(shown.low), summary.best.low, 1e-9);
    expectClose(Number(shown.rise), 25, 1e-9);
    expect(await page.inputValue("[name=spread]")).toBe("0.09");
  });

  test("the table sorts, and a row or a point shows its design and passes it to what-if", async () => {
    const report = await reportOfFile(shipped("guide-sizing"));
    const page = await open(report);
    const lives = report.tables
      .find(({ name }) => name === "pareto")
      .columns.find(({ name }) => name === "frictionPath");
    for (const extreme of [Math.min, Math.max]) {
      await page.click(".designs th:has-text('frictionPath') button");
      await page.click(".designs tbody tr");
      expect(Number((await valuesIn(page, "#chosen-design")).frictionPath)).toBe(extreme(...lives.cells));
    }
    await page.click("[name=try]");
    expectClose(Number((await valuesIn(page, ".results")).frictionPath), Math.max(...lives.cells), 1e-9);

    // The knee is drawn last, on top.
    await page.locator("#chart-front-frictionPath-diameter [data-design]").last().click();
    expect(await valuesIn(page, "#chosen-design")).toEqual(await valuesIn(page, "#answer"));
  });

  test("a mistake stands at its field, a change can be undone, and Back shows inputs with their own results", async () => {
    const report = await reportOf(FIT);
    const page = await open(report, { viewport: PHONE });
    const shownYield = async () => Number(await page.getAttribute(".results .yield data", "value"));
    expect(await shownYield()).toBe(report.summary.yield.value);

    await page.fill("[name=diameter]", "2 kg");
    await page.fill("[name='bore.class']", "H7");
    expect(await page.innerText(".field:has([name=diameter]) .mistake")).toContain(
      "needs a length, not a mass",
    );
    expect(await page.locator(".results data").count()).toBe(0);
    await page.fill("[name=diameter]", "5,5 cm");
    await page.selectOption("[name='bore.distribution']", "uniform tolerance");
    await page.click(".field:has([name='bore.distribution']) button");
    await page.fill("[name='bore.class']", "H7");
    expect(await page.inputValue("[name=diameter]")).toBe("55");
    const { summary } = await run(FIT.replace("H9", "H7"), { set: { diameter: "55 mm" } });
    expect(await shownYield()).toBe(summary.yield.value);
    expect(await page.locator(".changed label").allInnerTexts()).toEqual(["diameter", "class"]);

    // Going backwards, the fields come out from under the pinned results.
    await page.focus("[name=reset]");
    for (let step = 0; step < 16; step++) {
      await page.keyboard.press("Shift+Tab");
      expect(await isFocusInSight(page)).toBe(true);
    }

    await page.goto("about:blank");
    await page.goBack();
    expect(await page.inputValue("[name=diameter]")).toBe("40");
    expect(await shownYield()).toBe(report.summary.yield.value);
  });

  test("on a phone, the keyboard chooses a point or a row, and reaches what-if with one Tab", async () => {
    const page = await open(await reportOfFile(shipped("guide-sizing")), { viewport: PHONE });
    const focused = (attribute) => page.locator(":focus").getAttribute(attribute);
    expect(await page.locator("#designs .sideways").isVisible()).toBe(true);
    for (const list of ["#chart-front-frictionPath-diameter", ".designs tbody"]) {
      const stop = page.locator(`${list} [tabindex]`);
      expect(await stop.count()).toBe(1);
      await stop.focus();
      const first = await focused("data-design");
      await page.keyboard.press("ArrowDown");
      const second = await focused("data-design");
      expect(second).not.toBe(first);
      await page.keyboard.press("Enter");
      expect(await isFocusInSight(page)).toBe(true);
      await page.keyboard.press("Tab");
      expect(await focused("name")).toBe("try");
      await page.keyboard.press("Escape");
      expect(await focused("data-design")).toBe(second);
    }
    await page.keyboard.press("Enter");
    const chosen = await valuesIn(page, "#chosen-design");
    for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
    expectClose(Number((await valuesIn(page, ".results")).frictionPath), Number(chosen.frictionPath), 1e-9);
    expect(await page.locator("#what-if :focus").count()).toBe(1);
  });

  test("each heading of a table of figures stands over its numbers, also beside an empty corner", async () => {
    const study =
      "uncertain: { x: { distribution: normal, mean: 1, sd: 0.1 } }\nderived: { y: 2 * x }\ndriver: monte-carlo";
    const page = await open(await reportOfFile(join(scratch({ "s.yaml": study }), "s.yaml")));
    const alignments = await page.$$eval(".figures thead td ~ th", (headings) =>
      headings.map((heading) => getComputedStyle(heading).textAlign),
    );
    expect(new Set(alignments)).toEqual(new Set(["right"]));
  });

  test("with scripts off, the answer, charts and table are there", async () => {
    const page = await open(await reportOfFile(shipped("guide-sizing")), { javaScriptEnabled: false });
    for (const selector of ["#answer data", "figure svg", ".designs td", "#checker pre"])
      expect(await page.locator(selector).first().isVisible()).toBe(true);
    expect(await page.innerText("#what-if")).toContain("needs scripts");
  });

  test("markup stays text, also in what the script writes", async () => {
    const page = await open(await reportOf(WITH_MARKUP));
    await page.click(".designs tr:has-text('</text>')");
    expect(await page.innerText("h1")).toBe(`<b>${MARKUP}`);
    expect(await page.innerText("#chosen-design")).toContain("<i>&lt;</text>");
    expect(await page.locator("img, b, i").count()).toBe(0);
  });

  test("with an external program, the panel says that it cannot compute, and designs can still be chosen", async () => {
    const folder = scratch({
      "double.cjs":
        'console.log(JSON.stringify({ y: 2 * JSON.parse(require("fs").readFileSync(0, "utf8")).x }));',
      "study.json": JSON.stringify({
        model: { command: ["node", "double.cjs"], inputs: { x: "mm" }, outputs: { y: "mm" } },
        variables: { x: { values: ["1 mm", "2 mm"] } },
        driver: { type: "grid" },
      }),
    });
    const report = await reportOfFile(join(folder, "study.json"));
    expect(report.page).not.toContain(folder);
    const page = await open(report);
    expect(await page.innerText("#what-if")).toMatch(/not available.*an external program/s);
    await page.click(".designs tbody tr");
    expect(await valuesIn(page, "#chosen-design")).toEqual({ x: "1", y: "2" });
  });
});
