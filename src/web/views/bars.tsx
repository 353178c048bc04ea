// The bar above the screens, and the one below them.

import type { VNode } from "preact";
import type { Screen } from "../state/address.js";
import { goTo, linkTo } from "../state/address.js";
import type { Tab } from "../state/tab.js";
import { isEdited } from "../state/work.js";
import type { Workspace } from "../state/workspace.js";
import { unlessRepeated } from "./dialog.js";
import { CheckStatus, showFirstMistake } from "./set-up.js";

interface TopBarProps {
  /** The one in view. */
  workspace?: Workspace;
  screen: Screen;
  onPickFiles(): void;
  onSave(): void;
}

function Tabs({ workspace, screen }: { workspace: Workspace; screen: Screen }): VNode {
  const pinCount = workspace.work.pins.length;
  const tab = (target: Screen, label: string, mark?: string | false): VNode => (
    <a href={linkTo(target)} aria-current={screen === target ? "page" : undefined}>
      {label} {mark && <span class="mark">{mark}</span>}
    </a>
  );
  return (
    <nav aria-label="Screens">
      {tab("questions", "Questions")}
      {tab("form", "Set up")}
      {tab("text", "Text")}
      {tab("answer", "Answer", workspace.isStale && "stale")}
      {tab("compare", "Compare", pinCount > 0 && String(pinCount))}
    </nav>
  );
}

export function TopBar({ workspace, screen, onPickFiles, onSave }: TopBarProps): VNode {
  const editor = workspace?.editor;
  return (
    <header class="top">
      <a class="brand" href={linkTo("questions")} title="Start page" aria-label="tribopt: start page">
        <svg viewBox="0 0 32 32" aria-hidden="true">
          <circle cx="16" cy="16" r="13" fill="none" stroke="currentColor" stroke-width="4" />
          <circle cx="16" cy="19.5" r="6.5" fill="#e69f00" />
        </svg>
        <span>tribopt</span>
      </a>
      {workspace && (
        <h1>
          {workspace.work.study.fileName} {isEdited(workspace.work) && <small>edited</small>}
        </h1>
      )}
      {workspace && <Tabs workspace={workspace} screen={screen} />}
      <div class="tools">
        {editor && (
          <>
            <button type="button" disabled={!editor.canUndo} onClick={() => editor.undo()}>
              Undo
            </button>
            <button type="button" disabled={!editor.canRedo} onClick={() => editor.redo()}>
              Redo
            </button>
          </>
        )}
        <button type="button" onClick={onPickFiles}>
          Open…
        </button>
        {workspace && (
          <button type="button" onClick={onSave}>
            Save…
          </button>
        )}
      </div>
    </header>
  );
}

/** Runs the study, or leads to what keeps it from running. */
export async function runOrExplain(tab: Tab, workspace: Workspace): Promise<void> {
  if (workspace.running) return;
  tab.dismiss();
  const { mistakes } = await workspace.currentCheck();
  if (mistakes.length > 0) return tab.isInView(workspace) ? showFirstMistake(workspace) : undefined;
  if (!(await workspace.run())) return;
  if (tab.isOnStartPage) tab.listRecent();
  const show = { label: "Show the answer", run: () => goTo("answer", workspace.keeper.id) };
  if (!tab.isInView(workspace)) tab.tell(workspace, "The run has ended.", [show]);
  // Whoever has gone on editing is not pulled away.
  else if (!workspace.isStale) show.run();
}

/** Each button has a place of its own and one effect, so that a double click does what a single one does. */
export function RunBar({ tab, workspace }: { tab: Tab; workspace: Workspace }): VNode {
  const { running, checked, keeper } = workspace;
  return (
    <footer class="run-bar" aria-busy={!workspace.isChecked || keeper.isWriting}>
      {running && (
        <progress aria-label="Progress of the step" value={running.share} key={running.share === undefined} />
      )}
      <p class="status" role={running ? undefined : "status"}>
        {running ? <span>{running.text}</span> : <CheckStatus workspace={workspace} />}
      </p>
      {running?.isSlowToStop && (
        <button type="button" onClick={() => workspace.abandon()}>
          End without results
        </button>
      )}
      {running && (
        <button
          type="button"
          class="stop"
          aria-disabled={running.isStopping}
          onClick={() => workspace.stop()}
        >
          {running.isStopping ? "Stopping…" : "Stop"}
        </button>
      )}
      <button
        type="button"
        class="run primary"
        title="Ctrl+Enter"
        aria-disabled={running !== undefined}
        disabled={checked?.needsCommand}
        onClick={unlessRepeated(() => runOrExplain(tab, workspace))}
      >
        Run
      </button>
    </footer>
  );
}
