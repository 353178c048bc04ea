// The bar above the screens, and the one below them.
import type { VNode } from "preact";
import type { Workspace } from "../state/workspace.js";
import { currentScreen, goTo, type Screen } from "./navigation.js";
import { CheckStatus, showFirstMistake } from "./set-up.js";

interface TopBarProps {
  workspace: Workspace;
  screen: Screen;
  onPickFiles(): void;
  onSave(): void;
}

function Tabs({ workspace, screen }: Pick<TopBarProps, "workspace" | "screen">): VNode {
  const pinCount = workspace.work.pins.length;
  const tab = (target: Screen, label: string, mark?: string | false): VNode => (
    <a href={`#${target}`} aria-current={screen === target ? "page" : undefined}>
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
  const { editor, work } = workspace;
  const hasStudy = screen !== "questions";
  return (
    <header class="top">
      <a class="brand" href="#questions" title="All questions" aria-label="tribopt: all questions">
        <svg viewBox="0 0 32 32" aria-hidden="true">
          <circle cx="16" cy="16" r="13" fill="none" stroke="currentColor" stroke-width="4" />
          <circle cx="16" cy="19.5" r="6.5" fill="#e69f00" />
        </svg>
        <span>tribopt</span>
      </a>
      {hasStudy && (
        <h1>
          {work.study?.fileName} {workspace.hasUnsavedEdits && <small>edited</small>}
        </h1>
      )}
      {hasStudy && <Tabs workspace={workspace} screen={screen} />}
      <div class="tools">
        {hasStudy && (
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
        {hasStudy && (
          <button type="button" onClick={onSave}>
            Save…
          </button>
        )}
      </div>
    </header>
  );
}

/** Runs the study, or leads to what keeps it from running. */
export async function runOrExplain(workspace: Workspace): Promise<void> {
  if (workspace.running || !workspace.work.study) return;
  const { mistakes } = await workspace.currentCheck();
  if (mistakes.length > 0) return showFirstMistake(workspace);
  const before = workspace.answer;
  await workspace.run();
  // Whoever has gone on editing is not pulled away.
  const isNew = workspace.answer !== undefined && workspace.answer !== before;
  if (isNew && !workspace.isStale && currentScreen() !== "questions") goTo("answer");
}

export function RunBar({ workspace }: { workspace: Workspace }): VNode {
  const { running, checked } = workspace;
  const stopLabel = running?.isStopping ? "Stop at once" : "Stop";
  return (
    <footer class="run-bar" aria-busy={!workspace.isChecked}>
      {running && (
        <progress aria-label="Progress of the step" value={running.share} key={running.share === undefined} />
      )}
      <p class="status" role={running ? undefined : "status"}>
        {running ? <span>{running.text}</span> : <CheckStatus workspace={workspace} />}
      </p>
      <button
        type="button"
        class={running ? "run" : "run primary"}
        title={running ? undefined : "Ctrl+Enter"}
        disabled={!running && checked?.needsCommand}
        onClick={() => (running ? workspace.stop() : runOrExplain(workspace))}
      >
        {running ? stopLabel : "Run"}
      </button>
    </footer>
  );
}
