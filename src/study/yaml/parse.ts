import {
  Composer,
  CST,
  type Document,
  isNode,
  isScalar,
  Lexer,
  Parser,
  visit,
  type YAMLError,
  type YAMLMap,
} from "yaml";
import { LIMITS } from "../../problem/limits.js";
import { UNDECODED } from "../decode-text.js";
import { quoted } from "../mistakes.js";

/** A mistake at an offset in the text. */
export interface Fault {
  offset: number;
  cause: string;
  mend?: string;
}

/** Faults after which nothing more can be read. */
export class Unreadable extends Error {
  constructor(readonly faults: Fault[]) {
    super();
  }
}

export const SAVE_AS_UTF8 = "Save the study as UTF-8.";

const PARTS = new Set(["scalar", "single-quoted-scalar", "double-quoted-scalar", "alias", "anchor", "tag"]);
const OPENERS = new Set([
  "flow-map-start",
  "flow-seq-start",
  "seq-item-ind",
  "explicit-key-ind",
  "doc-start",
  "directive-line",
]);
const LAYOUT = new Set(["space", "newline", "comment"]);

/** Marks that hold nothing, such as commas, cost time too; a sound study has one or two for each part. */
const MOST_MARKS = 3 * LIMITS.studyParts;

/** The library's syntax tree, given up as soon as it passes a limit: 1 MB of "[1,1,…" takes it 600 MB. */
function* boundedTokens(text: string): Generator<CST.Token> {
  const parser = new Parser();
  const refuse = (cause: string, mend: string): never => {
    throw new Unreadable([{ offset: parser.offset, cause, mend }]);
  };
  let parts = 0;
  let marks = 0;
  let previous = "";
  for (const lexeme of new Lexer().lex(text)) {
    const type = previous === "scalar" ? "content" : (CST.tokenType(lexeme) ?? "");
    previous = type;
    if (type !== "comment" && lexeme.includes(UNDECODED)) {
      const cause = `${quoted(lexeme.trim())} has a character that is not UTF-8 text`;
      refuse(cause, SAVE_AS_UTF8);
    }
    if (PARTS.has(type) || OPENERS.has(type)) parts++;
    else if (type !== "content" && !LAYOUT.has(type)) marks++;
    if (parts > LIMITS.studyParts || marks > MOST_MARKS) {
      refuse(
        `the study has more keys and values than the limit of ${LIMITS.studyParts}`,
        "Give a long list as min, max and step, or as a table.",
      );
    }
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === "error") return;
    }
    if (parser.stack.length > LIMITS.nesting) {
      refuse(
        `the study is nested more than ${LIMITS.nesting} deep`,
        "Look for brackets that are never closed.",
      );
    }
  }
  yield* parser.end();
}

function lineAround(text: string, offset: number): string {
  const end = text.indexOf("\n", offset);
  return text.slice(text.lastIndexOf("\n", offset - 1) + 1, end < 0 ? undefined : end).slice(0, 1000);
}

/** The library has one code for whatever is missing at `offset`. Its syntax tree shows which mark that is. */
function markMissingAt(offset: number, document: Document.Parsed): string | undefined {
  let mark: string | undefined;
  visit(document, {
    Node(_, { srcToken: token, range }) {
      if (!token || range?.[1] !== offset) return;
      if (token.type === "flow-collection") {
        const closing = token.start.source === "{" ? "}" : "]";
        if (token.end.at(0)?.source !== closing) mark = closing;
      } else if (token.type === "single-quoted-scalar" || token.type === "double-quoted-scalar") {
        if (!token.source.slice(1).endsWith(token.source[0])) mark = token.source[0];
      }
    },
    Pair(_, { key, value }, path) {
      const isInBlock = !(path.at(-1) as YAMLMap).flow;
      if (isInBlock && !value && isNode(key) && key.range?.[0] === offset) mark ??= ":";
    },
  });
  return mark;
}

function explain(error: YAMLError, document: Document.Parsed, text: string): Fault {
  const { code, message } = error;
  const [offset] = error.pos;
  const line = lineAround(text, offset);
  const fault = (cause: string, mend: string): Fault => ({ offset, cause, mend });
  if (code === "TAB_AS_INDENT" || /^ *\t/.test(line)) {
    return fault("a tab is used as indentation", "Indent with spaces.");
  }
  if (/\?.*:\s/.test(line) && (code === "BLOCK_AS_IMPLICIT_KEY" || code === "BLOCK_IN_FLOW")) {
    return fault(
      'YAML takes the ": " in this value for the start of another key',
      "Put the whole value in quotes, as in 'a > b ? a : b'.",
    );
  }
  if (code === "BLOCK_AS_IMPLICIT_KEY" && /:\s.*:\s/.test(line)) {
    return fault(
      'this line has a second ": ", which YAML takes for the start of another key',
      "Put a text in quotes, or several keys in { } with commas between them.",
    );
  }
  if (code === "BLOCK_AS_IMPLICIT_KEY") {
    return fault("the next line is indented further than this one", "Align the entries of a section.");
  }
  if (code === "BLOCK_IN_FLOW")
    return fault("a comma is missing in { } or [ ]", "Put one between the entries.");
  const isUnfinished = code === "MISSING_CHAR" || code === "BAD_INDENT";
  const missing = isUnfinished ? markMissingAt(offset, document) : undefined;
  if (missing === "}" || missing === "]")
    return fault("a bracket on or above this line is never closed", `Add the missing "${missing}".`);
  if (missing === '"' || missing === "'")
    return fault("a quotation is never closed", "Add the closing quote.");
  if (code === "BAD_DQ_ESCAPE") {
    return fault("a backslash in double quotes starts an escape", "Use single quotes, or / in a path.");
  }
  if (code === "MULTILINE_IMPLICIT_KEY" || (code === "MISSING_CHAR" && missing === ":")) {
    return fault('this line is not "name: value"', "Put a colon and a space after the name.");
  }
  if (code === "BAD_INDENT")
    return fault("this line is out of line with those above it", "Align the entries of a section.");
  return fault(
    `this is not valid YAML: ${message.slice(0, 200)}`,
    'Check the indentation and brackets here. Put a value that starts with a sign such as ", *, & or > in single quotes.',
  );
}

/** The first fault, and those later ones that cannot be its echo. */
function explainAll(errors: YAMLError[], document: Document.Parsed, text: string): Fault[] {
  const faults = errors.slice(0, 50).map((error) => explain(error, document, text));
  const first = faults.reduce((a, b) => (b.offset < a.offset ? b : a));
  const tabs = faults.filter(({ cause }) => cause.startsWith("a tab"));
  const choices = faults.filter(({ cause }) => cause.startsWith("YAML takes"));
  const certain = [...tabs, ...choices];
  return certain.length > 0 ? certain : [first];
}

function compose(text: string): Document.Parsed[] {
  // The library's own check for repeated keys takes quadratic time.
  const composer = new Composer({
    schema: "core",
    resolveKnownTags: false,
    merge: false,
    uniqueKeys: false,
    keepSourceTokens: true,
  });
  const documents: Document.Parsed[] = [];
  // A damaged file can hold an error for every byte, and each would record the call stack.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    for (const document of composer.compose(boundedTokens(text), true, text.length)) {
      const isEmpty = isScalar(document.contents) && document.contents.source === "";
      if (!isEmpty || document.errors.length > 0) documents.push(document);
      if (documents.length > 1) break;
    }
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
  return documents;
}

/** The text's one document, or undefined if it is empty. */
export function parseYaml(text: string): Document.Parsed | undefined {
  const [document, second] = compose(text);
  // YAML reserves "%", but `units: { slip: % }` can mean only one thing.
  const isPercent = ({ code, pos }: YAMLError): boolean =>
    code === "BAD_SCALAR_START" && text[pos[0]] === "%";
  const errors = document?.errors.filter((error) => !isPercent(error)) ?? [];
  if (errors.length > 0) throw new Unreadable(explainAll(errors, document, text));
  if (second) {
    const mend = 'Remove the "---", or split the file.';
    throw new Unreadable([{ offset: second.range[0], cause: "the file holds more than one study", mend }]);
  }
  return document;
}
