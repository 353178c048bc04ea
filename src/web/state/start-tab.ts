// What a page does first: it stores what closed pages and earlier releases have left, and finds its piece of work.
import { listed } from "../../wording/format.js";
import { type PackedStudy, unpack } from "../study-file.js";
import { correctAddress, goTo, readAddress } from "./address.js";
import { checksumOf } from "./checksum.js";
import { LAST_EDITS, storeLastEdits } from "./last-edits.js";
import { takeOverFormat1 } from "./store-format-1.js";
import type { Tab } from "./tab.js";
import { newWork, type Work } from "./work.js";

/** The study that `tribopt app STUDY` has put in the file. */
export class GivenStudy {
  readonly fileName: string;
  /** Another app file has work of its own even if its study is the same, and so has this file when it is written anew. */
  readonly origin: string;

  constructor(readonly packed: PackedStudy) {
    this.fileName = packed.fileName;
    this.origin = checksumOf(location.pathname, JSON.stringify(packed));
  }

  asWork(): Work {
    return { ...newWork(unpack(this.packed)), origin: this.origin };
  }
}

async function takeLastEdits(tab: Tab): Promise<void> {
  const copied = await tab.fromStore(storeLastEdits);
  if (copied?.length)
    tab.notify(`Two tabs changed ${listed(copied)} at the same time. The start page has both versions.`);
  // The store does not tell a tab of its own writes.
  await tab.current?.keeper.follow();
}

export async function startTab(tab: Tab, given: GivenStudy | undefined): Promise<void> {
  window.addEventListener("pagehide", () => tab.leave());
  window.addEventListener("beforeunload", (event) => tab.isAtRisk && event.preventDefault());
  window.addEventListener("storage", ({ key, newValue }) => {
    if (key?.startsWith(LAST_EDITS) && newValue) takeLastEdits(tab);
  });
  await takeLastEdits(tab);
  const takenOver = await tab.fromStore(() => takeOverFormat1(given));

  const { screen, id } = readAddress();
  // An address with a screen alone is that of a tab of format 1, reloaded.
  const ownId = id ?? (screen && takenOver?.ownId);
  const ofThisFile = given && (await tab.listRecent()).find(({ work }) => work.origin === given.origin);
  if (ownId) correctAddress(ownId);
  else if (ofThisFile) correctAddress(ofThisFile.id, screen ?? "form");
  else if (given) await tab.addAnother(given.asWork(), (added) => correctAddress(added, screen ?? "form"));
  window.addEventListener("hashchange", () => tab.followAddress());
  await tab.followAddress();

  if (given && ownId && !ofThisFile && !tab.isOnStartPage) {
    const open = { label: "Open it", run: () => tab.add(given.asWork()) };
    tab.notify(`This file came with ${given.fileName}, which is not the work shown here.`, [open]);
  }
  const elsewhere = takenOver?.added.filter((each) => each.id !== tab.current?.keeper.id) ?? [];
  if (elsewhere.length > 0 && !tab.isOnStartPage) {
    const names = listed(elsewhere.map(({ fileName }) => fileName));
    tab.notify(`Your earlier work on ${names} is on the start page.`, [
      { label: "Show it", run: () => goTo("questions") },
    ]);
  }
}
