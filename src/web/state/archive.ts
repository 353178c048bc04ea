// A piece of work as a zip file, which is laid out as the command expects it.

import { strFromU8, strToU8, zipSync } from "fflate";
import * as z from "zod";
import { LIMITS } from "../../problem/limits.js";
import { RECORD_FILE } from "../../results/finished-run.js";
import { fromTaggedJson, toTaggedJson } from "../../results/stored/tagged-json.js";
import { decodeText } from "../../study/decode-text.js";
import { filesNamedIn, isStudy } from "../../study/outline.js";
import { listParts, unpackedSize } from "../../study/tables/zip.js";
import { listed } from "../../wording/format.js";
import { attachmentKeys, baseNameOf, plainPath } from "../attachments.js";
import { type Files, type StudyFile, stemOf } from "../study-file.js";
import { inTurn, set } from "../text/edits.js";
import { StudyText } from "../text/study-text.js";
import { checksumOf } from "./checksum.js";
import { NO_TABLE, STUDY_FILE } from "./file-kinds.js";
import { type Answer, answerSchema, newWork, type Work, workSchema } from "./work.js";

/** Beside the study: what only the app has a use for. */
const EXTRAS_FILE = ".tribopt-app.json";
const EXTRAS_FORMAT = 1;
/** Packed, and also unpacked. */
export const MOST_ARCHIVE_BYTES = 1e9;
/** What systems and tribopt add to a folder. */
const HIDDEN = /(^|\/)(\.[^./]|__MACOSX\/|~\$|Thumbs\.db$)/;

const extrasSchema = workSchema.pick({ pins: true, runCount: true }).extend({
  format: z.literal(EXTRAS_FORMAT),
  answer: answerSchema.omit({ study: true, files: true }).optional(),
  /** Of all other files. The answer is shown only with the study and tables that gave it. */
  checksum: z.string(),
});

type Entries = Files<Uint8Array>;

const resultsFolderOf = (study: StudyFile): string => `results/${stemOf(study.fileName)}/`;

function checksumOfEntries(entries: Entries, study: StudyFile): string {
  const paths = [...entries.keys()]
    .filter((path) => study.attachments.has(path) || !HIDDEN.test(path))
    .sort();
  return checksumOf(...paths.flatMap((path) => [path, entries.get(path) as Uint8Array]));
}

/**
 * The study with each attachment under the path by which it names that.
 * A path that leads out of its folder, or works on one system only, is changed in the text.
 */
export function selfContained(study: StudyFile): StudyFile {
  const keys = attachmentKeys(study);
  const isInside = (path: string): boolean =>
    !/^(\/|\.\.\/|~\/)|:/.test(path) && !path.startsWith(resultsFolderOf(study));
  const taken = new Set([...keys.keys(), study.fileName].map((path) => path.toLowerCase()));
  function freePath(path: string): string {
    let free = `tables/${baseNameOf(path)}`;
    for (let count = 2; taken.has(free.toLowerCase()); count++) free = `tables/${count}/${baseNameOf(path)}`;
    taken.add(free.toLowerCase());
    return free;
  }
  const places = new Map<string, string>();
  const attachments: Files = new Map();
  for (const [path, key] of keys) {
    if (key === undefined) continue;
    places.set(path, isInside(path) ? path : freePath(path));
    attachments.set(places.get(path) as string, study.attachments.get(key) as Blob);
  }
  const used = new Set(keys.values());
  for (const [key, content] of study.attachments) {
    const path = plainPath(key);
    if (!used.has(key))
      attachments.set(isInside(path) && !attachments.has(path) ? path : freePath(path), content);
  }
  const edits = filesNamedIn(study.text).flatMap(({ name, at }) => {
    const place = places.get(plainPath(name));
    return place === undefined || place === name.replace(/^\.\//, "") ? [] : [set(at, place)];
  });
  const text = edits.length > 0 ? inTurn(...edits)(StudyText.read(study.text) as StudyText) : study.text;
  // The edits write YAML.
  const isJson = edits.length > 0 && /\.json$/i.test(study.fileName);
  return {
    ...study,
    text: isJson ? JSON.stringify(StudyText.read(text)?.valueAt([]), null, 2) : text,
    attachments,
  };
}

/** The study with its tables and pins, and with an answer's results where the command would put them. */
export async function archiveOf(study: StudyFile, { pins, runCount }: Work, answer?: Answer): Promise<Blob> {
  const saved = selfContained(study);
  const { fileName, text, attachments } = saved;
  const entries: Entries = new Map([[fileName, strToU8(text)]]);
  const results = [...(answer?.files ?? [])].map(
    ([name, blob]) => [resultsFolderOf(study) + name, blob] as const,
  );
  for (const [path, content] of [...attachments, ...results])
    entries.set(path, new Uint8Array(await content.arrayBuffer()));
  const checksum = checksumOfEntries(entries, saved);
  const extras = extrasSchema.parse({ format: EXTRAS_FORMAT, pins, runCount, answer, checksum });
  entries.set(EXTRAS_FILE, strToU8(toTaggedJson(extras)));
  // Not compressed, which would hold up the page.
  return new Blob([zipSync(Object.fromEntries(entries), { level: 0 }) as BlobPart]);
}

async function unzip(bytes: Uint8Array, name: string): Promise<Entries> {
  const entries: Entries = new Map();
  try {
    const files = await listParts(bytes);
    if (unpackedSize(files) > MOST_ARCHIVE_BYTES)
      throw new Error(`it holds more than the limit of ${MOST_ARCHIVE_BYTES / 1e6} MB`);
    for (const file of files) entries.set(plainPath(file.filename), new Uint8Array(await file.arrayBuffer()));
  } catch (error) {
    throw new Error(`${name} cannot be unpacked: ${(error as Error).message}.`);
  }
  return entries;
}

/** The path of the one study among the entries, and its text. */
function studyAmong(entries: Entries, name: string): [path: string, text: string] {
  const studies = [...entries]
    .filter(
      ([path, { length }]) => STUDY_FILE.test(path) && !HIDDEN.test(path) && length <= LIMITS.studyBytes,
    )
    .map(([path, bytes]): [string, string] => [path, decodeText(bytes, { file: path })])
    .filter(([, text]) => isStudy(text));
  if (studies.length === 1) return studies[0];
  if (studies.length === 0) throw new Error(`${name} holds no study.`);
  const paths = listed(studies.map(([path]) => path));
  throw new Error(`${name} holds several studies: ${paths}. Unpack it, and open one with its tables.`);
}

/** `path` as a study in `folder` would name it. */
function relativeTo(folder: string[], path: string): string {
  const parts = path.split("/");
  let shared = 0;
  while (shared < folder.length && folder[shared] === parts[shared]) shared++;
  return "../".repeat(folder.length - shared) + parts.slice(shared).join("/");
}

function extrasIn(entries: Entries): z.infer<typeof extrasSchema> | undefined {
  try {
    return extrasSchema.parse(fromTaggedJson(strFromU8(entries.get(EXTRAS_FILE) as Uint8Array)));
  } catch {
    return undefined;
  }
}

/** Opens what `archiveOf` wrote, and also a study's folder that someone has zipped. */
export async function workInArchive(
  bytes: Uint8Array,
  name: string,
): Promise<{ work: Work; remark?: string }> {
  const all = await unzip(bytes, name);
  const [studyPath, text] = studyAmong(all, name);
  const folder = studyPath.split("/").slice(0, -1);
  const entries: Entries = new Map([...all].map(([path, content]) => [relativeTo(folder, path), content]));
  const blobs: Files = new Map(
    [...entries].map(([path, content]) => [path, new Blob([content as BlobPart])]),
  );

  const named = new Set(filesNamedIn(text).map((file) => plainPath(file.name)));
  const records = [...entries.keys()].filter((path) => path.endsWith(`/${RECORD_FILE}`));
  const isResult = (path: string): boolean =>
    records.some((record) => path.startsWith(record.slice(0, -RECORD_FILE.length)));
  const isTable = (path: string): boolean =>
    named.has(path) || !(isResult(path) || [HIDDEN, STUDY_FILE, NO_TABLE].some((kind) => kind.test(path)));
  const attachments = new Map([...blobs].filter(([path]) => isTable(path)));
  const study: StudyFile = { fileName: baseNameOf(studyPath), text, attachments };

  const extras = extrasIn(entries);
  const work: Work = { ...newWork(study), pins: extras?.pins ?? [], runCount: extras?.runCount ?? 0 };
  if (extras?.answer && extras.checksum === checksumOfEntries(entries, study)) {
    const results = resultsFolderOf(study);
    const inResults = [...blobs].filter(([path]) => path.startsWith(results));
    const files = new Map(inResults.map(([path, content]) => [path.slice(results.length), content]));
    return { work: { ...work, answers: [{ ...extras.answer, study, files }] } };
  }
  const remark = `The results in ${name} are not shown, since nothing says that they are of this study as it is. Run it again.`;
  return { work, remark: records.length > 0 ? remark : undefined };
}
