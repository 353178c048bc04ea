// Studies and their tables on their way into the app and out of it.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { filesNamedIn, isStudy } from "../../src/study/outline.js";
import { attachmentKeys, pathsFor, withAttachment } from "../../src/web/attachments.js";
import { archiveOf, workInArchive } from "../../src/web/state/archive.js";
import { readFiles } from "../../src/web/state/files.js";
import { newWork } from "../../src/web/state/work.js";
import { ROOT, scratch, tribopt } from "../support.js";
import { factorTable, twoTables, wearStudy, wearTable } from "./app-page.js";

const filesOf = (texts) => new Map(Object.entries(texts).map(([path, text]) => [path, new Blob([text])]));
const studyOf = (text, tables = {}) => ({ fileName: "wear.yaml", text, attachments: filesOf(tables) });
const zipOf = (texts) =>
  zipSync(Object.fromEntries(Object.entries(texts).map(([path, text]) => [path, strToU8(text)])));
const bytesOf = async (blob) => new Uint8Array(await blob.arrayBuffer());
const textsOf = async (files) =>
  Object.fromEntries(await Promise.all([...files].map(async ([path, blob]) => [path, await blob.text()])));

test("every place in which a study names a file is found, even beside mistakes", () => {
  const text = `nonsense: 1
models:
  a: { table: runs.csv }
  b: { use: ./own.mjs }
  c: { use: guide }
  d: { command: [ccx], templates: [arm.inp], outputs: { f: { file: arm.dat } } }
parameters: { file: 3 }
uncertain: { u: { distribution: measured, file: " u.csv " } }
cases: cases.xlsx
driver: { type: table, file: rows.csv }`;
  expect(filesNamedIn(text).map(({ name, isTable }) => [name, isTable])).toEqual([
    ["runs.csv", true],
    ["./own.mjs", false],
    ["arm.inp", false],
    ["u.csv", true],
    ["cases.xlsx", true],
    ["rows.csv", true],
  ]);
  expect(filesNamedIn("model: { table: t.csv }\ncases: { file: c.csv }").map(({ at }) => at)).toEqual([
    ["model", "table"],
    ["cases", "file"],
  ]);
});

test.each([
  [true, "modle: guide"],
  [true, "name: started"],
  [true, "model: guide\nparameters: { force: [1 N"],
  [true, '{"model":"guide","driver":"grid"}'],
  [false, ""],
  [false, '{"name":"a","version":"1","description":"b"}'],
  [false, wearTable(1)],
  [true, '{\n  "model": "guide"\n  "parameters": {\n    "a": 1,\n    "b": 2,\n    "c": 3'],
  [false, "Name: rig 3\nDate: 1 May\ntime,depth\n1,2\n3,4"],
  [false, "- a\n- b"],
  [false, "\0\0"],
  ...[
    "package.json",
    "results/slide/summary.json",
    "results/guide-paper-table/summary.json",
    "studies/study.schema.json",
  ].map((file) => [false, readFileSync(join(ROOT, file), "utf8")]),
])("a text is a study: %s (%#)", (expected, text) => expect(isStudy(text)).toBe(expected));

describe("tribopt app", () => {
  const packedIn = (folder) =>
    JSON.parse(
      readFileSync(join(folder, "tribopt.html"), "utf8").match(/id="opened-study">(.*?)<\/script>/)[1],
    );

  test("writes one file, with a study's table in it, and replaces no other file", () => {
    // The mistake would keep a check from ever reading the table.
    const folder = scratch({
      "notes.html": "mine",
      "s.yaml": `model: gide\n${wearStudy(2)}`,
      "data/wear.csv": wearTable(1),
    });
    expect(tribopt(["app", "s.yaml", "--no-open"], folder)).toMatchObject({ status: 0, stderr: "" });
    expect(packedIn(folder).attachments).toEqual({ "data/wear.csv": btoa(wearTable(1)) });
    expect(readFileSync(join(folder, "tribopt.html"), "utf8")).toMatch(/@codemirror\/view \S+ \(MIT\)/);
    expect(tribopt(["app", "--no-open", "--out", "notes.html"], folder).stderr).toContain("is left alone");
    expect(readFileSync(join(folder, "notes.html"), "utf8")).toBe("mine");
  });

  test.each([
    ["s.yaml", wearStudy(2), "wear.csv: there is no such file"],
    ["s.yaml", "model: gide\ncases: loads.csv", "loads.csv: there is no such file"],
    ["wear.csv", wearTable(1), "wear.csv: this is not a study"],
    ["summary.json", readFileSync(join(ROOT, "results/slide/summary.json"), "utf8"), "this is not a study"],
  ])("refuses %s (%#)", (name, text, message) => {
    const folder = scratch({ [name]: text });
    expect(tribopt(["app", name, "--no-open"], folder)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(existsSync(join(folder, "tribopt.html"))).toBe(false);
  });
});

describe("a dropped table", () => {
  test.each([
    ["data/wear.csv", "data/wear.csv", "wear.csv"],
    ["./data/wear.csv", "./data/wear.csv", "wear.csv"],
    ["data\\wear.csv", "wear.csv", "wear.csv"],
    ["../data/Wear.CSV", "../data/Wear.CSV", "wear.csv"],
    ["/rig/Verschleiß ü.csv", "/rig/Verschleiß ü.csv", "Verschleiß ü.csv".normalize("NFD")],
  ])("takes the place of the one that served for %s", async (path, key, name) => {
    const study = studyOf(wearStudy(2, `'${path}'`), { [key]: "old" });
    const [place, ...others] = pathsFor(name, study);
    const attachments = withAttachment(study, place, new Blob(["new"]));
    const [serving] = attachmentKeys({ ...study, attachments }).values();
    expect([others, await textsOf(attachments)]).toEqual([[], { [serving]: "new" }]);
  });

  test("never serves for two paths, nor for another folder's", () => {
    const study = studyOf(twoTables("a/wear.csv", "b/wear.csv"), { "wear.csv": "", "c/wear.csv": "" });
    expect([...attachmentKeys(study).values()]).toEqual([undefined, undefined]);
    expect(pathsFor("wear.csv", study)).toEqual(["a/wear.csv", "b/wear.csv"]);
    expect([
      ...attachmentKeys(studyOf(wearStudy(2, "2026/wear.csv"), { "2025/wear.csv": "" })).values(),
    ]).toEqual([undefined]);
  });

  test.each(["report.html", "summary.json", "drawing.pdf"])("is not %s", async (name) => {
    await expect(readFiles([new File(['{"status":1}'], name)])).rejects.toThrow(/n(ot|either) a study/);
  });
});

describe("a saved zip file", () => {
  test.each([
    ["data/wear.csv", "b.csv", ["wear.csv", "b.csv"]],
    ["../a/wear.csv", "../b/wear.csv", ["../a/wear.csv", "../b/wear.csv"]],
    ["C:\\rig\\wear.csv", "rig\\b.csv", ["wear.csv", "b.csv"]],
    ["/rig/wear.csv", "tables/wear.csv", ["/rig/wear.csv", "tables/wear.csv"]],
    ["results/wear/designs.csv", "./x/../b.csv", ["designs.csv", "b.csv"]],
  ])("runs in the command and opens again, with %s and %s", async (first, second, keys) => {
    const tables = { [keys[0]]: factorTable(3), [keys[1]]: wearTable(5) };
    const study = studyOf(twoTables(first, second), tables);
    const answer = {
      study,
      runNumber: 1,
      isFinished: true,
      warnings: [],
      files: filesOf({ "designs.csv": "x", "record.bin": "" }),
    };
    const zip = await bytesOf(await archiveOf(study, newWork(study), answer));
    const folder = scratch(unzipSync(zip));
    const { stdout, stderr } = tribopt(["run", "wear.yaml", "--json", "--no-report", "--out", "out"], folder);
    expect(stderr).toBe("");
    expect(JSON.parse(stdout).best.worn).toBe(15);

    const { work } = await workInArchive(zip, "wear.zip");
    const served = [...attachmentKeys(work.study).values()].map((key) =>
      work.study.attachments.get(key).text(),
    );
    expect(await Promise.all(served)).toEqual(Object.values(tables));
    expect(work.study.text).toContain("# mine");
    expect(await textsOf(work.answers[0].files)).toEqual({ "designs.csv": "x", "record.bin": "" });
  });

  test.each(["wear.yaml", "data/wear.csv", "results/wear/record.bin"])(
    "shows no answer once %s has changed",
    async (path) => {
      const study = studyOf(wearStudy(2), { "wear.csv": wearTable(1) });
      const answer = {
        study,
        runNumber: 1,
        isFinished: true,
        warnings: [],
        files: filesOf({ "record.bin": "" }),
      };
      const entries = unzipSync(await bytesOf(await archiveOf(study, newWork(study), answer)));
      const inFolder = () => zipSync({ mailed: entries, "__MACOSX/mailed/._wear.yaml": strToU8("\0") });
      expect((await workInArchive(inFolder(), "wear.zip")).work.answers).toHaveLength(1);
      entries[path] = strToU8(`${strFromU8(entries[path])}\n`);
      const { work, remark } = await workInArchive(inFolder(), "wear.zip");
      expect([work.answers, [...work.study.attachments.keys()]]).toEqual([[], ["data/wear.csv"]]);
      expect(remark).toContain("are not shown");
    },
  );

  test("someone's own opens with the tables beside and above its study", async () => {
    const zip = zipOf({
      "p/study/wear.yaml": wearStudy(2, "../data/wear.csv"),
      "p/data/wear.csv": "t",
      "p/notes.pdf": "",
      "p/.git/HEAD": "",
    });
    expect(await textsOf((await workInArchive(zip, "p.zip")).work.study.attachments)).toEqual({
      "../data/wear.csv": "t",
    });
  });

  test.each([
    [zipOf({ "wear.csv": "" }), "holds no study"],
    [zipOf({ "a.yaml": "model: guide", "b.yaml": "model: oil" }), "several studies: a.yaml and b.yaml"],
    [zipOf({ "a.yaml": "model: guide" }).slice(0, 60), "cannot be unpacked"],
  ])("is refused with its cause (%#)", (zip, message) =>
    expect(workInArchive(zip, "x.zip")).rejects.toThrow(message),
  );

  test("is refused if a byte of a table is damaged", async () => {
    const study = studyOf(wearStudy(2), { "wear.csv": "depth [mm]\n121\n" });
    const zip = Buffer.from(await bytesOf(await archiveOf(study, newWork(study))));
    zip.write("921", zip.indexOf("\n121\n") + 1);
    await expect(workInArchive(zip, "x.zip")).rejects.toThrow(/cannot be unpacked: .*CRC/i);
  });

  test("opens with names in the DOS code page, as Windows writes them", async () => {
    const zip = zipOf({ "wear.yaml": wearStudy(2, "Größe.csv"), "GrXYe.csv": "t" });
    const named = Buffer.from(zip).toString("latin1").replaceAll("GrXYe", "Gr\x94\xe1e");
    const { work } = await workInArchive(Buffer.from(named, "latin1"), "x.zip");
    expect([...work.study.attachments.keys()]).toEqual(["Größe.csv"]);
  });

  test("keeps a JSON study JSON", async () => {
    const study = { ...studyOf('{"cases": "../t/a.csv", "seed": 2}', { "a.csv": "" }), fileName: "s.json" };
    const entries = unzipSync(await bytesOf(await archiveOf(study, newWork(study))));
    expect(JSON.parse(strFromU8(entries["s.json"]))).toEqual({ cases: "tables/a.csv", seed: 2 });
  });

  test("is refused before it is unpacked if it claims too much", async () => {
    const zip = Buffer.from(zipSync({ "a.yaml": strToU8("model: guide") }, { level: 0 }));
    zip.writeUInt32LE(2e9, zip.indexOf("PK\x01\x02") + 24);
    await expect(workInArchive(zip, "x.zip")).rejects.toThrow("more than the limit of 1000 MB");
  });

  test.each([
    ["v1", 0],
    ["v2", 1],
  ])("of the release with the store %s opens", async (version, answerCount) => {
    const { work } = await workInArchive(
      readFileSync(join(ROOT, "test/released/app", version, "wear.zip")),
      "wear.zip",
    );
    const source = (file) => readFileSync(join(ROOT, "test/released/app", file), "utf8");
    expect(work.study.text).toBe(source("wear.yaml").replace("factor: 2", "factor: 4"));
    expect(await textsOf(work.study.attachments)).toEqual({ "data/wear.csv": source("data/wear.csv") });
    expect([work.answers.length, work.pins.length]).toEqual([answerCount, 2 * answerCount]);
  });
});
