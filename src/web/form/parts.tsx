// Small pieces that all sections of the form use.
import type { ComponentChildren, VNode } from "preact";
import { useId, useState } from "preact/hooks";
import type { Path } from "../../study/mistakes.js";
import { NAME_PATTERN } from "../../study/scope.js";
import { append, type Edit, remove } from "../text/edits.js";
import { mistakesAt, useForm, wordsOf } from "./context.js";

interface SectionProps {
  title: string;
  hint?: string;
  children?: ComponentChildren;
}

export function Section({ title, hint, children }: SectionProps): VNode {
  const id = useId();
  return (
    <section class="part" data-title={title} aria-labelledby={id}>
      <h2 id={id} tabIndex={-1}>
        {title}
      </h2>
      {hint && <p class="note">{hint}</p>}
      {children}
    </section>
  );
}

/** The mistakes of an entry as a whole, which belong to none of its fields. */
export function Mistakes({ path, isDeep }: { path: Path; isDeep?: boolean }): VNode | null {
  const words = wordsOf(mistakesAt(useForm(), path, isDeep));
  return words ? <p class="mistake">{words}</p> : null;
}

export function RemoveButton({ what, edit }: { what: string; edit: Edit }): VNode {
  const form = useForm();
  function onClick({ currentTarget }: Event): void {
    // The button is about to go, and the focus would be lost with it.
    (currentTarget as Element).closest("section")?.querySelector("h2")?.focus({ preventScroll: true });
    form.edit(edit);
  }
  return (
    <button type="button" class="remove" aria-label={`Remove ${what}`} title="Remove" onClick={onClick}>
      ×
    </button>
  );
}

/** Once the new entry is drawn, its last field takes the focus. */
function focusNewEntry(button: Element): void {
  const section = button.closest("section");
  const before = new Set(section?.querySelectorAll("input, select, textarea"));
  setTimeout(() => {
    const added = [...(section?.querySelectorAll<HTMLElement>("input, select, textarea") ?? [])].filter(
      (each) => !before.has(each),
    );
    (added.find((each) => !each.matches("select")) ?? added.at(0))?.focus();
  });
}

export function AddButton({ label, edit }: { label: string; edit: Edit }): VNode {
  const form = useForm();
  function onClick({ currentTarget }: Event): void {
    focusNewEntry(currentTarget as Element);
    form.edit(edit);
  }
  return (
    <button type="button" class="add" onClick={onClick}>
      + {label}
    </button>
  );
}

interface AddNamedProps {
  label: string;
  taken: string[];
  /** A name that formulas use must have their form. */
  isAnyText?: boolean;
  editFor(name: string): Edit;
}

/** Asks for the name of a new entry. */
export function AddNamed({ label, taken, isAnyText, editFor }: AddNamedProps): VNode {
  const form = useForm();
  const [name, setName] = useState<string | undefined>(undefined);
  const [mistake, setMistake] = useState("");
  function open({ currentTarget }: Event): void {
    focusNewEntry(currentTarget as Element);
    setName("");
    setMistake("");
  }
  function add(event: Event): void {
    event.preventDefault();
    const typed = name?.trim() ?? "";
    if (taken.includes(typed)) setMistake("The study has this name already.");
    else if (typed === "" || !(isAnyText || NAME_PATTERN.test(typed)))
      setMistake('A name is one word of letters, digits and "_", such as wallRatio.');
    else {
      focusNewEntry(event.currentTarget as Element);
      form.edit(editFor(typed));
      setName(undefined);
    }
  }
  if (name === undefined) {
    return (
      <button type="button" class="add" onClick={open}>
        + {label}
      </button>
    );
  }
  return (
    <form class="naming" onSubmit={add}>
      <label>
        Name{" "}
        <input
          value={name}
          autocomplete="off"
          autocapitalize="off"
          onInput={(event) => setName(event.currentTarget.value)}
        />
      </label>
      <button type="submit">Add</button>
      <button type="button" onClick={() => setName(undefined)}>
        Cancel
      </button>
      <p class="mistake" aria-live="polite">
        {mistake}
      </p>
    </form>
  );
}

/** In a closed list an arrow key would pick at once, and so act on every entry on the way. */
export function openOnArrow(event: KeyboardEvent): void {
  const select = event.currentTarget as HTMLSelectElement;
  if (!event.key.startsWith("Arrow") || event.altKey || !select.showPicker) return;
  event.preventDefault();
  select.showPicker();
}

interface PickerProps {
  label: string;
  owner?: string;
  words: string[];
  onPick(word: string): void;
}

/** A list that does something with the word that is picked, and then shows its label again. */
export function Picker({ label, owner, words, onPick }: PickerProps): VNode {
  function onChange({ currentTarget }: Event): void {
    const select = currentTarget as HTMLSelectElement;
    const { value } = select;
    select.value = "";
    if (value) onPick(value);
  }
  return (
    <select
      class="add"
      aria-label={owner ? `${owner}: ${label}` : label}
      autocomplete="off"
      onChange={onChange}
      onKeyDown={openOnArrow}
    >
      <option value="">+ {label}</option>
      {words.map((word) => (
        <option key={word}>{word}</option>
      ))}
    </select>
  );
}

interface WordListProps {
  path: Path;
  words: string[];
  addLabel: string;
  owner?: string;
}

/** Some words out of a list, such as the materials that a search may choose. */
export function WordList({ path, words, addLabel, owner }: WordListProps): VNode {
  const { study, edit } = useForm();
  const items = study.itemsAt(path);
  const chosen = items.map((item) => study.textAt(item));
  return (
    <div class="words">
      {items.map((item, index) => (
        <span class="word" key={item.join()}>
          {chosen[index]}
          <RemoveButton what={chosen[index]} edit={remove(item)} />
        </span>
      ))}
      <Picker
        label={addLabel}
        owner={owner}
        words={words.filter((word) => !chosen.includes(word))}
        onPick={(word) => edit(append(path, word))}
      />
      <Mistakes path={path} isDeep />
    </div>
  );
}
