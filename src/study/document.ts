import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
} from "yaml";
import { LIMITS } from "./limits.js";
import { type Mistake, type Path, type Place, quoted, StudyError } from "./mistakes.js";

/** A study's content, and the way back from any part of it to where it was typed. */
export interface StudyDocument {
  data: unknown;
  locate(path: Path): Place;
}

type PlaceOf = (offset: number) => Place;

const YAML_FAULTS: Record<string, [cause: string, mend: string] | undefined> = {
  TAB_AS_INDENT: ["a tab is used as indentation", "Indent with spaces."],
  MULTIPLE_DOCS: ["the file holds more than one study", 'Remove the "---", or split the file.'],
  BLOCK_AS_IMPLICIT_KEY: [
    'YAML takes the ": " in this value for the start of another key',
    'Put the whole value in quotes, as in "a > b ? a : b", or check the indentation.',
  ],
};

/** What YAML accepts, but reads as nobody meant it. */
function findMisreadings(document: Document, text: string, placeOf: PlaceOf): Mistake[] {
  const mistakes: Mistake[] = [];
  visit(document, {
    Map(_, map) {
      const seen = new Set<string>();
      for (const { key } of map.items) {
        if (!isScalar(key)) continue;
        const name = String(key.source ?? key.value);
        if (seen.has(name)) {
          const cause = `the key ${quoted(name)} is given twice`;
          mistakes.push({ ...placeOf(key.range?.[0] ?? 0), cause, mend: "Remove one of the two." });
        }
        seen.add(name);
      }
    },
    Scalar(_, node, ancestors) {
      const [start, end] = node.range ?? [0, 0];
      const isBareWhole = node.type === "PLAIN" && /^[+−-]?\d+$/.test(node.source ?? "");
      const decimals = isBareWhole && /^,\d[^,\]}\n]*/.exec(text.slice(end, end + 40))?.[0];
      // In a list, "1,2,3" is three numbers; a leading zero or a unit on one side only shows a decimal comma.
      const isSplit = decimals && (!isSeq(ancestors.at(-1)) || /^,0\d|^,[\d.]+\s*[^\d\s.eE]/.test(decimals));
      if (!isSplit) return;
      const typed = (text.slice(start, end) + decimals).trim();
      const cause = `YAML splits ${quoted(typed)} at the comma`;
      mistakes.push({
        ...placeOf(start),
        cause,
        mend: `Write ${typed.replace(",", ".")}, or put the value in quotes.`,
      });
    },
  });
  return mistakes;
}

/** The offset of the deepest part of `path` that the document has. */
function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    if (typeof key === "number" && !isSeq(node)) continue;
    const pair = isMap(node) ? node.items.find((item) => String(item.key) === key) : undefined;
    node = isSeq(node) ? node.items[key as number] : pair?.value;
    const marker = pair ? pair.key : node;
    if (!isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
  }
  return offset;
}

/** Reads YAML, and so JSON too. */
export function parseStudyText(text: string, file: string): StudyDocument {
  const lineCounter = new LineCounter();
  const placeOf: PlaceOf = (offset) => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line: Math.max(line, 1), column: Math.max(col, 1) };
  };
  // The library's own check for repeated keys takes quadratic time.
  const document = parseDocument(text, {
    lineCounter,
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: "silent",
  });
  const [fault] = document.errors;
  if (fault) {
    const [cause, mend] = YAML_FAULTS[fault.code] ?? [`this is not valid YAML: ${fault.message}`, undefined];
    throw new StudyError([{ ...placeOf(fault.pos[0]), cause, mend }]);
  }
  const misreadings = findMisreadings(document, text, placeOf);
  if (misreadings.length > 0) throw new StudyError(misreadings);
  try {
    const data: unknown = document.toJS({ maxAliasCount: LIMITS.aliases * LIMITS.aliases });
    return { data, locate: (path) => placeOf(offsetOf(document, path)) };
  } catch (error) {
    throw new StudyError([
      { ...placeOf(0), cause: `the aliases cannot be resolved: ${(error as Error).message}` },
    ]);
  }
}
