import { guessCodePage } from "./code-pages.js";
import { quoted, StudyError } from "./mistakes.js";

export interface DecodeOptions {
  /** For messages. */
  file?: string;
  /** As the user typed it. Without it, the encoding is known by the content. */
  encoding?: string;
  /** Takes a whole sentence, which names the file. */
  warn?: (warning: string) => void;
}

const USUAL_ENCODINGS =
  "utf-8, utf-16, windows-1252 (Western), windows-1250 (Central European), windows-1251 (Cyrillic), gbk, big5, shift_jis, euc-kr";

/** Names that Windows and Python use, and the WHATWG Encoding Standard lacks. Each is without its hyphens. */
const OTHER_NAMES = new Map([
  ["utf8sig", "utf-8"],
  ["utf8bom", "utf-8"],
  ["utf16", "utf-16le"],
  ["utf16le", "utf-16le"],
  ["utf16be", "utf-16be"],
  ["latin1", "windows-1252"],
  ["shiftjis", "shift_jis"],
  ["euckr", "euc-kr"],
  ["eucjp", "euc-jp"],
  ["866", "ibm866"],
  ["932", "shift_jis"],
  ["936", "gbk"],
  ["949", "euc-kr"],
  ["950", "big5"],
  ["65001", "utf-8"],
]);

const PIECE_BYTES = 1 << 16;
const REPLACEMENT = "\ufffd";

function standardName(typed: string, file: string): string {
  const bare = typed
    .toLowerCase()
    .replace(/[\s_-]/g, "")
    .replace(/^(cp|windows|win|ms)(?=\d+$)/, "");
  try {
    return new TextDecoder(OTHER_NAMES.get(bare) ?? (/^\d+$/.test(bare) ? `windows-${bare}` : typed))
      .encoding;
  } catch {
    const cause = `the encoding ${quoted(typed)} is unknown`;
    throw new StudyError([{ file, cause, mend: `The usual ones are ${USUAL_ENCODINGS}.` }]);
  }
}

export function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? "utf-8" : undefined;
}

/** Without a byte-order mark, UTF-16 shows by the zero half of each Latin letter and digit. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const zeros = [0, 0];
  for (const [index, byte] of bytes.subarray(0, 256).entries()) if (byte === 0) zeros[index % 2]++;
  if (zeros[0] + zeros[1] < Math.min(bytes.length, 256) / 16 || bytes.length === 0) return undefined;
  return zeros[1] >= zeros[0] ? "utf-16le" : "utf-16be";
}

/** Line ends are mended piece by piece: on a whole large file, that takes several times its size. */
function decodeAs(encoding: string, bytes: Uint8Array, fatal = false): string {
  const decoder = new TextDecoder(encoding, { fatal });
  if (encoding === "utf-8" && !bytes.includes(0x0d)) return decoder.decode(bytes);
  const pieces: string[] = [];
  let endsInReturn = false;
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    // Unless it streams, Node 20 also reads Windows-1252 as Latin-1, and loses its dashes and quotation marks.
    const piece = decoder.decode(bytes.subarray(start, start + PIECE_BYTES), { stream: true });
    const rest: string = endsInReturn && piece[0] === "\n" ? piece.slice(1) : piece;
    pieces.push(rest.split(/\r\n?/).join("\n"));
    endsInReturn = rest.endsWith("\r");
  }
  pieces.push(decoder.decode());
  return pieces.join("");
}

function decodeIfUtf8(bytes: Uint8Array): string | undefined {
  try {
    return decodeAs("utf-8", bytes, true);
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

/** The first line with bytes that are no character in the encoding. */
function damagedLine(text: string): number | undefined {
  const index = text.indexOf(REPLACEMENT);
  if (index < 0) return undefined;
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < index; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

function decodeStated(
  bytes: Uint8Array,
  encoding: string,
  { file = "the file", warn }: DecodeOptions,
): string {
  const asUtf8 = encoding.startsWith("utf-16") ? undefined : decodeIfUtf8(bytes);
  if (asUtf8 !== undefined && encoding === "utf-8") return asUtf8;
  const text = decodeAs(encoding, bytes);
  const line = damagedLine(text);
  if (line !== undefined) {
    const mend = `Correct the encoding, or leave it out. The usual ones are ${USUAL_ENCODINGS}.`;
    throw new StudyError([{ file, line, cause: `this line is not ${encoding} text`, mend }]);
  }
  if (asUtf8 !== undefined && asUtf8 !== text) {
    warn?.(
      `${file} was read as ${encoding}, but seems to be UTF-8. If its text is garbled, leave out the encoding.`,
    );
  }
  return text;
}

function guessEncoding(bytes: Uint8Array, { file = "the file", warn }: DecodeOptions): string {
  const { encoding, doubt } = guessCodePage(bytes);
  if (doubt) {
    const others = doubt.rivals.length > 0 ? doubt.rivals.join(", ") : USUAL_ENCODINGS;
    warn?.(
      `${file} is not UTF-8, and was read as ${encoding}, which gives ${quoted(doubt.example)}. Set encoding (--encoding for eval) to confirm that, or to choose another: ${others}.`,
    );
  }
  return encoding;
}

/** By its byte-order mark, else as `encoding` says, else by its content. Lines end in "\n". */
export function decodeText(bytes: Uint8Array, options: DecodeOptions = {}): string {
  const { file = "the file", warn } = options;
  const stated = options.encoding === undefined ? undefined : standardName(options.encoding, file);
  const marked = markedEncoding(bytes);
  if (stated && !marked) return decodeStated(bytes, stated, options);
  if (stated && marked && !marked.startsWith(stated.replace(/[lb]e$/, ""))) {
    warn?.(
      `${file} was read as ${marked}, as its byte-order mark says, and not with the encoding ${stated}.`,
    );
  }
  const known = marked ?? unmarkedUtf16(bytes);
  const asUtf8 = known?.startsWith("utf-16") ? undefined : decodeIfUtf8(bytes);
  if (asUtf8 !== undefined) return asUtf8;
  const encoding = known ?? guessEncoding(bytes, options);
  const text = decodeAs(encoding, bytes);
  const line = damagedLine(text);
  if (line !== undefined) {
    warn?.(
      `${file} was read as ${encoding}, but line ${line} has bytes that are no text in it. They stand as "${REPLACEMENT}". If the file has another encoding, set encoding (--encoding for eval).`,
    );
  }
  return text;
}
