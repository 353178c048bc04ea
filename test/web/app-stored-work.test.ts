// The ways in which work could be lost or mixed, one by one.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { unzipSync } from "fflate";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { writeApp } from "../../src/node/files/app-file.js";
import { launchProfile, neededChromium } from "../programs.js";
import { ROOT, scratch, tribopt } from "../support.js";
import * as app from "./app-page.js";
import { dumpStore, restoreStore } from "./browser-store.mjs";

const executablePath = neededChromium();
const LONG_STUDY = `variables: { x: { min: 0, max: 1 } }
derived: { worn: sin(x) }
objectives: [{ minimize: worn }]
keep: 10
driver: { type: monte-carlo, samples: 1000 }`;

const sample = (version) =>
  JSON.parse(gunzipSync(readFileSync(join(ROOT, "test/released/app", version, "store.json.gz"))));
const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");
const says = (page, text) => app.alerts(page).getByText(text).waitFor();
const factorIn = (page) => app.field(page, "Factor").inputValue();

describe.skipIf(!executablePath)("stored work", () => {
  const faults = [];
  let folder: string;
  let browser: import("playwright-core").BrowserContext;

  beforeEach(async () => {
    folder = scratch({ "wear.yaml": app.wearStudy(2), "data/wear.csv": app.wearTable(3), "blank.html": "" });
    await writeApp(join(folder, "mailed.html"), join(folder, "wear.yaml"));
    await writeApp(join(folder, "plain.html"));
    browser = await launchProfile(executablePath, join(folder, "profile"));
  });
  afterEach(async () => {
    await browser.close();
    expect(faults.splice(0)).toEqual([]);
  });

  const urlOf = (file, hash = "") => pathToFileURL(join(folder, file)).href + hash;

  /** `prepare` runs in the page before the app does. */
  async function tabOn(file, prepare) {
    const page = await browser.newPage();
    app.watchFaults(page, faults);
    if (prepare) await page.addInitScript(prepare);
    await page.goto(urlOf(file));
    if (file === "mailed.html") await app.settled(page);
    return page;
  }

  async function reload(page) {
    await page.reload();
    await app.settled(page);
  }

  async function recentIn(page) {
    await page.click(".brand");
    await page.waitForSelector("[data-work]");
    const lines = await page.locator("[data-work] a").allInnerTexts();
    // Without the time.
    return lines.map((line) =>
      line
        .split("\n")[0]
        .replace(/(?<=\.yaml) [^·]*/, " ")
        .trim(),
    );
  }

  async function setSamples(page, samples) {
    await app.goTo(page, "form");
    await page.locator('[aria-label$="Samples"]').fill(samples);
  }

  test("a mailed app, the same study again and a file that is no study all leave earlier work whole", async () => {
    const own = await tabOn("plain.html");
    await app.openStudy(own, { "wear.yaml": app.wearStudy(5), "wear.csv": app.wearTable(7) });
    await app.runIt(own);
    await app.pick(own, { "summary.json": await app.saved(own, "summary.json") });
    await says(own, "summary.json: this is not a study");
    expect(await app.wornShown(own)).toBe(35);

    await own.goto(urlOf("mailed.html"));
    await app.settled(own);
    expect([await factorIn(own), await own.locator("iframe").count()]).toEqual(["2", 0]);
    await app.openStudy(own, { "wear.yaml": app.wearStudy(5) });
    await says(own, "Your earlier work on wear.yaml is kept");
    expect(await recentIn(own)).toEqual([
      "wear.yaml",
      "wear.yaml · 1 table",
      "wear.yaml · 1 table · an answer",
    ]);
    await own.locator("[data-work] a").last().click();
    expect(await app.wornShown(own)).toBe(35);
  });

  test("a dropped table is what runs; the zip file runs in the command, and opens whole", async () => {
    const page = await tabOn("mailed.html");
    await app.drop(page, "wear.csv", app.wearTable(3));
    await says(page, "Nothing has changed");
    await app.drop(page, "other.csv", app.wearTable(1));
    await says(page, "runs do not read it");
    await app.drop(page, "wear.csv", app.wearTable(8));
    await says(page, "Runs read it as data/wear.csv");
    await app.runIt(page);
    expect(await app.wornShown(page)).toBe(16);
    await app.pinAnswer(page);
    await page.waitForSelector("nav .mark:text-is('1')");

    for (const name of ["wear-study.zip", "wear.zip"]) {
      const zip = await app.saved(page, name);
      const { stdout, stderr } = tribopt(["run", "wear.yaml", "--json"], scratch(unzipSync(zip)));
      expect([JSON.parse(stdout).best.worn, stderr]).toEqual([16, ""]);
      await app.openStudy(page, { [name]: zip });
      expect(await page.locator("nav .mark").allTextContents()).toEqual(["1"]);
      if (name === "wear-study.zip") await app.runIt(page, 2);
      expect(await app.wornShown(page)).toBe(16);
    }
  });

  test("a table that could be either of two is asked about", async () => {
    const page = await tabOn("plain.html");
    await app.openStudy(page, { "two.yaml": app.twoTables("a/t.csv", "b/t.csv") });
    for (const [path, table] of Object.entries({
      "a/t.csv": app.factorTable(3),
      "b/t.csv": app.wearTable(4),
    })) {
      await app.drop(page, "t.csv", table);
      await app.press(page, path);
      await says(page, `Runs read it as ${path}`);
    }
    await app.runIt(page);
    expect(JSON.parse(await app.saved(page, "summary.json")).best.worn).toBe(12);
  });

  test("tables of 50 MB survive a reload", async () => {
    const page = await tabOn("mailed.html");
    const names = ["first.csv", "second.csv"];
    const contents = names.map((name) => Buffer.alloc(50e6, `${name},1\n`));
    for (const [index, name] of names.entries()) writeFileSync(join(folder, name), contents[index]);
    await page.setInputFiles(
      "[type=file]",
      names.map((name) => join(folder, name)),
    );
    await says(page, "Opened second.csv");
    for (const name of names) writeFileSync(join(folder, name), "changed since");
    await reload(page);
    const entries = unzipSync(await app.saved(page, "-study.zip"));
    expect([...names, "data/wear.csv"].map((name) => digest(entries[name]))).toEqual(
      [...contents, app.wearTable(3)].map(digest),
    );
  });

  test("neither a double click nor Stop loses an answer", async () => {
    const page = await tabOn("plain.html");
    await app.openStudy(page, { "long.yaml": LONG_STUDY });
    await page.dblclick(".run", { delay: 60 });
    await page.waitForSelector('[data-run="1"] iframe');
    const complete = await app.saved(page, "summary.json");
    expect(JSON.parse(complete).status).toBe("complete");

    await setSamples(page, "1e10");
    await page.dblclick(".run", { delay: 60 });
    await page.waitForSelector(".status :text('left')");
    await page.dblclick(".stop");
    await page.waitForSelector('[data-run="2"] iframe');
    await reload(page);
    expect(JSON.parse(await app.saved(page, "summary.json")).status).toBe("interrupted");
    await app.press(page, "Show the complete answer");
    await page.waitForSelector('[data-run="1"] .stale');
    expect(await app.saved(page, "summary.json")).toEqual(complete);
  });

  test("a run goes on behind other work, and its answer goes to its own", async () => {
    const page = await tabOn("plain.html");
    await app.openStudy(page, { "long.yaml": LONG_STUDY.replace("1000", "1e10") });
    await app.press(page, "Run");
    await page.waitForSelector(".status :text('left')");
    await app.openStudy(page, { "wear.yaml": app.wearStudy(5), "wear.csv": app.wearTable(7) });
    await app.runIt(page);
    await page.click(".brand");
    await page.click("[data-work]:has-text('running') a");
    await page.waitForSelector(".stop");
    await page.evaluate(() => {
      document.querySelector(".stop").click();
      history.go(-2);
    });
    await says(page, "long.yaml: The run has ended");
    expect(await app.wornShown(page)).toBe(35);
    await app.press(page, "Show the answer");
    await page.waitForSelector("h1:has-text('long.yaml')");
    expect(await app.report(page).locator("#verdict").textContent()).toContain("The run was interrupted");
  });

  const deaf = () => {
    BroadcastChannel.prototype.postMessage = () => {};
  };

  test("two tabs that change one work unknown to each other both keep their edits, and say so", async () => {
    const [first, second] = [await tabOn("mailed.html", deaf), await tabOn("mailed.html", deaf)];
    await app.drop(first, "wear.csv", app.wearTable(9));
    await says(first, "Runs read it");
    await app.field(second, "Factor").fill("11");
    await says(second, "goes on with a copy");
    const worn = [];
    for (const page of [first, second]) {
      await reload(page);
      await app.runIt(page);
      worn.push(await app.wornShown(page));
    }
    expect(worn).toEqual([2 * 9, 11 * 3]);
    expect(await second.textContent("h1")).toContain("wear (copy).yaml");
  });

  test("work that another tab removes stays in this one, with its table", async () => {
    const [first, second] = [await tabOn("mailed.html"), await tabOn("mailed.html")];
    await first.click(".brand");
    await app.press(first, "Remove");
    await app.press(first, "Remove it");
    await says(second, "Another tab has removed this work");
    expect((await first.evaluate(dumpStore)).databases).toEqual([]);
    await app.runIt(second);
    await reload(second);
    await app.runIt(second, 2);
    expect(await app.wornShown(second)).toBe(6);
  });

  test("an edit that the store has not taken when its page closes is kept", async () => {
    const page = await tabOn("mailed.html");
    await page.evaluate(() => {
      // From here on no write gets past its first step.
      IDBObjectStore.prototype.get = () => ({});
    });
    await app.field(page, "Factor").fill("12");
    await page.close();
    expect(await factorIn(await tabOn("mailed.html"))).toBe("12");
  });

  test("typing up to the moment of closing leaves one piece of work, with the last key", async () => {
    for (const digits of ["123", "456", "789", "321", "654", "987"]) {
      const page = await tabOn("mailed.html");
      await page.evaluate((digits) => {
        const entry = document.querySelector("[aria-label=Factor]");
        // Each key has a write of its own to wait for, up to the page's last moment.
        function type(text) {
          entry.value = text;
          entry.dispatchEvent(new Event("input", { bubbles: true }));
        }
        type(digits[0]);
        addEventListener("beforeunload", () => type(digits));
      }, digits);
      await page.goto(urlOf("blank.html"));
      await page.goto(urlOf("mailed.html"));
      expect([await factorIn(page), (await recentIn(page)).length]).toEqual([digits, 1]);
      await page.close();
    }
  });

  test("an app file that is written anew shows its new study, and leads to the earlier work", async () => {
    const page = await tabOn("mailed.html");
    await app.field(page, "Factor").fill("44");
    await app.settled(page);
    writeFileSync(join(folder, "data/wear.csv"), app.wearTable(4));
    await writeApp(join(folder, "mailed.html"), join(folder, "wear.yaml"));
    const anew = await tabOn("mailed.html");
    expect(await factorIn(anew)).toBe("2");
    await app.turningTo(anew, () => app.press(anew, "Go to that"));
    expect(await factorIn(anew)).toBe("44");
  });

  test("a full browser is named at once, and what was stored stays", async () => {
    const page = await tabOn("plain.html");
    const session = await browser.newCDPSession(page);
    await session.send("Storage.overrideQuotaForOrigin", { origin: "file://", quotaSize: 8e6 });
    await page.reload();
    await app.openStudy(page, { "wear.yaml": app.wearStudy(2), "wear.csv": app.wearTable(3) });
    await app.runIt(page);
    await app.drop(page, "wear.csv", app.wearTable(4) + "\n".repeat(9e6));
    await says(page, "storage is full, and cannot keep data/wear.csv");
    await app.goTo(page, "form");
    await app.field(page, "Factor").fill("5");
    await app.settled(page);
    await reload(page);
    expect(faults.splice(0)).toEqual(["beforeunload"]);
    expect([await factorIn(page), await app.wornShown(page)]).toEqual(["5", 6]);
    await app.runIt(page, 2);
    expect(await app.wornShown(page)).toBe(15);
    expect(await app.alerts(page).textContent()).toBe("");
  });

  test("what a full browser has refused is stored once other work is removed", async () => {
    const page = await tabOn("plain.html");
    const session = await browser.newCDPSession(page);
    await session.send("Storage.overrideQuotaForOrigin", { origin: "file://", quotaSize: 8e6 });
    await page.reload();
    for (const name of ["first.yaml", "second.yaml"]) {
      await app.openStudy(page, {
        [name]: app.wearStudy(2),
        "wear.csv": app.wearTable(3),
        "large.csv": "\n".repeat(5e6),
      });
      await says(page, "Opened large.csv");
    }
    await says(page, "cannot keep large.csv");
    await page.click(".brand");
    await page.click("[data-work]:has-text('first.yaml') button");
    await app.press(page, "Remove it");
    await page.waitForSelector(".problem", { state: "detached" });
    await page.reload();
    expect(await recentIn(page)).toEqual(["second.yaml · 2 tables"]);
  });

  test("where the browser refuses storage the page says so at once, and keeps all work while it is open", async () => {
    const page = await tabOn("plain.html", () => {
      const refuse = () => {
        throw new DOMException("refused", "SecurityError");
      };
      for (const name of ["localStorage", "sessionStorage"])
        Object.defineProperty(window, name, { get: refuse });
      IDBFactory.prototype.open = refuse;
    });
    await says(page, "does not let the page keep your work");
    await app.openStudy(page, { "wear.yaml": app.wearStudy(5), "wear.csv": app.wearTable(7) });
    await app.runIt(page);
    await app.openStudy(page, { "long.yaml": LONG_STUDY });
    await page.click(".brand");
    await page.click("[data-work]:has-text('wear.yaml not kept') a");
    expect(await app.wornShown(page)).toBe(35);
  });

  /** A tab in which a release has left `stored`. */
  async function tabWith(stored, hash) {
    const page = await tabOn("blank.html");
    await page.evaluate(restoreStore, stored);
    await page.goto(urlOf("plain.html", hash));
    return page;
  }

  test.each(["v1", "v2"])("the store %s opens whole, and its report works", async (version) => {
    const page = await tabWith(sample(version));
    expect(await recentIn(page)).toEqual(["wear.yaml · edited · 1 table · a stale answer · 2 pins"]);
    await page.click("[data-work] a");
    expect([await factorIn(page), await app.wornShown(page)]).toEqual(["5", 4 * 0.25]);
    const frozen = unzipSync(readFileSync(join(ROOT, "test/released/app", version, "wear.zip")));
    const saved = unzipSync(await app.saved(page, "wear.zip"));
    for (const [path, content] of Object.entries(frozen))
      expect(digest(saved[path]), path).toBe(digest(content));

    await app.goTo(page, "compare");
    await page.click("[aria-label='Unpin Run 2: Answer']");
    await page.waitForSelector("nav .mark:text-is('1')");
    await app.pinAnswer(page);
    await page.waitForSelector("nav .mark:text-is('2')");
    await app.runIt(page, 3);
    expect(await app.wornShown(page)).toBe(5 * 0.25);

    await page.click(".brand");
    await app.press(page, "Remove");
    await app.press(page, "Remove it");
    await page.waitForSelector("[data-work]", { state: "detached" });
    await page.reload();
    await page.waitForSelector("[data-study]");
    expect(await page.locator("[data-work]").count()).toBe(0);
  });

  test("format 1 with another study in the tab, in the browser and in the answer gives three pieces", async () => {
    const stored = sample("v1");
    for (const part of ["local", "session"])
      stored[part]["tribopt:work"] = stored[part]["tribopt:work"].replace("wear.yaml", `${part}.yaml`);
    const page = await tabWith(stored, "#form");
    await says(page, "Your earlier work on local.yaml and wear.yaml");
    expect(await page.textContent("h1")).toContain("session.yaml");
    expect((await recentIn(page)).sort()).toEqual([
      "local.yaml · edited · 1 table · 2 pins",
      "session.yaml · edited · 1 table · 2 pins",
      "wear.yaml · 1 table · an answer",
    ]);
    const after = await page.evaluate(dumpStore);
    expect([after.local, after.databases.find(({ name }) => name === "tribopt")]).toEqual([
      stored.local,
      stored.databases[0],
    ]);
  });

  test("an app file goes on with the work of format 1 that began with its study, and offers a table that was passed over", async () => {
    const stored = sample("v1");
    const dropped = `"attachments":{"wear.csv":"${btoa(app.wearTable(7))}",`;
    stored.local["tribopt:work"] = stored.local["tribopt:work"].replace('"attachments":{', dropped);
    await writeApp(join(folder, "plain.html"), join(ROOT, "test/released/app/wear.yaml"));
    const page = await tabWith({ ...stored, session: {} });
    await app.press(page, "Use that one instead");
    await app.runIt(page, 3);
    expect([await app.wornShown(page), (await recentIn(page)).length]).toEqual([5 * 7, 1]);
  });

  test("work of a newer format is counted, and left as it is", async () => {
    const stored = sample("v2");
    stored.databases[0].values.find(({ format }) => format).format = 3;
    const page = await tabWith(stored);
    await page.waitForSelector("text=1 piece of work that only a newer tribopt can open");
    expect((await page.evaluate(dumpStore)).databases).toEqual(stored.databases);
  });
});
