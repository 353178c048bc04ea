// Takes over format 1 of the store: one study in localStorage, each tab's own in sessionStorage, and one answer for all.
// Those records are left as they are, since older app files still use them.

import { createStore, get, set } from "idb-keyval";
import * as z from "zod";
import { isFinished } from "../../findings/kind.js";
import { SUMMARY_FILE } from "../../results/finished-run.js";
import { fromTaggedJson } from "../../results/stored/tagged-json.js";
import type { PackedStudy } from "../study-file.js";
import { type Files, unpack } from "../study-file.js";
import { checksumOf } from "./checksum.js";
import { inStore, randomId, saveWork } from "./store.js";
import { type Answer, newWork, type Work, workSchema } from "./work.js";

const WORK_KEY = "tribopt:work";
const EARLIER_VERDICT =
  "An earlier tribopt gave this answer, and asked less evidence of a verdict. Run the study again to confirm it.";

const studySchema = z.object({
  fileName: z.string(),
  text: z.string(),
  attachments: z.record(z.string(), z.string()),
});

const oldWorkSchema = workSchema
  .pick({ savedText: true, pins: true, runCount: true })
  .extend({ version: z.literal(1), study: studySchema });

const oldAnswerSchema = z.object({
  study: studySchema,
  runNumber: z.number(),
  files: z.array(z.object({ name: z.string(), content: z.instanceof(Blob) })),
  warnings: z.array(z.string()),
});

type OldWork = z.infer<typeof oldWorkSchema>;

function oldWorkIn(storage: Storage): OldWork | undefined {
  try {
    return oldWorkSchema.parse(fromTaggedJson(storage.getItem(WORK_KEY) ?? "null"));
  } catch {
    return undefined;
  }
}

async function oldAnswer(blobs: Files): Promise<Answer | undefined> {
  const old = oldAnswerSchema.safeParse(await get("last", createStore("tribopt", "answers"))).data;
  if (!old) return undefined;
  const files = new Map(old.files.map(({ name, content }) => [name, content]));
  const { status } = JSON.parse((await files.get(SUMMARY_FILE)?.text()) ?? "{}");
  const warnings = [...old.warnings, EARLIER_VERDICT];
  return { ...old, study: unpack(old.study, blobs), files, warnings, isFinished: isFinished(status) };
}

/** The one answer goes to the work that it is of, and else becomes a piece of its own. */
function withOldAnswer(works: Work[], answer: Answer): Work | undefined {
  const { study, runNumber } = answer;
  const namesakes = works.filter((work) => work.study.fileName === study.fileName);
  const owner =
    namesakes.find((work) => work.study.text === study.text) ??
    namesakes.find((work) => work.runCount === runNumber);
  if (!owner) return { ...newWork(study), runCount: runNumber, answers: [answer] };
  owner.answers = [answer];
  owner.runCount = Math.max(owner.runCount, runNumber);
  // Format 1 kept no tables with a study once they passed 5 MB, but its answer has them.
  if (owner.study.attachments.size === 0) owner.study.attachments = study.attachments;
  return undefined;
}

// What was taken over is marked, so that it does not come back after it is removed.
const isTaken = async (id: string): Promise<boolean> => (await get(`taken/${id}`, inStore)) === true;
const markTaken = (id: string): Promise<void> => set(`taken/${id}`, true, inStore);

export interface TakenOver {
  /** The pieces that are new to the store. */
  added: { id: string; fileName: string }[];
  /** The piece that this tab was on. */
  ownId?: string;
}

/** Whether the work began with this very study, and still has its tables. */
function cameFrom({ study, savedText }: OldWork, { fileName, text, attachments }: PackedStudy): boolean {
  const hasTables = Object.entries(attachments).every(
    ([path, content]) => study.attachments[path] === content,
  );
  return study.fileName === fileName && savedText === text && hasTables;
}

export async function takeOverFormat1(given?: { packed: PackedStudy; origin: string }): Promise<TakenOver> {
  const idOf = (old: OldWork): string => checksumOf(JSON.stringify(old));
  const own = oldWorkIn(sessionStorage);
  const blobs: Files = new Map();
  const works = new Map<string, Work>();
  for (const old of [own, oldWorkIn(localStorage)]) {
    if (!old || (await isTaken(idOf(old)))) continue;
    const { study, savedText, pins, runCount } = old;
    const origin = given && cameFrom(old, given.packed) ? given.origin : undefined;
    works.set(idOf(old), { study: unpack(study, blobs), savedText, pins, runCount, answers: [], origin });
  }
  const answer = works.size > 0 ? await oldAnswer(blobs) : undefined;
  const marks = [...works.keys()];
  if (answer) {
    const id = checksumOf(answer.study.text, String(answer.runNumber));
    const apart = withOldAnswer([...works.values()], answer);
    if (apart && !(await isTaken(id))) works.set(id, apart);
    marks.push(id);
  }
  for (const [id, work] of works) await saveWork({ id, revision: randomId(), work }, []);
  for (const id of marks) await markTaken(id);
  const added = [...works].map(([id, { study }]) => ({ id, fileName: study.fileName }));
  return { added, ownId: own && idOf(own) };
}
