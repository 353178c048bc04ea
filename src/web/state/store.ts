// Keeps the work over a reload. The study and the pins are written at once, on every change; the last answer is large,
// and goes to IndexedDB.
import * as z from "zod";
import { PIN_GROUPS, type Pin } from "../../report/pins.js";
import { fromTaggedJson, toTaggedJson } from "../../results/stored/tagged-json.js";
import type { StudyFile } from "../study-file.js";
import type { RunResult } from "../workers/protocol.js";

const STORE_VERSION = 1;
const WORK_KEY = "tribopt:work";
/** Browsers store about this much. Trying more at every keystroke would only slow the page. */
const MOST_CHARACTERS = 5_000_000;

export interface Work {
  study?: StudyFile;
  /** The study's text as it was opened or last saved. */
  savedText: string;
  pins: Pin[];
  runCount: number;
  /** Marks the study that the app's file came with, once it has been offered. */
  offered?: string;
}

export interface Answer extends RunResult {
  /** As it was run. */
  study: StudyFile;
  runNumber: number;
}

const studySchema = z.object({
  fileName: z.string(),
  text: z.string(),
  attachments: z.record(z.string(), z.string()),
});

const cellSchema = z.custom<Pin["values"][number]["cell"]>(
  (cell) => cell === null || typeof cell !== "object",
);

export const pinSchema: z.ZodType<Pin> = z.object({
  title: z.string(),
  study: z.string().optional(),
  note: z.string(),
  values: z.array(
    z.object({
      group: z.enum(PIN_GROUPS),
      name: z.string(),
      cell: cellSchema,
      unit: z.string(),
      label: z.string().optional(),
    }),
  ),
});

const workSchema: z.ZodType<Work> = z.object({
  version: z.literal(STORE_VERSION),
  study: studySchema.optional(),
  savedText: z.string(),
  pins: z.array(pinSchema),
  runCount: z.number(),
  offered: z.string().optional(),
});

const SAVE_IT = "Save the study before you close or reload this page.";
const PROBLEMS = {
  refused: `This browser does not let the page keep your work. ${SAVE_IT}`,
  foreign: `This browser holds work that this version of tribopt cannot read. That is left as it is, so your work here is not kept. ${SAVE_IT}`,
  large: "The tables are too large for this browser to keep. After a reload, open them again.",
  answer:
    "This browser does not let the page keep the answer. Save the report before you close or reload this page.",
};

function settled<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function answers(): Promise<IDBObjectStore> {
  const request = indexedDB.open("tribopt", STORE_VERSION);
  request.onupgradeneeded = () => request.result.createObjectStore("answers");
  return (await settled(request)).transaction("answers", "readwrite").objectStore("answers");
}

export class Store {
  private workProblem: string | undefined;
  private answerProblem: string | undefined;

  /** What the user should know about what is not kept. */
  get problem(): string | undefined {
    return this.workProblem ?? this.answerProblem;
  }

  get keepsWork(): boolean {
    return this.workProblem === undefined;
  }

  /** A tab finds its own work again, and a new tab the latest. */
  load(): Work | undefined {
    let text: string | null = null;
    try {
      text = sessionStorage.getItem(WORK_KEY) ?? localStorage.getItem(WORK_KEY);
      return text === null ? undefined : workSchema.parse(fromTaggedJson(text));
    } catch {
      this.workProblem = text === null ? PROBLEMS.refused : PROBLEMS.foreign;
      return undefined;
    }
  }

  save(work: Work): void {
    if (this.workProblem === PROBLEMS.foreign) return;
    const withoutTables = { ...work, study: work.study && { ...work.study, attachments: {} } };
    const size = Object.values(work.study?.attachments ?? {}).reduce((sum, { length }) => sum + length, 0);
    if (size < MOST_CHARACTERS && this.write(work)) this.workProblem = undefined;
    else this.workProblem = this.write(withoutTables) ? PROBLEMS.large : PROBLEMS.refused;
  }

  async loadAnswer(): Promise<Answer | undefined> {
    try {
      return await settled((await answers()).get("last"));
    } catch {
      return undefined;
    }
  }

  async saveAnswer(answer: Answer | undefined): Promise<void> {
    try {
      await settled((await answers()).put(answer, "last"));
      this.answerProblem = undefined;
    } catch {
      this.answerProblem = answer && PROBLEMS.answer;
    }
  }

  private write(work: Work): boolean {
    try {
      const text = toTaggedJson({ version: STORE_VERSION, ...work });
      sessionStorage.setItem(WORK_KEY, text);
      localStorage.setItem(WORK_KEY, text);
      return true;
    } catch {
      return false;
    }
  }
}
