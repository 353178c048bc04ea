// Keeps one tab's piece of work and its record in the store alike.

import { listed } from "../../wording/format.js";
import { leaveLastEdits } from "./last-edits.js";
import { loadWork, randomId, type Stored, saveWork } from "./store.js";
import type { Work } from "./work.js";
import { copyName } from "./work.js";

export interface KeeperEvents {
  /** The store has taken or refused this state of the work. */
  onSettled(settled: Work): void;
  /** The work is now as another tab has left it. */
  onFollow(): void;
  /** Another tab wrote first, so this one has gone on under a new id. */
  onCopy(): void;
}

export function describeRefusal(error: unknown, what: string): string {
  const isFull = (error as Error | null)?.name === "QuotaExceededError";
  return isFull
    ? `This browser's storage is full, and cannot keep ${what}. Use Save… before you close or reload this page, or remove other work on the start page.`
    : `This browser does not let the page keep ${what}. Use Save… before you close or reload this page.`;
}

/** The tables and answers of `work` that `stored` lacks, in words. */
function unstoredFiles({ study, answers }: Work, stored: Work | undefined): string[] {
  const tables = [...study.attachments].filter(
    ([path, blob]) => stored?.study.attachments.get(path) !== blob,
  );
  const hasNewAnswer = answers.some((answer) => !stored?.answers.includes(answer));
  return [...tables.map(([path]) => path), ...(hasNewAnswer ? ["the answer"] : [])];
}

export class Keeper {
  id: string;
  work: Work;
  /** Why the store does not hold the work as it is. */
  problem: string | undefined;
  /** As this tab last wrote or read it. */
  private stored: Stored | undefined;
  /** The work of the last write that has ended, well or not. */
  private settled: Work | undefined;
  /** What the closing page has left for the next one. A write of it now would look like another tab's. */
  private left: Work | undefined;
  private lastRevision = "";
  private queue: Promise<void> = Promise.resolve();

  constructor(
    start: Stored | Work,
    private readonly events: KeeperEvents,
  ) {
    this.stored = "revision" in start ? start : undefined;
    this.settled = this.stored?.work;
    this.id = this.stored?.id ?? randomId();
    this.work = this.stored?.work ?? (start as Work);
  }

  get isWriting(): boolean {
    return this.work !== this.settled;
  }

  get isStored(): boolean {
    return this.work === this.stored?.work;
  }

  /** Closing the page now would lose something. Edits that are only on their way are saved by `leave`. */
  get isAtRisk(): boolean {
    if (this.isStored) return false;
    return this.problem !== undefined || unstoredFiles(this.work, this.stored?.work).length > 0;
  }

  /** The work changes at once. The promise is kept when the store has it, or `problem` says why not. */
  change(changes: Partial<Work>): Promise<void> {
    this.work = { ...this.work, ...changes };
    return this.inTurn(() => this.write());
  }

  /** Takes what another tab has stored. Changes of its own stay, and become a copy when they are written. */
  follow(): Promise<void> {
    return this.inTurn(async () => {
      const latest = await loadWork(this.id).catch(() => this.stored);
      if (!this.isStored || latest?.revision === this.stored?.revision) return;
      this.problem = latest
        ? undefined
        : "Another tab has removed this work. Change it here to keep it again.";
      if (!latest) return;
      this.stored = latest;
      this.work = this.settled = latest.work;
      this.events.onFollow();
    });
  }

  /** The page is closing, and will not see its writes to their end. */
  leave(): void {
    if (!this.stored || !this.isWriting) return;
    leaveLastEdits(this.id, [this.stored.revision, this.lastRevision], this.work);
    this.left = this.work;
  }

  private inTurn(step: () => Promise<void>): Promise<void> {
    this.queue = this.queue.then(step).then(() => this.events.onSettled(this.settled ?? this.work));
    return this.queue;
  }

  private async write(): Promise<void> {
    const { work } = this;
    if (work === this.settled || work === this.left) return;
    try {
      await this.put(work);
      this.problem = undefined;
    } catch (error) {
      this.problem = describeRefusal(error, await this.putWithoutNewFiles(work));
    }
    this.settled = work;
  }

  /** Where the files find no room, the text and the pins may still. Gives what is not stored, in words. */
  private async putWithoutNewFiles(work: Work): Promise<string> {
    const before = this.stored?.work;
    const lacking = unstoredFiles(work, before);
    if (lacking.length === 0) return "your work";
    const study = { ...work.study, attachments: before?.study.attachments ?? new Map() };
    return this.put({ ...work, study, answers: before?.answers ?? [] }).then(
      () => listed(lacking),
      () => "your work",
    );
  }

  private async put(work: Work): Promise<void> {
    this.lastRevision = randomId();
    const next: Stored = { id: this.id, revision: this.lastRevision, work };
    if (await saveWork(next, this.stored ? [this.stored.revision] : [])) {
      this.stored = next;
      return;
    }
    this.id = randomId();
    const { study } = this.work;
    this.change({ study: { ...study, fileName: copyName(study.fileName) } });
    this.events.onCopy();
    await this.put(work);
  }
}
