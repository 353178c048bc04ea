import { availableParallelism } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { launchChromium, neededChromium } from "../programs.js";
import { ROOT } from "../support.js";
import { alerts, openStudy, press, report } from "./app-page.js";

const executablePath = neededChromium();
const ENDLESS = `variables: { x: { min: 0, max: 1 } }
derived: { y: sin(x) }
objectives: [minimize: y]
keep: 10
driver: { type: monte-carlo, samples: 1e10 }`;

// With one core, a run has no helper.
describe.skipIf(!executablePath || availableParallelism() < 2)("a run whose workers fail", () => {
  let browser: import("playwright-core").Browser;
  let page: import("playwright-core").Page;
  const workerCount = () => expect.poll(() => page.workers().length, { timeout: 30_000 });

  beforeAll(async () => {
    browser = await launchChromium(executablePath);
    page = await browser.newPage();
    await page.goto(pathToFileURL(join(ROOT, "dist/tribopt.html")).href);
    await page.waitForSelector(".main-uses");
    await openStudy(page, { "endless.yaml": ENDLESS });
  });
  afterAll(() => browser?.close());

  /** Gives the run's worker and its first helper. The worker that checks the study came before them. */
  async function startRun() {
    await press(page, "Run");
    await page.waitForSelector(".status :text('left')");
    await workerCount().toBeGreaterThan(2);
    return page.workers().slice(1);
  }

  async function expectEnded(why) {
    await alerts(page).getByText(why).waitFor();
    await workerCount().toBe(1);
  }

  test("can be ended although it does not stop", async () => {
    const [runner] = await startRun();
    await runner.evaluate("void setTimeout(() => { for (;;); })");
    await press(page, "Stop");
    await press(page, "End without results");
    await expectEnded("The run was stopped before it had results.");
  });

  test("ends with the error of a helper", async () => {
    const [, helper] = await startRun();
    await helper.evaluate("void setTimeout(() => { throw new Error('the helper broke'); })");
    await expectEnded("the helper broke");
  });

  test("leaves the next run sound", async () => {
    await startRun();
    await press(page, "Stop");
    expect(await report(page).locator("#verdict").textContent()).toContain("The run was interrupted");
  });
});
