// The form, and the text beside it.

import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Mistake } from "../../study/mistakes.js";
import { counted } from "../../wording/format.js";
import { attachmentKeys, unusedNamesakes, withAttachment } from "../attachments.js";
import { Form } from "../form/form.js";
import { goTo, linkTo } from "../state/address.js";
import type { Tab } from "../state/tab.js";
import type { Workspace } from "../state/workspace.js";
import { unlessRepeated } from "./dialog.js";

interface Props {
  tab: Tab;
  workspace: Workspace;
  onPickFiles(): void;
}

/** A file's name as one word of a command. */
function asArgument(name: string): string {
  const path = name.startsWith("-") ? `./${name}` : name;
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

function Needs({ workspace, onPickFiles }: Omit<Props, "tab">): VNode | null {
  const { checked, work } = workspace;
  if (checked?.needsCommand) {
    return (
      <p class="banner">
        This study names a module or a program, which a browser does not run. Save it beside them, and give
        the command <code>tribopt run {asArgument(work.study.fileName)}</code>
      </p>
    );
  }
  if (!checked?.missing.length) return null;
  return (
    <p class="banner">
      <span>This study needs {checked.missing.join(" and ")}. Drop it on this page, or open it.</span>
      <button type="button" onClick={onPickFiles}>
        Open a table
      </button>
    </p>
  );
}

/** A table that runs do not read, although it has the name of one that they do. Format 1 of the store may hold such. */
function Rivals({ workspace }: Pick<Props, "workspace">): VNode[] {
  const { study } = workspace.work;
  const rivals = useMemo(() => (study.attachments.size > 1 ? unusedNamesakes(study) : []), [study]);
  function use(key: string, path: string): void {
    const attachments = withAttachment(study, path, study.attachments.get(key) as Blob);
    attachments.delete(key);
    workspace.changeStudy({ attachments });
  }
  return rivals.map(([key, path]) => (
    <p class="banner" key={key}>
      <span>
        Runs read {path}, and not the other file called {key}.
      </span>
      <button type="button" onClick={() => use(key, path)}>
        Use that one instead
      </button>
    </p>
  ));
}

function Tables({ tab, workspace }: Omit<Props, "onPickFiles">): VNode | null {
  const { study } = workspace.work;
  const used = useMemo(
    () => new Set(study.attachments.size > 0 ? attachmentKeys(study).values() : []),
    [study],
  );
  if (study.attachments.size === 0) return null;
  async function close(name: string): Promise<void> {
    const attachments = new Map(study.attachments);
    attachments.delete(name);
    await workspace.changeStudy({ attachments });
    const content = study.attachments.get(name) as Blob;
    const undo = (): Promise<void> =>
      workspace.changeStudy({ attachments: withAttachment(workspace.work.study, name, content) });
    tab.tell(workspace, `Closed ${name}.`, [{ label: "Put it back", run: undo }]);
  }
  return (
    <div class="words tables">
      <small>Files with the study:</small>
      {[...study.attachments.keys()].map((name) => (
        <span class="word" key={name}>
          {used.has(name) ? name : `${name} (not used)`}
          <button
            type="button"
            class="remove"
            aria-label={`Close ${name}`}
            onClick={unlessRepeated(() => close(name))}
          >
            ×
          </button>
        </span>
      ))}
    </div>
  );
}

function Findings({ workspace }: Pick<Props, "workspace">): VNode | null {
  const { checked, editor } = workspace;
  if (!checked || checked.mistakes.length + checked.warnings.length === 0) return null;
  function placeOf(mistake: Mistake): VNode {
    const { file, line } = mistake;
    if (file !== checked?.study.fileName) return <strong>{line ? `${file}, line ${line}` : file}</strong>;
    return (
      <button type="button" class="more" onClick={() => editor.goTo(mistake)}>
        Line {line ?? 1}
      </button>
    );
  }
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reached by keyboard
    <ul class="findings" aria-label="Mistakes and warnings" tabIndex={0}>
      {checked.mistakes.map((mistake) => (
        <li class="mistake" key={JSON.stringify(mistake)}>
          {placeOf(mistake)} {mistake.cause}
          {mistake.mend && <small>{mistake.mend}</small>}
        </li>
      ))}
      {checked.warnings.map((warning) => (
        <li key={warning}>
          <strong>Warning</strong> {warning}
        </li>
      ))}
    </ul>
  );
}

export function SetUp({ tab, workspace, onPickFiles }: Props): VNode {
  const place = useRef<HTMLDivElement>(null);
  // The form is not drawn again for each report of progress.
  const form = useMemo(() => <Form workspace={workspace} />, [workspace.work.study, workspace.checked]);
  useLayoutEffect(() => place.current?.append(workspace.editor.view.dom), [workspace]);
  return (
    <div class="set-up">
      <div class="form">
        <Needs workspace={workspace} onPickFiles={onPickFiles} />
        <Rivals workspace={workspace} />
        {form}
      </div>
      <section class="text" aria-label="The study as text">
        <p class="note">The same study as text. Edit either.</p>
        <div class="editor" ref={place} />
        <Tables tab={tab} workspace={workspace} />
        <Findings workspace={workspace} />
      </section>
    </div>
  );
}

/** Leads to the first mistake: at its field if it has one, and else at its line. */
export function showFirstMistake(workspace: Workspace): void {
  const field = document.querySelector<HTMLElement>(".form [aria-invalid=true]:enabled");
  const message = document.querySelector<HTMLElement>(".whole:enabled .mistake:not(:empty)");
  const [first] = workspace.checked?.mistakes ?? [];
  goTo(field || message ? "form" : "text");
  field?.closest("details")?.setAttribute("open", "");
  // The screen has to be drawn first.
  setTimeout(() => {
    (field ?? message)?.scrollIntoView({ block: "center" });
    if (field) field.focus();
    else if (!message && first?.file === workspace.checked?.study.fileName) workspace.editor.goTo(first);
  }, 50);
}

/** What the check says, in a few words. */
export function CheckStatus({ workspace }: Pick<Props, "workspace">): VNode {
  const { checked } = workspace;
  if (workspace.isAboutToRun) return <span>Checking, and then running…</span>;
  if (!checked || workspace.isSlowToCheck) return <span>Checking…</span>;
  if (checked.needsCommand) return <span>This study runs only in the command.</span>;
  if (checked.mistakes.length > 0) {
    return (
      <button type="button" class="to-mistake" onClick={() => showFirstMistake(workspace)}>
        <strong>{counted(checked.mistakes.length, "mistake")}:</strong> {checked.mistakes[0].cause}
      </button>
    );
  }
  const { steps, warnings } = checked;
  return (
    <span>
      <strong class="ready">Ready.</strong>{" "}
      {warnings.length > 0 && <a href={linkTo("text")}>{counted(warnings.length, "warning")}.</a>}{" "}
      {steps.join("; then ")}
    </span>
  );
}
