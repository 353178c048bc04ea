import { lineAt, UNDECODED } from "./decode-text.js";
import { type Mistake, MOST_MISTAKES, type Path, type Place, refuseFile, StudyError } from "./mistakes.js";
import { type Fault, parseYaml, SAVE_AS_UTF8, Unreadable } from "./yaml/parse.js";
import { DataReader, type Placed } from "./yaml/to-data.js";

/** A study's content, and the way back from any part of it to where it was typed. */
export interface StudyDocument {
  data: unknown;
  locate(path: Path): Place;
  /** What YAML misread. The rest can still be checked, and reported with it. */
  misreadings?: Mistake[];
  warning?: string;
}

/** The offset of the deepest part of `path` that the document has. */
function offsetOf(root: Placed, path: Path): number {
  let placed = root;
  for (const key of path) {
    // A section with one entry need not be a list.
    if (typeof key === "number" && !Array.isArray(placed.value)) continue;
    const part = placed.parts?.get(key);
    if (!part) break;
    placed = part;
  }
  return placed.offset;
}

const ODD_SPACE = String.raw`\u00a0\u2000-\u200a\u202f\u3000`;
const SPACES = new RegExp(`[ ${ODD_SPACE}]+`, "g");

/** Text pasted from a page has no-break spaces where YAML needs plain ones. Those between words stay. */
function withPlainLayout(text: string): string {
  return text.replace(SPACES, (run: string, start: number) => {
    const isLayout =
      /[\n:,{[-]/.test(text[start - 1] ?? "\n") || /[\n#}\]]/.test(text[start + run.length] ?? "\n");
    return isLayout ? " ".repeat(run.length) : run;
  });
}

/** A study copied from Markdown may bring its fence along. The lines stay, so that they keep their numbers. */
function withoutFence(text: string): string {
  return /^\s*```/.test(text) ? text.replace(/^```\w* *$/gm, "") : text;
}

export function refuseUnlessText(text: string, file: string): void {
  if (!text.includes("\0")) return;
  const cause = "this is not a text file, or is UTF-16 without a byte-order mark";
  refuseFile(
    file,
    cause,
    "A study is YAML or JSON. Save it as plain text in UTF-8.",
    lineAt(text, text.indexOf("\0")),
  );
}

/** Anywhere but in a comment, such a character has been refused. */
function undecodedWarning(text: string): string | undefined {
  if (!text.includes(UNDECODED)) return undefined;
  const line = lineAt(text, text.indexOf(UNDECODED));
  return `The comment in line ${line} of the study has a character that is not UTF-8 text. ${SAVE_AS_UTF8}`;
}

/** Reads YAML, and so JSON too. */
export function parseStudyText(typed: string, file: string): StudyDocument {
  refuseUnlessText(typed, file);
  const text = withPlainLayout(withoutFence(typed));
  const placeOf = (offset: number): Place => {
    const lines = text.slice(0, Math.min(offset, text.trimEnd().length)).split("\n");
    return { file, line: lines.length, column: (lines.at(-1) as string).length + 1 };
  };
  const placeAll = (faults: Fault[]): Mistake[] => {
    const mistakes = faults
      .slice(0, MOST_MISTAKES)
      .map(({ offset, ...fault }) => ({ ...placeOf(offset), ...fault }));
    return mistakes.filter(
      ({ line, cause }, index) => line !== mistakes[index - 1]?.line || cause !== mistakes[index - 1].cause,
    );
  };
  try {
    const reader = new DataReader(text);
    const root = reader.read(parseYaml(text)?.contents ?? null);
    return {
      data: root.value,
      locate: (path) => placeOf(offsetOf(root, path)),
      misreadings: placeAll(reader.misreadings),
      warning: undecodedWarning(text),
    };
  } catch (error) {
    throw error instanceof Unreadable ? new StudyError(placeAll(error.faults)) : error;
  }
}
