// All pieces of work, in IndexedDB, which every tab and every app file shares.
// A piece is one small record, which each keystroke rewrites, and one for each of its files, which is written once.
import { createStore, promisifyRequest, type UseStore } from "idb-keyval";
import * as z from "zod";
import { mapFiles, type Work, workSchema } from "./work.js";

const STORE_FORMAT = 2;

export const inStore: UseStore = createStore("tribopt-work", "work");

export interface Change {
  id: string;
  isRemoval?: boolean;
}

/** Tells the other tabs of each `Change`. */
export const changes: BroadcastChannel = new BroadcastChannel("tribopt-work");

export interface Stored<Content = Blob> {
  id: string;
  /** Is new with every write, so that a tab can tell whether another has written since. */
  revision: string;
  work: Work<Content>;
}

export interface Listed extends Stored<string> {
  /** In milliseconds since 1970. */
  changedAt: number;
}

const recordSchema: z.ZodType<Listed> = z.object({
  format: z.literal(STORE_FORMAT),
  id: z.string(),
  revision: z.string(),
  changedAt: z.number(),
  work: workSchema,
});

const workKey = (id: string): string => `work/${id}`;
const fileKey = (id: string, file = ""): string => `file/${id}/${file}`;
const startingWith = (prefix: string): IDBKeyRange => IDBKeyRange.bound(prefix, `${prefix}\uffff`);

export function randomId(): string {
  return crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
}

// One stored file is one Blob in this tab, however often it is loaded. So files are compared without reading them.
const idsByBlob = new WeakMap<Blob, string>();
const blobsById = new Map<string, WeakRef<Blob>>();

function blobFor(id: string, fresh: Blob): Blob {
  const blob = blobsById.get(id)?.deref() ?? fresh;
  idsByBlob.set(blob, id);
  blobsById.set(id, new WeakRef(blob));
  return blob;
}

/** The latest first. Records that a newer tribopt wrote are only counted. */
export async function listWork(): Promise<{ pieces: Listed[]; newerCount: number }> {
  const all = startingWith(workKey(""));
  const records = await inStore("readonly", (store) => promisifyRequest(store.getAll(all)));
  const pieces = records.flatMap((record) => recordSchema.safeParse(record).data ?? []);
  pieces.sort((a, b) => b.changedAt - a.changedAt);
  return { pieces, newerCount: records.length - pieces.length };
}

export function loadWork(id: string): Promise<Stored | undefined> {
  const ownFiles = startingWith(fileKey(id));
  return inStore("readonly", async (store) => {
    const [record, keys, blobs] = await Promise.all([
      promisifyRequest(store.get(workKey(id))),
      promisifyRequest(store.getAllKeys(ownFiles)),
      promisifyRequest<Blob[]>(store.getAll(ownFiles)),
    ]);
    const stored = recordSchema.safeParse(record).data;
    const contentOf = (file: string): Blob => blobFor(file, blobs[keys.indexOf(fileKey(id, file))]);
    return stored && { ...stored, work: mapFiles(stored.work, contentOf) };
  });
}

/**
 * Writes all of it or nothing. Gives false, and writes nothing, if the store has a revision that is not among `replaces`.
 * Throws if the browser refuses, or is full.
 */
export async function saveWork({ id, revision, work }: Stored, replaces: string[]): Promise<boolean> {
  const files = new Map<IDBValidKey, Blob>();
  const withKeys = mapFiles(work, (blob) => {
    const file = idsByBlob.get(blob) ?? randomId();
    files.set(fileKey(id, file), blobFor(file, blob));
    return file;
  });
  const isWritten = await inStore("readwrite", async (store) => {
    const [earlier, keys] = await Promise.all([
      promisifyRequest<Stored | undefined>(store.get(workKey(id))),
      promisifyRequest(store.getAllKeys(startingWith(fileKey(id)))),
    ]);
    if (earlier && !replaces.includes(earlier.revision)) return false;
    for (const [key, blob] of files) if (!keys.includes(key)) store.put(blob, key);
    store.put({ format: STORE_FORMAT, id, revision, changedAt: Date.now(), work: withKeys }, workKey(id));
    for (const key of keys) if (!files.has(key)) store.delete(key);
    await promisifyRequest(store.transaction);
    return true;
  });
  if (isWritten) changes.postMessage({ id });
  return isWritten;
}

export async function removeWork(id: string): Promise<void> {
  await inStore("readwrite", (store) => {
    store.delete(workKey(id));
    store.delete(startingWith(fileKey(id)));
    return promisifyRequest(store.transaction);
  });
  changes.postMessage({ id, isRemoval: true });
}
