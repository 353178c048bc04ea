import type { VNode } from "preact";
import { filesNamedIn } from "../../study/outline.js";
import { listed } from "../../wording/format.js";
import { attachmentKeys, baseNameOf } from "../attachments.js";
import { archiveOf, selfContained } from "../state/archive.js";
import { download } from "../state/files.js";
import type { Tab } from "../state/tab.js";
import { isEdited } from "../state/work.js";
import type { Workspace } from "../state/workspace.js";
import { stemOf } from "../study-file.js";
import { Dialog, unlessRepeated } from "./dialog.js";

const RESULT_TITLES: Record<string, string> = {
  "report.html": "Report",
  "results.xlsx": "Workbook",
  "summary.json": "Summary, for programs",
};

interface SaveProps {
  tab: Tab;
  workspace: Workspace;
  onClose(): void;
}

export function SaveDialog({ tab, workspace, onClose }: SaveProps): VNode {
  const { answer, work } = workspace;
  const { study } = work;
  const stem = stemOf(study.fileName);

  /** `text` is that of the study in the file, if it holds one. */
  function choice(title: string, file: string, content: () => Blob | Promise<Blob>, text?: string): VNode {
    async function save(): Promise<void> {
      try {
        download(file, await content());
        if (text === workspace.work.study.text && isEdited(workspace.work))
          workspace.keep({ savedText: text });
      } catch (error) {
        tab.notify(`${file} could not be saved: ${(error as Error).message}`);
        onClose();
      }
    }
    return (
      <button type="button" class="choice" key={file} data-file={file} onClick={unlessRepeated(save)}>
        <strong>{title}</strong> <small>{file}</small>
      </button>
    );
  }

  const keys = [...attachmentKeys(study)];
  const lacking = keys.filter(([, key]) => key === undefined).map(([path]) => path);
  // A browser saves no folders, so a table in one goes only into the zip file.
  const isFlat = filesNamedIn(study.text).every(({ name }) => baseNameOf(name) === name.replace(/^\.\//, ""));
  const beside = isFlat ? [...selfContained(study).attachments].filter(([path]) => !path.includes("/")) : [];
  const hasMore = study.attachments.size > 0 || work.pins.length > 0;
  const textTitle = study.attachments.size > 0 ? "Study, without its tables" : "Study";
  const results = [...(answer?.files ?? [])].filter(
    ([name]) => name in RESULT_TITLES || name.endsWith(".csv"),
  );
  return (
    <Dialog title="Save" closeLabel="Close" onClose={onClose}>
      {hasMore &&
        choice(
          "Study, with its tables and pins",
          `${stem}-study.zip`,
          () => archiveOf(study, work),
          study.text,
        )}
      {choice(textTitle, study.fileName, () => new Blob([study.text]), study.text)}
      {beside.map(([name, content]) => choice("Keep beside it", name, () => content))}
      {lacking.length > 0 && (
        <p class="banner">The study also needs {listed(lacking)}, which this page does not have.</p>
      )}
      <h3>The answer</h3>
      {!answer && <p class="note">Run the study to have a report, a workbook and tables.</p>}
      {workspace.isStale && (
        <p class="banner">These are stale: they answer the study as it was when it was run.</p>
      )}
      {results.map(([name, content]) =>
        choice(RESULT_TITLES[name] ?? `Table of ${stemOf(name)}`, `${stem}-${name}`, () => content),
      )}
      {answer &&
        choice(
          workspace.isStale ? "All of it, with the study as it was run" : "All of it, with its study",
          `${stem}.zip`,
          () => archiveOf(answer.study, work, answer),
          answer.study.text,
        )}
    </Dialog>
  );
}
