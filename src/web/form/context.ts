import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Mistake, Path } from "../../study/mistakes.js";
import type { Checked } from "../state/workspace.js";
import type { Edit } from "../text/edits.js";
import type { StudyText } from "../text/study-text.js";

/** What every part of the form needs. */
export interface FormState {
  study: StudyText;
  checked?: Checked;
  /** The files that have been opened beside the study. */
  tables: string[];
  edit(edit: Edit, isTyping?: boolean): void;
}

export const FormContext = createContext<FormState | undefined>(undefined);

export function useForm(): FormState {
  return useContext(FormContext) as FormState;
}

/** Index 0 is left out, since one entry may stand with or without its list. */
const keysOf = (path: Path): string => path.filter((key) => key !== 0).join("\n");

/** The mistakes at `path` itself or, `isDeep`, within it too. */
export function mistakesAt({ checked }: FormState, path: Path, isDeep = false): Mistake[] {
  return (checked?.mistakes ?? []).filter((mistake) => {
    const found = mistake.file === checked?.study.fileName && checked.read?.pathAt(mistake);
    if (!found) return false;
    return keysOf(found) === keysOf(path) || (isDeep && keysOf(found.slice(0, path.length)) === keysOf(path));
  });
}

export function wordsOf(mistakes: Mistake[]): string | undefined {
  return mistakes.map(({ cause, mend }) => (mend ? `${cause}\n${mend}` : cause)).join("\n") || undefined;
}
