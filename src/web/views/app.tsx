import { strToU8 } from "fflate";
import type { VNode } from "preact";
import { useLayoutEffect, useReducer, useRef, useState } from "preact/hooks";
import { readFiles } from "../state/files.js";
import type { Workspace } from "../state/workspace.js";
import { isSameStudy, type StudyFile } from "../study-file.js";
import { RunBar, runOrExplain, TopBar } from "./bars.js";
import { SaveDialog, UnsavedDialog } from "./dialogs.js";
import { currentScreen, goTo } from "./navigation.js";
import { Questions, type Shipped } from "./questions.js";
import { AnswerView, CompareView } from "./results.js";
import { SetUp } from "./set-up.js";

interface AppProps {
  workspace: Workspace;
  shipped: Shipped;
  /** The study that `tribopt app STUDY` has put in the file. */
  given?: StudyFile;
}

/** Tells one study from another, without keeping a second copy. */
function checksumOf(study: StudyFile): string {
  return String(strToU8(JSON.stringify(study)).reduce((sum, byte) => (Math.imul(sum, 31) + byte) | 0, 0));
}

/** A field's own undo would know nothing of the changes made elsewhere. */
function takeShortcut(event: KeyboardEvent, workspace: Workspace): void {
  const target = event.target as Element;
  if (!(event.ctrlKey || event.metaKey) || event.altKey || target.closest("dialog, .naming")) return;
  const key = event.key.toLowerCase();
  if (key === "enter") runOrExplain(workspace);
  else if (key === "y" || (key === "z" && event.shiftKey)) workspace.editor.redo();
  else if (key === "z") workspace.editor.undo();
  else return;
  event.preventDefault();
  event.stopPropagation();
}

function listenToWindow(workspace: Workspace, onFiles: (files: File[]) => void): void {
  const holdsFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;
  const showDropZone = (isShown: boolean): boolean => document.body.classList.toggle("dropping", isShown);
  window.addEventListener("hashchange", () => workspace.onChange());
  window.addEventListener("keydown", (event) => takeShortcut(event, workspace), true);
  window.addEventListener("dragover", (event) => {
    if (showDropZone(holdsFiles(event))) event.preventDefault();
  });
  window.addEventListener("dragleave", ({ relatedTarget }) => relatedTarget || showDropZone(false));
  // A drag that is given up may end without an event.
  window.addEventListener("pointermove", () => showDropZone(false));
  // Before the editor, which would paste the file into the text.
  const takeDrop = (event: DragEvent): void => {
    showDropZone(false);
    if (!holdsFiles(event)) return;
    event.preventDefault();
    event.stopPropagation();
    onFiles([...(event.dataTransfer?.files ?? [])]);
  };
  window.addEventListener("drop", takeDrop, true);
  window.addEventListener("beforeunload", (event) => {
    if (workspace.hasUnsavedEdits && !workspace.store.keepsWork) event.preventDefault();
  });
}

export function App({ workspace, shipped, given }: AppProps): VNode {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const [waiting, setWaiting] = useState<StudyFile | undefined>(undefined);
  const [isSaving, setSaving] = useState(false);
  const picker = useRef<HTMLInputElement>(null);
  const { study } = workspace.work;
  const screen = (study && currentScreen()) ?? "questions";

  function open(next: StudyFile): void {
    setWaiting(undefined);
    workspace.open(next);
    goTo("form");
  }

  function askToOpen(next: StudyFile): void {
    if (workspace.hasUnsavedEdits || workspace.running) setWaiting(next);
    else open(next);
  }

  async function openFiles(files: File[]): Promise<void> {
    try {
      const { study: next, attachments } = await readFiles(files);
      const current = workspace.work.study;
      if (next) return askToOpen(next);
      if (!current) return workspace.notify("Choose a question or open a study first, and then its tables.");
      workspace.setAttachments({ ...current.attachments, ...attachments });
      workspace.notify(`Opened ${Object.keys(attachments).join(", ")}. The study can name it as a table.`);
    } catch (error) {
      workspace.notify((error as Error).message);
    }
  }

  useLayoutEffect(() => {
    workspace.onChange = redraw;
    listenToWindow(workspace, openFiles);
    if (!given) return;
    // The study in the file is offered once, so that a reload keeps the edits made to it.
    const offered = checksumOf(given);
    if (workspace.work.offered !== offered && !(study && isSameStudy(study, given))) askToOpen(given);
    else if (!currentScreen()) goTo("form");
    workspace.keep({ offered });
  }, []);
  useLayoutEffect(() => {
    document.title = screen === "questions" ? "tribopt" : `${study?.fileName} · tribopt`;
  });

  function takePicked({ currentTarget }: Event): void {
    const input = currentTarget as HTMLInputElement;
    if (input.files?.length) openFiles([...input.files]);
    input.value = "";
  }

  const pickFiles = (): void => picker.current?.click();
  return (
    <>
      <TopBar workspace={workspace} screen={screen} onPickFiles={pickFiles} onSave={() => setSaving(true)} />
      <main data-screen={screen}>
        <div role="alert">
          {workspace.store.problem && <p class="banner">{workspace.store.problem}</p>}
          {workspace.notice && (
            <p class="banner">
              <span>{workspace.notice}</span>
              <button type="button" onClick={() => workspace.notify(undefined)}>
                Dismiss
              </button>
            </p>
          )}
        </div>
        {screen === "questions" && (
          <Questions shipped={shipped} current={study} given={given} onOpen={askToOpen} />
        )}
        {study && <SetUp workspace={workspace} onPickFiles={pickFiles} />}
        {study && <AnswerView workspace={workspace} />}
        {screen === "compare" && <CompareView workspace={workspace} />}
        <input ref={picker} type="file" multiple hidden onChange={takePicked} />
      </main>
      {screen !== "questions" && <RunBar workspace={workspace} />}
      {isSaving && <SaveDialog workspace={workspace} onClose={() => setSaving(false)} />}
      {waiting && (
        <UnsavedDialog
          workspace={workspace}
          next={waiting}
          onOpen={() => open(waiting)}
          onClose={() => setWaiting(undefined)}
        />
      )}
    </>
  );
}
