// Stores what a built release's app keeps in a browser, and the zip file that it saves. Run it once for each new format:
//   node test/released/freeze-app.mjs RELEASE/dist/cli.js test/released/app/v2
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { dumpStore } from "../web/browser-store.mjs";

const [command, sample] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "tribopt-"));
const app = join(folder, "tribopt.html");
const study = fileURLToPath(new URL("app/wear.yaml", import.meta.url));
execFileSync(process.execPath, [command, "app", study, "--out", app, "--no-open"]);

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  args: ["--disable-background-networking"],
});
const page = await browser.newPage();
await page.goto(pathToFileURL(app).href);

async function setFactor(factor) {
  await page.click("nav :text('Set up')");
  await page.fill("[aria-label=Factor]", String(factor));
}

// Two runs with a pin each, and then an edit that leaves the answer stale.
for (const run of [1, 2]) {
  await setFactor(2 * run);
  await page.click("button:text-is('Run')");
  await page.frameLocator(`[data-run="${run}"] iframe`).locator(".live [name=pin-answer]").click();
  await page.waitForSelector(`nav .mark:text-is('${run}')`);
}
await setFactor(5);
await page.waitForSelector(".run-bar[aria-busy=false]");

await page.click("button:text-is('Save…')");
const [download] = await Promise.all([page.waitForEvent("download"), page.click("[data-file='wear.zip']")]);
mkdirSync(sample, { recursive: true });
await download.saveAs(join(sample, "wear.zip"));
writeFileSync(join(sample, "store.json.gz"), gzipSync(JSON.stringify(await page.evaluate(dumpStore))));
await browser.close();
rmSync(folder, { recursive: true });
