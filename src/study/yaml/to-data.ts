import { type Alias, isAlias, isMap, isScalar, type ParsedNode, type YAMLMap, type YAMLSeq } from "yaml";
import { LIMITS } from "../../problem/limits.js";
import { offer, quoted } from "../mistakes.js";
import { isMapping } from "../shape-issues.js";
import { GROUPED_COUNT } from "../units/value.js";
import { type Fault, Unreadable } from "./parse.js";
import { findSplitValue } from "./split-values.js";

/** A value, and where each of its parts was typed. */
export interface Placed {
  value: unknown;
  offset: number;
  /** Of a single value: its text, before YAML took it for a number or the like. */
  typed?: string;
  parts?: Map<string | number, Placed>;
}

interface Size {
  parts: number;
  characters: number;
}

const MOST_CHARACTERS = 2 * LIMITS.studyBytes;
const CORE_TAG = /^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq)$/;

/** Keys whose value is text even where it looks like a number: `name: 2024.10`. */
const TEXT_KEYS = ["name", "description"];

/**
 * Turns YAML nodes into plain data. The library's own conversion searches the whole document for each alias,
 * and does not count what a merge key repeats.
 */
export class DataReader {
  /** What YAML accepts, but reads as nobody meant it. */
  readonly misreadings: Fault[] = [];
  private readonly anchors = new Map<string, [Placed, Size]>();
  private readonly size: Size = { parts: 0, characters: 0 };
  private depth = 0;

  constructor(private readonly text: string) {}

  read(node: ParsedNode | null, fallbackOffset = 0): Placed {
    if (node === null) return { value: null, offset: fallbackOffset };
    if (isAlias(node)) return this.repeat(node);
    const [offset] = node.range;
    if (node.tag && !CORE_TAG.test(node.tag)) {
      const cause = `YAML takes ${quoted(node.tag.replace("tag:yaml.org,2002:", "!!"))} for a tag, and a study has none`;
      throw new Unreadable([{ offset, cause, mend: 'Remove it. To negate a condition, write "not".' }]);
    }
    const before = { ...this.size };
    this.size.parts++;
    this.depth++;
    let placed: Placed;
    if (isScalar(node)) {
      this.size.characters += node.source.length;
      // 1e999 and .nan go on as text, to be refused as typed; so does 10.000, which as a count is not 10.
      const staysText =
        typeof node.value === "number" && (!Number.isFinite(node.value) || GROUPED_COUNT.test(node.source));
      placed = { value: staysText ? node.source : node.value, offset, typed: node.source };
    } else {
      placed = isMap(node) ? this.readMap(node) : this.readList(node);
    }
    this.depth--;
    if (node.anchor) {
      const { parts, characters } = this.size;
      this.anchors.set(node.anchor, [
        placed,
        { parts: parts - before.parts, characters: characters - before.characters },
      ]);
    }
    return placed;
  }

  private repeat({ source, range: [offset] }: Alias.Parsed): Placed {
    const anchored = this.anchors.get(source);
    if (!anchored) {
      const cause = `the alias ${quoted(`*${source}`)} has no finished anchor above it`;
      const mend = offer(source, this.anchors.keys()) ?? 'Mark the value to repeat with "&" and that name.';
      throw new Unreadable([{ offset, cause, mend }]);
    }
    const [placed, size] = anchored;
    this.size.parts += size.parts;
    this.size.characters += size.characters;
    if (this.size.parts > LIMITS.studyParts || this.size.characters > MOST_CHARACTERS) {
      const cause = `the aliases expand the study past the limit of ${LIMITS.studyParts} keys and values, or ${MOST_CHARACTERS / 1e6} MB`;
      throw new Unreadable([{ offset, cause, mend: "Repeat less, or give a shared value a name." }]);
    }
    return { ...placed, offset };
  }

  private readList({ items, flow, range }: YAMLSeq.Parsed): Placed {
    const nodes = items as ParsedNode[];
    const hasSpacedCommas = nodes
      .slice(0, -1)
      .some((node) => /^, /.test(this.text.slice(node.range[1], node.range[1] + 2)));
    const entries: Placed[] = [];
    for (let index = 0; index < nodes.length; index++) {
      const entry = this.read(nodes[index]);
      const following = (ahead: number): unknown => nodes[index + 1 + ahead];
      const split = flow
        ? findSplitValue(nodes[index], following, this.text, { hasSpacedCommas })
        : undefined;
      entries.push(split ? { ...entry, value: split.whole } : entry);
      if (split) this.misreadings.push(split.fault);
      index += split?.pieces ?? 0;
    }
    return { value: entries.map(({ value }) => value), offset: range[0], parts: new Map(entries.entries()) };
  }

  private readMap({ items, flow, range }: YAMLMap.Parsed): Placed {
    const parts = new Map<string | number, Placed>();
    const merged: Placed[] = [];
    for (let index = 0; index < items.length; index++) {
      const { key: keyNode, value: node } = items[index];
      const [key, offset] = this.readKey(keyNode, range[0]);
      const entry = { ...this.read(node, offset), offset };
      const following = (ahead: number): unknown => {
        const pair = items[index + 1 + ahead];
        return pair?.value === null ? pair.key : undefined;
      };
      const split = flow ? findSplitValue(node, following, this.text) : undefined;
      if (split) {
        entry.value = split.whole;
        this.misreadings.push(split.fault);
        index += split.pieces;
      }
      const isText = this.depth === 1 && TEXT_KEYS.includes(key) && isScalar(node) && node.value !== null;
      if (isText) entry.value = node.source;
      if (key === "command" && Array.isArray(entry.value)) entry.value = wordsOf(entry);
      if (key === "<<") merged.push(entry);
      else if (parts.has(key)) this.refuseRepeat(key, offset, entry);
      else parts.set(key, entry);
    }
    for (const source of merged) mergeInto(parts, source);
    // fromEntries makes even "__proto__" an ordinary key.
    const value = Object.fromEntries([...parts].map(([key, part]) => [key, part.value]));
    return { value, offset: range[0], parts };
  }

  private refuseRepeat(key: string, offset: number, entry: Placed): void {
    const mend = entry.parts
      ? "Put all its entries under one of the two, or remove one."
      : "Remove one of the two.";
    this.misreadings.push({ offset, cause: `the key ${quoted(key)} is given twice`, mend });
    // With half of a section unread, every name in that half would seem to be missing.
    if (this.depth === 1 && entry.parts) throw new Unreadable(this.misreadings);
  }

  /** A key is its text as typed, so that a material `1.40` is not `1.4`. */
  private readKey(node: ParsedNode | null, fallbackOffset: number): [key: string, offset: number] {
    const { value, offset, parts } = this.read(node, fallbackOffset);
    if (!parts) return [(isScalar(node) ? node.source : String(value)).trim(), offset];
    const mend = 'Write "name: value", and look for doubled brackets.';
    throw new Unreadable([{ offset, cause: "a list or { } stands where a name belongs", mend }]);
  }
}

/** A program gets `2024.10`, `007` and `true` as they were typed. */
function wordsOf({ parts }: Placed): unknown[] {
  return [...(parts?.values() ?? [])].map(({ typed, value }) => typed ?? value);
}

/** `<<: *anchor` gives the keys that a mapping lacks. */
function mergeInto(parts: Map<string | number, Placed>, source: Placed): void {
  const sources = Array.isArray(source.value) ? [...(source.parts?.values() ?? [])] : [source];
  if (!sources.every(({ value }) => isMapping(value))) {
    const mend = "Give it the alias of a { }, as in <<: *steel.";
    throw new Unreadable([{ offset: source.offset, cause: '"<<" can merge only keys and values', mend }]);
  }
  for (const [key, entry] of sources.flatMap((each) => [...(each.parts ?? [])])) {
    if (!parts.has(key)) parts.set(key, entry);
  }
}
