// The form, and the text beside it.
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { counted } from "../../findings/show/wording.js";
import type { Mistake } from "../../study/mistakes.js";
import { Form } from "../form/form.js";
import type { Workspace } from "../state/workspace.js";
import type { StudyFile } from "../study-file.js";
import { goTo } from "./navigation.js";

interface Props {
  workspace: Workspace;
  onPickFiles(): void;
}

/** A file's name as one word of a command. */
function asArgument(name: string): string {
  const path = name.startsWith("-") ? `./${name}` : name;
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

function Needs({ workspace, onPickFiles }: Props): VNode | null {
  const { checked, work } = workspace;
  if (checked?.needsCommand) {
    return (
      <p class="banner">
        This study names a module or a program, which a browser does not run. Save it beside them, and give
        the command <code>tribopt run {asArgument(work.study?.fileName ?? "")}</code>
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

function Tables({ workspace }: Pick<Props, "workspace">): VNode | null {
  const { attachments } = workspace.work.study as StudyFile;
  const names = Object.keys(attachments);
  if (names.length === 0) return null;
  const close = (name: string): void =>
    workspace.setAttachments(
      Object.fromEntries(Object.entries(attachments).filter(([each]) => each !== name)),
    );
  return (
    <div class="words tables">
      <small>Files with the study:</small>
      {names.map((name) => (
        <span class="word" key={name}>
          {name}
          <button type="button" class="remove" aria-label={`Close ${name}`} onClick={() => close(name)}>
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

export function SetUp({ workspace, onPickFiles }: Props): VNode {
  const place = useRef<HTMLDivElement>(null);
  // The form is not drawn again for each report of progress.
  const form = useMemo(() => <Form workspace={workspace} />, [workspace.work.study, workspace.checked]);
  useLayoutEffect(() => place.current?.append(workspace.editor.view.dom), [workspace]);
  return (
    <div class="set-up">
      <div class="form" key={workspace.openCount}>
        <Needs workspace={workspace} onPickFiles={onPickFiles} />
        {form}
      </div>
      <section class="text" aria-label="The study as text">
        <p class="note">The same study as text. Edit either.</p>
        <div class="editor" ref={place} />
        <Tables workspace={workspace} />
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
    else if (!message && first?.file === workspace.work.study?.fileName) workspace.editor.goTo(first);
  }, 50);
}

/** What the check says, in a few words. */
export function CheckStatus({ workspace }: Pick<Props, "workspace">): VNode {
  const { checked } = workspace;
  if (!checked) return <span>Checking…</span>;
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
      {warnings.length > 0 && <a href="#text">{counted(warnings.length, "warning")}.</a>}{" "}
      {steps.join("; then ")}
    </span>
  );
}
