// The pieces of work that this browser holds, on the start page.

import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { counted, listed } from "../../wording/format.js";
import { linkTo } from "../state/address.js";
import type { RecentWork, Tab } from "../state/tab.js";
import type { Work } from "../state/work.js";
import { isEdited } from "../state/work.js";
import { isSameStudy } from "../study-file.js";
import { StudyText } from "../text/study-text.js";
import { Dialog } from "./dialog.js";

/** More than these would push the questions off the screen. */
const SHOWN_AT_FIRST = 5;

function contentsOf({ study, pins, answers }: Work<string>): string[] {
  const [answer] = answers;
  const contents: string[] = [];
  if (study.attachments.size > 0) contents.push(counted(study.attachments.size, "table"));
  if (answer) contents.push(isSameStudy(answer.study, study) ? "an answer" : "a stale answer");
  if (pins.length > 0) contents.push(counted(pins.length, "pin"));
  return contents;
}

function Piece({ piece, onRemove }: { piece: RecentWork; onRemove(): void }): VNode {
  const { id, work, changedAt, isRunning, isUnstored } = piece;
  const { fileName, text } = work.study;
  const question = useMemo(() => StudyText.read(text)?.textAt(["description"]), [text]);
  const when = new Date(changedAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const facts = [when, ...(isEdited(work) ? ["edited"] : []), ...contentsOf(work)];
  return (
    <li data-work={id}>
      <a href={linkTo("form", id)}>
        <strong>{fileName}</strong> {isRunning && <span class="mark">running</span>}
        {isUnstored && <span class="mark">not kept</span>} <small>{facts.join(" · ")}</small>
        <span class="asks">{question}</span>
      </a>
      <button type="button" aria-label={`Remove ${fileName} of ${when}`} onClick={onRemove}>
        Remove
      </button>
    </li>
  );
}

export function RecentWorkList({ tab }: { tab: Tab }): VNode | null {
  const [isWhole, setWhole] = useState(false);
  const [removing, setRemoving] = useState<RecentWork | undefined>(undefined);
  const { recent, newerCount } = tab;
  if (recent.length + newerCount === 0) return null;
  const shown = isWhole ? recent : recent.slice(0, SHOWN_AT_FIRST);
  async function remove({ id }: RecentWork): Promise<void> {
    setRemoving(undefined);
    await tab.remove(id);
    // The button that had the focus is gone.
    const next = tab.recent.length > 0 ? ".recent h2" : ".main-uses button";
    document.querySelector<HTMLElement>(next)?.focus();
  }
  return (
    <section class="recent" aria-label="Your recent work">
      <h2 tabIndex={-1}>Your recent work</h2>
      <ul>
        {shown.map((piece) => (
          <Piece key={piece.id} piece={piece} onRemove={() => setRemoving(piece)} />
        ))}
      </ul>
      {shown.length < recent.length && (
        <button type="button" class="more" onClick={() => setWhole(true)}>
          Show all {recent.length}
        </button>
      )}
      {newerCount > 0 && (
        <p class="note">
          This browser also holds {counted(newerCount, "piece")} of work that only a newer tribopt can open.
        </p>
      )}
      {removing && (
        <Dialog
          title={`Remove ${removing.work.study.fileName}?`}
          closeLabel="Cancel"
          onClose={() => setRemoving(undefined)}
        >
          <p>
            This browser then forgets {listed(["the study", ...contentsOf(removing.work)])}. Files that you
            have saved stay.
          </p>
          <div class="actions">
            <button type="button" class="primary" onClick={() => remove(removing)}>
              Remove it
            </button>
          </div>
        </Dialog>
      )}
    </section>
  );
}
