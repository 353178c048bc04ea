// Random use of three tabs of two app files, against a model of what each piece of work must hold.
// SEED and STEPS choose another or a longer walk.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import seedrandom from "seedrandom";
import { expect, onTestFinished, test } from "vitest";
import { writeApp } from "../../src/node/files/app-file.js";
import { launchProfile, neededChromium } from "../programs.js";
import { scratch } from "../support.js";
import * as app from "./app-page.js";

const executablePath = neededChromium();
const STEPS = Number(process.env.STEPS ?? 60);
const APPS = { left: { factor: 2, depth: 3 }, right: { factor: 5, depth: 7 } };

const fresh = ({ factor, depth }) => ({ factor, depth, runCount: 0, answer: undefined, pins: [] });

/** Runs in the page: every piece of work in the store, in the model's terms, and how many files belong to none. */
async function readStore() {
  const settled = (request) =>
    new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
  const database = await settled(indexedDB.open("tribopt-work"));
  const store = database.transaction("work").objectStore("work");
  const [keys, values] = await Promise.all([store.getAllKeys(), store.getAll()].map(settled));
  database.close();
  const unused = new Set(keys.filter((key) => key.startsWith("file/")));
  const pieces = {};
  for (const { id, work } of values.filter((value) => value.work)) {
    const textOf = (files, name) => values[keys.indexOf(`file/${id}/${files.get(name)}`)].text();
    const inputsOf = async ({ text, attachments }) => ({
      factor: Number(text.match(/factor: (\d+)/)[1]),
      depth: Number((await textOf(attachments, "data/wear.csv")).split("\n")[2]),
    });
    const [answer] = work.answers;
    for (const files of [work.study.attachments, answer?.study.attachments, answer?.files])
      for (const file of files?.values() ?? []) unused.delete(`file/${id}/${file}`);
    pieces[id] = {
      ...(await inputsOf(work.study)),
      runCount: work.runCount,
      answer: answer && {
        ...(await inputsOf(answer.study)),
        worn: Math.round(JSON.parse(await textOf(answer.files, "summary.json")).best.worn),
      },
      pins: work.pins.map(({ values }) => Math.round(values.find(({ name }) => name === "worn").cell)),
    };
  }
  return { pieces, unusedFiles: unused.size };
}

async function shownIn(page) {
  const hasReport = (await page.locator("iframe").count()) > 0;
  const marks = await page.locator("nav .mark").allTextContents();
  return {
    id: await app.idOf(page),
    factor: Number(await app.field(page, "Factor").inputValue()),
    worn: hasReport ? await app.wornShown(page) : undefined,
    isStale: marks.includes("stale"),
    pinCount: Number(marks.find((mark) => mark !== "stale") ?? 0),
  };
}

async function walk() {
  const random = seedrandom(process.env.SEED ?? "1");
  const oneOf = (items) => items[Math.floor(random() * items.length)];
  const folder = scratch({});
  for (const [name, { factor, depth }] of Object.entries(APPS)) {
    // The two studies have the same names, so that only the app can keep them apart.
    const source = scratch({ "wear.yaml": app.wearStudy(factor), "data/wear.csv": app.wearTable(depth) });
    await writeApp(join(folder, `${name}.html`), join(source, "wear.yaml"));
  }
  const faults = [];
  let browser = await launchProfile(executablePath, join(folder, "profile"));
  onTestFinished(() => browser.close());

  const model = {};
  /** By app file: the piece that its study became. */
  const ofApp = {};
  const tabs = [{ file: "left" }, { file: "right" }, { file: "left" }];
  const pinnedDesigns = new Set();
  let lastNumber = 10;

  async function openFile(tab) {
    tab.page = await browser.newPage();
    app.watchFaults(tab.page, faults);
    await tab.page.goto(pathToFileURL(join(folder, `${tab.file}.html`)).href);
    await app.settled(tab.page);
    if (!model[ofApp[tab.file]]) {
      ofApp[tab.file] = await app.idOf(tab.page);
      expect(model).not.toHaveProperty(ofApp[tab.file]);
      model[ofApp[tab.file]] = fresh(APPS[tab.file]);
    }
    tab.id = ofApp[tab.file];
  }

  const actions = {
    async edit({ page, id }) {
      model[id].factor = ++lastNumber;
      await app.goTo(page, "form");
      await app.field(page, "Factor").fill(String(lastNumber));
    },
    async drop({ page, id }) {
      model[id].depth = ++lastNumber;
      await app.drop(page, "wear.csv", app.wearTable(lastNumber));
    },
    async run({ page, id }) {
      const { factor, depth } = model[id];
      model[id].answer = { factor, depth, worn: factor * depth };
      await app.runIt(page, ++model[id].runCount);
    },
    async pin(tab) {
      if (!model[tab.id].answer) await actions.run(tab);
      const { answer, pins } = model[tab.id];
      const design = `${tab.id} ${answer.factor} ${answer.depth}`;
      if (!pinnedDesigns.has(design)) pins.push(answer.worn);
      pinnedDesigns.add(design);
      await app.pinAnswer(tab.page);
    },
    async reload({ page }) {
      await page.reload();
      await app.settled(page);
    },
    async close(tab) {
      await tab.page.close();
      await openFile(tab);
    },
    async editAndReloadAtOnce(tab) {
      await actions.edit(tab);
      await actions.reload(tab);
    },
    async editAndCloseAtOnce(tab) {
      await actions.edit(tab);
      await actions.close(tab);
    },
    async openStudy(tab) {
      const values = { factor: ++lastNumber, depth: ++lastNumber };
      const files = { "wear.yaml": app.wearStudy(values.factor), "wear.csv": app.wearTable(values.depth) };
      tab.id = await app.openStudy(tab.page, files);
      expect(model).not.toHaveProperty(tab.id);
      model[tab.id] = fresh(values);
    },
    async openRecent(tab) {
      tab.id = oneOf(Object.keys(model));
      await (await listedIn(tab.page, tab.id)).locator("a").click();
    },
    async remove(tab) {
      const id = oneOf(Object.keys(model).filter((each) => !tabs.some((open) => open.id === each)));
      if (!id) return;
      await (await listedIn(tab.page, id)).locator("button").click();
      await app.press(tab.page, "Remove it");
      delete model[id];
      await tab.page.click("a:has-text('Go on with')");
    },
  };

  async function listedIn(page, id) {
    await page.click(".brand");
    const count = Object.keys(model).length;
    if (count > 5) await app.press(page, `Show all ${count}`);
    await expect.poll(() => page.locator("[data-work]").count()).toBe(count);
    return page.locator(`[data-work="${id}"]`);
  }

  async function restart() {
    await browser.close();
    browser = await launchProfile(executablePath, join(folder, "profile"));
    for (const tab of tabs) await openFile(tab);
  }

  async function expectModel(story) {
    const options = { message: story.join(", "), timeout: 20_000 };
    await expect
      .poll(() => tabs[0].page.evaluate(readStore), options)
      .toEqual({ pieces: model, unusedFiles: 0 });
    for (const { page, id } of tabs) {
      const { factor, depth, answer, pins } = model[id];
      const isStale = answer !== undefined && (answer.factor !== factor || answer.depth !== depth);
      await expect
        .poll(() => shownIn(page), options)
        .toEqual({ id, factor, worn: answer?.worn, isStale, pinCount: pins.length });
      await app.settled(page);
    }
    expect(faults, options.message).toEqual([]);
  }

  for (const tab of tabs) await openFile(tab);
  const story = [];
  let deck = [];
  for (let step = 0; step < STEPS; step++) {
    // Dealt as from a pack of cards, so that every kind of step comes up.
    if (deck.length === 0) deck = [...Object.keys(actions), "edit", "drop", "run", "pin"];
    const [action] = deck.splice(Math.floor(random() * deck.length), 1);
    const tab = oneOf(tabs);
    story.push(`${action} in ${tabs.indexOf(tab)}`);
    await actions[action](tab);
    await expectModel(story);
    if (step !== Math.floor(STEPS * 0.6)) continue;
    await restart();
    await expectModel([...story, "restart"]);
  }
}

test.skipIf(!executablePath)(
  "every piece of work is what its model says, after each step",
  walk,
  20_000 * STEPS,
);
