import { statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import {
  atMost,
  type BenchCase,
  type Finding,
  median,
  ROOT,
  SCRATCH,
  timeOnce,
  tribopt,
} from "../harness.js";

const APP = join(ROOT, "dist/tribopt.html");
const ROUNDS = 5;

async function secondsFor(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** In a fresh profile, so that nothing is cached. Both the app and the command draw the report. */
async function lap(browser: Browser): Promise<Record<"ready" | "app" | "command", number>> {
  const page = await browser.newPage();
  const ready = await secondsFor(async () => {
    await page.goto(pathToFileURL(APP).href);
    await page.waitForFunction("document.querySelector('[data-study]')");
  });
  await page.click("[data-study=guide-tolerance]");
  await page.waitForSelector(".ready");
  const app = await secondsFor(async () => {
    await page.click(".run");
    await page.waitForFunction("document.querySelector('iframe')");
  });
  await page.close();
  const command = tribopt("run", join(ROOT, "studies/guide-tolerance.yaml"), "--out", join(SCRATCH, "app"));
  return { ready, app, command: timeOnce(command).seconds };
}

async function run(): Promise<Finding[]> {
  const browser = await chromium.launch({
    executablePath: "/usr/bin/chromium",
    args: ["--disable-background-networking"],
  });
  const laps: Awaited<ReturnType<typeof lap>>[] = [];
  try {
    for (let round = 0; round < ROUNDS; round++) laps.push(await lap(browser));
  } finally {
    await browser.close();
  }
  const [ready, app, command] = (["ready", "app", "command"] as const).map((key) =>
    median(laps.map((each) => each[key])),
  );
  return [
    atMost("size of tribopt.html, MB", statSync(APP).size / 1e6, 4),
    atMost("from opening it to the first screen, s", ready, 2),
    atMost(
      "a million samples: time over the command's",
      app / command,
      2,
      `(${app.toFixed(2)} s / ${command.toFixed(2)} s)`,
    ),
  ];
}

export default { title: "The app in Chromium, from disk", needs: ["chromium"], run } satisfies BenchCase;
