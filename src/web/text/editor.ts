import {
  defaultKeymap,
  history,
  historyKeymap,
  isolateHistory,
  redo,
  redoDepth,
  undo,
  undoDepth,
} from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import type { ChangeSpec } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Mistake, Place } from "../../study/mistakes.js";

const COLOURS = HighlightStyle.define([
  { tag: tags.definition(tags.propertyName), color: "#0b5f9c" },
  { tag: tags.comment, color: "#566170", fontStyle: "italic" },
  { tag: tags.string, color: "#1d6b3c" },
]);

/** The least change that turns one text into the other. */
function changeBetween(old: string, fresh: string): ChangeSpec & { from: number } {
  const most = Math.min(old.length, fresh.length);
  let from = 0;
  while (from < most && old[from] === fresh[from]) from++;
  let tail = 0;
  while (tail < most - from && old[old.length - 1 - tail] === fresh[fresh.length - 1 - tail]) tail++;
  return { from, to: old.length - tail, insert: fresh.slice(from, fresh.length - tail) };
}

/** The study's text. The form's edits go through it too, so that one history undoes both. */
export class Editor {
  readonly view: EditorView;

  /** The text must have plain line breaks. */
  constructor(text: string, onChange: (text: string) => void) {
    const extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      yaml(),
      syntaxHighlighting(COLOURS),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The study's text", tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
    ];
    this.view = new EditorView({ doc: text, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Keystrokes that follow closely are undone together. */
  replace(text: string, isTyping: boolean): void {
    const changes = changeBetween(this.text, text);
    const annotations = isTyping ? [] : isolateHistory.of("full");
    this.view.dispatch({
      changes,
      annotations,
      userEvent: "input.type",
      selection: { anchor: changes.from },
    });
  }

  get canUndo(): boolean {
    return undoDepth(this.view.state) > 0;
  }

  get canRedo(): boolean {
    return redoDepth(this.view.state) > 0;
  }

  undo(): void {
    undo(this.view);
  }

  redo(): void {
    redo(this.view);
  }

  showMistakes(mistakes: Mistake[]): void {
    const diagnostics = mistakes.map((mistake): Diagnostic => {
      const from = this.offsetOf(mistake);
      const message = [mistake.cause, mistake.mend].filter(Boolean).join("\n");
      return { from, to: this.view.state.doc.lineAt(from).to, severity: "error", message };
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  goTo(place: Place): void {
    this.view.dispatch({ selection: { anchor: this.offsetOf(place) }, scrollIntoView: true });
    this.view.focus();
  }

  private offsetOf({ line = 1, column = 1 }: Place): number {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.min(line, doc.lines));
    return Math.min(from + column - 1, to);
  }
}
