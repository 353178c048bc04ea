// IndexedDB gives up a write when its page closes. So a closing page leaves its last edits in localStorage, which
// writes at once, and the next page to see them stores them.

import * as z from "zod";
import { fromTaggedJson, toTaggedJson } from "../../results/stored/tagged-json.js";
import { loadWork, randomId, saveWork } from "./store.js";
import { copyName, type Work, workSchema } from "./work.js";

export const LAST_EDITS = "tribopt:last-edits:";

const editsSchema = workSchema
  .pick({ savedText: true, pins: true })
  .extend({ id: z.string(), replaces: z.array(z.string()), text: z.string() });

export function leaveLastEdits(id: string, replaces: string[], { study, savedText, pins }: Work): void {
  const edits: z.infer<typeof editsSchema> = { id, replaces, text: study.text, savedText, pins };
  localStorage.setItem(LAST_EDITS + randomId(), toTaggedJson(edits));
}

/** Gives the file names of the studies whose edits became a copy, since another tab had changed them too. */
export async function storeLastEdits(): Promise<string[]> {
  const copied: string[] = [];
  for (const [key, left] of Object.entries<string>(localStorage)) {
    const edits = key.startsWith(LAST_EDITS) && editsSchema.safeParse(fromTaggedJson(left)).data;
    if (!edits) continue;
    const { id, replaces, text, savedText, pins } = edits;
    const stored = await loadWork(id);
    if (stored) {
      // Several tabs may be at this. All write the same revision, so none takes another's write for a conflict.
      const revision = key.slice(LAST_EDITS.length);
      const work = { ...stored.work, study: { ...stored.work.study, text }, savedText, pins };
      if (!(await saveWork({ id, revision, work }, [...replaces, revision]))) {
        const study = { ...work.study, fileName: copyName(work.study.fileName) };
        await saveWork({ id: revision, revision, work: { ...work, study } }, []);
        copied.push(work.study.fileName);
      }
    }
    localStorage.removeItem(key);
  }
  return copied;
}
