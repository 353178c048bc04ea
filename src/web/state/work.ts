// A piece of work: one study, with all that was made from it.
import * as z from "zod";
import { PIN_GROUPS, type Pin } from "../../report/pins.js";
import { type Files, isSameStudy, type StudyFile } from "../study-file.js";

export interface Answer<Content = Blob> {
  /** As it was run. */
  study: StudyFile<Content>;
  runNumber: number;
  /** The run was neither stopped nor given up as failed. */
  isFinished: boolean;
  /** Those of a results folder. */
  files: Files<Content>;
  warnings: string[];
}

export interface Work<Content = Blob> {
  study: StudyFile<Content>;
  /** The study's text as it was opened or last saved. */
  savedText: string;
  pins: Pin[];
  runCount: number;
  /** The first is shown. There is at most one that is finished, and one that is not. */
  answers: Answer<Content>[];
  /** Marks the app file that its study came with. */
  origin?: string;
}

export function newWork(study: StudyFile): Work {
  return { study, savedText: study.text, pins: [], runCount: 0, answers: [] };
}

/** Its name tells it from the work that it was copied from. */
export function copyName(fileName: string): string {
  return fileName.replace(/(\.[^.]*)?$/, " (copy)$1");
}

export function isEdited({ study, savedText }: Work<unknown>): boolean {
  return study.text !== savedText;
}

/** Only a finished run replaces a finished answer. That even stays in front, while it answers the same study. */
export function withAnswer(answers: Answer[], answer: Answer): Answer[] {
  const finished = answers.find(({ isFinished }) => isFinished);
  if (answer.isFinished || !finished) return [answer];
  return isSameStudy(finished.study, answer.study) ? [finished, answer] : [answer, finished];
}

export function mapFiles<From, To>(work: Work<From>, convert: (content: From) => To): Work<To> {
  const inFiles = (files: Files<From>): Files<To> =>
    new Map([...files].map(([path, content]) => [path, convert(content)]));
  const inStudy = (study: StudyFile<From>): StudyFile<To> => ({
    ...study,
    attachments: inFiles(study.attachments),
  });
  const answers = work.answers.map((answer) => ({
    ...answer,
    study: inStudy(answer.study),
    files: inFiles(answer.files),
  }));
  return { ...work, study: inStudy(work.study), answers };
}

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

const filesSchema = z.map(z.string(), z.string());
const studySchema = z.object({ fileName: z.string(), text: z.string(), attachments: filesSchema });

export const answerSchema = z.object({
  study: studySchema,
  runNumber: z.number(),
  isFinished: z.boolean(),
  files: filesSchema,
  warnings: z.array(z.string()),
});

export const workSchema = z.object({
  study: studySchema,
  savedText: z.string(),
  pins: z.array(pinSchema),
  runCount: z.number(),
  answers: z.array(answerSchema),
  origin: z.string().optional(),
});
