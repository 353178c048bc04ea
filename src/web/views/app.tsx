import { Fragment, type VNode } from "preact";
import { useLayoutEffect, useReducer, useRef, useState } from "preact/hooks";
import { readAddress } from "../state/address.js";
import { openFiles } from "../state/open-files.js";
import type { GivenStudy } from "../state/start-tab.js";
import type { Notice, Tab } from "../state/tab.js";
import { RunBar, runOrExplain, TopBar } from "./bars.js";
import { Questions, type Shipped } from "./questions.js";
import { AnswerView, CompareView } from "./results.js";
import { SaveDialog } from "./save-dialog.js";
import { SetUp } from "./set-up.js";

interface AppProps {
  tab: Tab;
  shipped: Shipped;
  given?: GivenStudy;
}

/** A field's own undo would know nothing of the changes made elsewhere. */
function takeShortcut(event: KeyboardEvent, tab: Tab): void {
  const target = event.target as Element;
  const workspace = tab.current;
  if (!workspace || tab.isOnStartPage) return;
  if (!(event.ctrlKey || event.metaKey) || event.altKey || target.closest("dialog, .naming")) return;
  const key = event.key.toLowerCase();
  if (key === "enter") runOrExplain(tab, workspace);
  else if (key === "y" || (key === "z" && event.shiftKey)) workspace.editor.redo();
  else if (key === "z") workspace.editor.undo();
  else return;
  event.preventDefault();
  event.stopPropagation();
}

function listenToWindow(tab: Tab): void {
  const holdsFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;
  const showDropZone = (isShown: boolean): boolean => document.body.classList.toggle("dropping", isShown);
  window.addEventListener("keydown", (event) => takeShortcut(event, tab), true);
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
    openFiles(tab, [...(event.dataTransfer?.files ?? [])]);
  };
  window.addEventListener("drop", takeDrop, true);
}

function Notices({ tab }: { tab: Tab }): VNode {
  function button(notice: Notice, label: string, run?: () => void): VNode {
    const onClick = (): void => {
      tab.dismiss(notice);
      run?.();
    };
    return (
      <button type="button" key={label} onClick={onClick}>
        {label}
      </button>
    );
  }
  return (
    <div role="alert" class="notices">
      {tab.problems.map((problem) => (
        <p class="banner problem" key={problem}>
          {problem}
        </p>
      ))}
      {tab.notices.map((notice) => (
        <p class="banner" key={notice.text}>
          <span>{notice.text}</span>
          {notice.actions?.map(({ label, run }) => button(notice, label, run))}
          {button(notice, "Dismiss")}
        </p>
      ))}
    </div>
  );
}

export function App({ tab, shipped, given }: AppProps): VNode {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const [isSaving, setSaving] = useState(false);
  const picker = useRef<HTMLInputElement>(null);
  const workspace = tab.current;
  const screen = (workspace && readAddress().screen) ?? "questions";
  const inView = tab.isOnStartPage ? undefined : workspace;

  useLayoutEffect(() => {
    tab.onChange = redraw;
    listenToWindow(tab);
  }, []);
  useLayoutEffect(() => {
    document.title = inView ? `${inView.work.study.fileName} · tribopt` : "tribopt";
  });

  function takePicked({ currentTarget }: Event): void {
    const input = currentTarget as HTMLInputElement;
    if (input.files?.length) openFiles(tab, [...input.files]);
    input.value = "";
  }

  const pickFiles = (): void => picker.current?.click();
  return (
    <>
      <TopBar workspace={inView} screen={screen} onPickFiles={pickFiles} onSave={() => setSaving(true)} />
      <main data-screen={screen}>
        <Notices tab={tab} />
        {!inView && <Questions tab={tab} shipped={shipped} given={given} />}
        {workspace && (
          // Nothing that was drawn for one piece of work is used for the next.
          <Fragment key={workspace}>
            <SetUp tab={tab} workspace={workspace} onPickFiles={pickFiles} />
            <AnswerView workspace={workspace} />
            {screen === "compare" && <CompareView workspace={workspace} />}
          </Fragment>
        )}
        <input ref={picker} type="file" multiple hidden onChange={takePicked} />
      </main>
      {inView && <RunBar tab={tab} workspace={inView} />}
      {isSaving && inView && <SaveDialog tab={tab} workspace={inView} onClose={() => setSaving(false)} />}
    </>
  );
}
