// What a user does in the app, for the tests that drive it in Chromium.
import { readFileSync } from "node:fs";
import { expect } from "vitest";

export const press = (page, name) => page.locator(`button:text-is("${name}"):visible`).click();
export const field = (page, name) => page.locator(`[aria-label="${name}"]`);
export const goTo = (page, screen) => page.click(`nav [href^="#${screen}"]`);
export const report = (page) => page.frameLocator("iframe");
export const alerts = (page) => page.locator("[role=alert]");
export const idOf = (page) => page.evaluate(() => location.hash.split("/")[1]);

/** The study is checked, and the store has taken or refused it. */
export const settled = (page) => page.waitForSelector(".run-bar[aria-busy=false]");

/** Does something that leads to another piece of work, and waits until that is shown. */
export async function turningTo(page, act) {
  const before = await idOf(page);
  await act();
  await page.waitForFunction((id) => ![undefined, id].includes(location.hash.split("/")[1]), before);
  await page.waitForSelector("[data-screen=form]");
  await settled(page);
  return idOf(page);
}

/** `files` has each one's content by its name. */
export function pick(page, files) {
  const picked = Object.entries(files).map(([name, content]) => ({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from(content),
  }));
  return page.setInputFiles("[type=file]", picked);
}

export const openStudy = (page, files) => turningTo(page, () => pick(page, files));

export function drop(page, name, text) {
  return page.evaluate(
    ([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    [name, text],
  );
}

export async function runIt(page, runNumber = 1) {
  await press(page, "Run");
  await page.waitForSelector(`[data-screen=answer] [data-run="${runNumber}"] iframe`);
}

export async function pinAnswer(page) {
  await goTo(page, "answer");
  const button = report(page).locator(".live [name=pin-answer]");
  // Chromium sends the mouse into a frame only once it has drawn it, and Playwright does not wait for that.
  await expect
    .poll(
      async () => {
        await button.hover();
        return button.evaluate((element) => element.matches(":hover"));
      },
      { timeout: 20_000 },
    )
    .toBe(true);
  await button.click();
}

export async function saved(page, ending) {
  await press(page, "Save…");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.click(`[data-file$="${ending}"]`),
  ]);
  await press(page, "Close");
  return readFileSync(await download.path());
}

/** Adds to `faults` whatever the page logs as wrong, asks in a box, or fetches. */
export function watchFaults(page, faults) {
  page.setDefaultTimeout(60_000);
  page.on(
    "console",
    (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()),
  );
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("dialog", (dialog) => {
    faults.push(`${dialog.type()} ${dialog.message()}`.trim());
    dialog.accept();
  });
  page.on(
    "request",
    (request) => /^(blob:|data:|file:.*\.html(#|$))/.test(request.url()) || faults.push(request.url()),
  );
}

/** The smallest study with a table. Its best design has `worn` = `factor` × the least depth. */
export const wearStudy = (factor, path = "data/wear.csv") => `parameters:
  factor: ${factor}
derived:
  worn: factor * depth
objectives:
  - minimize: worn
driver: { type: table, file: ${path} }
`;

/** The same, with `factor` from a table of one load case. */
export const twoTables = (factors, depths) => `derived: { worn: factor * depth }
cases: '${factors}' # mine
objectives: [{ minimize: worn }]
driver: { type: table, file: '${depths}' }
`;

export const factorTable = (factor) => `case,factor\nhot,${factor}\n`;
export const wearTable = (least) => `depth [mm]\n${least + 2}\n${least}\n${least + 1}\n`;

/** The best design's `worn` in the report that the page holds. */
export async function wornShown(page) {
  const text = await report(page).locator("#answer").textContent();
  return Number(text.match(/worn\D*([\d.]+)/)[1]);
}
