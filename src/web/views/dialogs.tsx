import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { archiveOf, download, filesOfStudy } from "../state/files.js";
import type { Workspace } from "../state/workspace.js";
import { type StudyFile, stemOf } from "../study-file.js";
import type { ResultFile } from "../workers/protocol.js";

interface DialogProps {
  title: string;
  closeLabel: string;
  onClose(): void;
  children: ComponentChildren;
}

function Dialog({ title, closeLabel, onClose, children }: DialogProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <header>
        <h2>{title}</h2>
        <button type="button" onClick={() => dialog.current?.close()}>
          {closeLabel}
        </button>
      </header>
      {children}
    </dialog>
  );
}

interface UnsavedProps {
  workspace: Workspace;
  next: StudyFile;
  onOpen(): void;
  onClose(): void;
}

export function UnsavedDialog({ workspace, next, onOpen, onClose }: UnsavedProps): VNode {
  function saveAndOpen(): void {
    workspace.saveStudy();
    onOpen();
  }
  const what = workspace.hasUnsavedEdits ? "has edits that are not saved" : "is still running";
  return (
    <Dialog title={`Open ${next.fileName}?`} closeLabel="Cancel" onClose={onClose}>
      <p>
        {workspace.work.study?.fileName} {what}.
      </p>
      <div class="actions">
        <button type="button" class="primary" onClick={saveAndOpen}>
          Save it, then open
        </button>
        <button type="button" onClick={onOpen}>
          Discard it and open
        </button>
      </div>
    </Dialog>
  );
}

function Choice({ title, file, onSave }: { title: string; file: string; onSave(): void }): VNode {
  return (
    <button type="button" class="choice" data-file={file} onClick={onSave}>
      <strong>{title}</strong> <small>{file}</small>
    </button>
  );
}

const RESULT_TITLES: Record<string, string> = {
  "report.html": "Report",
  "results.xlsx": "Workbook",
  "summary.json": "Summary, for programs",
};

export function SaveDialog({ workspace, onClose }: { workspace: Workspace; onClose(): void }): VNode {
  const { answer } = workspace;
  const study = workspace.work.study as StudyFile;
  const [, ...tables] = filesOfStudy(study);
  const stem = stemOf(study.fileName);
  const results = (answer?.files ?? []).filter(({ name }) => name in RESULT_TITLES || name.endsWith(".csv"));
  const resultChoice = ({ name, content }: ResultFile): VNode => (
    <Choice
      key={name}
      title={RESULT_TITLES[name] ?? `Table of ${stemOf(name)}`}
      file={`${stem}-${name}`}
      onSave={() => download({ name: `${stem}-${name}`, content })}
    />
  );
  return (
    <Dialog title="Save" closeLabel="Close" onClose={onClose}>
      <Choice title="Study" file={study.fileName} onSave={() => workspace.saveStudy()} />
      {tables.map((table) => (
        <Choice key={table.name} title="Keep beside it" file={table.name} onSave={() => download(table)} />
      ))}
      <h3>The answer</h3>
      {!answer && <p class="note">Run the study to have a report, a workbook and tables.</p>}
      {workspace.isStale && (
        <p class="banner">These are stale: they answer the study as it was when it was run.</p>
      )}
      {results.map(resultChoice)}
      {answer && (
        <Choice
          title="All of it, with its study"
          file={`${stem}.zip`}
          onSave={async () => download(await archiveOf(answer.study, answer.files))}
        />
      )}
    </Dialog>
  );
}
