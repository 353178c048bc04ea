import { isMap, isScalar, isSeq, type Pair, type ParsedNode } from "yaml";
import { parseStudyText, type StudyDocument } from "../../study/document.js";
import { type Path, type Place, StudyError } from "../../study/mistakes.js";
import { listEntries } from "../../study/shape.js";
import { isMapping } from "../../study/shape-issues.js";
import { parseYaml, Unreadable } from "../../study/yaml/parse.js";

export type ParsedPair = Pair<ParsedNode, ParsedNode | null>;

export function keyOf({ key }: ParsedPair): string {
  return isScalar(key) ? key.source.trim() : "";
}

/** A section with one entry need not be a list, so index 0 of anything else is that thing itself. */
export function childOf(node: ParsedNode | null | undefined, key: string | number): ParsedNode | undefined {
  if (typeof key === "string")
    return isMap(node) ? (node.items.find((pair) => keyOf(pair) === key)?.value ?? undefined) : undefined;
  if (isSeq(node)) return node.items[key] as ParsedNode | undefined;
  return key === 0 && node && !(isScalar(node) && node.value === null) ? node : undefined;
}

/** One version of a study's text: its content as the command reads it, and its YAML nodes. */
export class StudyText {
  private pathsByPlace: Map<string, Path> | undefined;

  private constructor(
    readonly text: string,
    readonly root: ParsedNode | null,
    private readonly document: StudyDocument,
  ) {}

  /** Undefined unless the text is empty, or is YAML with sections. */
  static read(text: string): StudyText | undefined {
    try {
      const document = parseStudyText(text, "study");
      const root = parseYaml(text)?.contents ?? null;
      return root === null || isMap(root) ? new StudyText(text, root, document) : undefined;
    } catch (error) {
      if (error instanceof StudyError || error instanceof Unreadable) return undefined;
      throw error;
    }
  }

  nodeAt(path: Path): ParsedNode | undefined {
    return path.reduce(childOf, this.root ?? undefined);
  }

  valueAt(path: Path): unknown {
    let value = this.document.data;
    for (const key of path) {
      if (typeof key === "number") value = listEntries(value)[key];
      else value = isMapping(value) && Object.hasOwn(value, key) ? value[key] : undefined;
    }
    return value;
  }

  has(path: Path): boolean {
    return this.valueAt(path) !== undefined;
  }

  /** A single value as it was typed: `1e9` stays so. Anything else is "". */
  textAt(path: Path): string {
    const value = this.valueAt(path) ?? "";
    if (typeof value === "object") return "";
    const node = this.nodeAt(path);
    return isScalar(node) && node.value !== null ? node.source : String(value);
  }

  /** The comment at the end of an entry's line. */
  commentAt(path: Path): string {
    return this.nodeAt(path)?.comment?.split("\n")[0].trim() ?? "";
  }

  keysAt(path: Path): string[] {
    const value = this.valueAt(path);
    return isMapping(value) ? Object.keys(value) : [];
  }

  /** The paths of a list's entries. */
  itemsAt(path: Path): Path[] {
    return listEntries(this.valueAt(path)).map((_, index) => [...path, index]);
  }

  /** The way back from a mistake's place to what was typed there. */
  pathAt({ line, column }: Place): Path | undefined {
    if (!this.pathsByPlace) {
      const paths = new Map<string, Path>();
      const visit = (path: Path): void => {
        const place = this.document.locate(path);
        paths.set(`${place.line}:${place.column}`, path);
        if (Array.isArray(this.valueAt(path))) this.itemsAt(path).forEach(visit);
        else for (const key of this.keysAt(path)) visit([...path, key]);
      };
      visit([]);
      this.pathsByPlace = paths;
    }
    return this.pathsByPlace.get(`${line}:${column}`);
  }
}
