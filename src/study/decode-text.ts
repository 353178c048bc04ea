// In a browser this is the browser's own decoder, and in Node the library's.
import { getBOMEncoding, legacyHookDecode, normalizeEncoding } from "@exodus/bytes/encoding-browser.js";
import { quoted, refuseFile } from "./mistakes.js";

export interface DecodeOptions {
  /** For messages. */
  file?: string;
  /** As the user typed it. */
  encoding?: string;
  /** Takes a whole sentence, which names the file. */
  warn?: (warning: string) => void;
}

/** What stands for bytes that are no character in the encoding. */
export const UNDECODED = "\ufffd";

export const USUAL_ENCODINGS =
  "windows-1252 (Western), windows-1250 (Central European), windows-1251 (Cyrillic), gbk, big5, shift_jis, euc-kr or utf-16";

/** Windows and Python know code pages by number. Those from 1250 up are "windows-1250" and so on. */
const CODE_PAGES: Record<string, string | undefined> = {
  866: "ibm866",
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  65001: "utf-8",
};

const PIECE_LENGTH = 1 << 16;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

function standardName(typed: string, file: string): string {
  const number = /^(?:cp|windows|win|ms)?[ _-]?(\d+)$/i.exec(typed)?.[1];
  const name = normalizeEncoding(number ? (CODE_PAGES[number] ?? `windows-${number}`) : typed);
  if (name && name !== "replacement") return name;
  const mend = `Write one such as ${USUAL_ENCODINGS}. For UTF-8, leave it out.`;
  return refuseFile(file, `the encoding ${quoted(typed)} is unknown`, mend);
}

/** Piece by piece: on a whole large file, this takes several times its size. */
function withPlainLineEnds(text: string): string {
  if (!text.includes("\r")) return text;
  const pieces: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = text.indexOf("\n", start + PIECE_LENGTH) + 1 || text.length;
    pieces.push(text.slice(start, end).split(/\r\n?/).join("\n"));
  }
  return pieces.join("");
}

/**
 * A large file in a code page takes a third more memory if it is decoded whole. Each later piece starts with a line's
 * end, which is no part of a character there, and cannot pass for a byte-order mark.
 */
function decodeCodePage(bytes: Uint8Array, encoding: string): string {
  const pieces: string[] = [];
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf(LINE_FEED, start + PIECE_LENGTH);
    if (end < 0) end = bytes.length;
    else if (bytes[end - 1] === CARRIAGE_RETURN) end--;
    pieces.push(withPlainLineEnds(legacyHookDecode(bytes.subarray(start, end), encoding)));
  }
  return pieces.join("");
}

/** Judged by the first bytes that are not ASCII. The end of the sample is left out, since it may cut a character in two. */
function seemsUtf8(bytes: Uint8Array): boolean {
  const start = bytes.findIndex((byte) => byte > 0x7f);
  const sample = start < 0 ? "" : legacyHookDecode(bytes.subarray(start, start + PIECE_LENGTH));
  return sample !== "" && !sample.slice(0, PIECE_LENGTH / 4).includes(UNDECODED);
}

/** By its byte-order mark, else as `encoding` says, else as UTF-8. Lines end in "\n". */
export function decodeText(bytes: Uint8Array, options: DecodeOptions = {}): string {
  const { file = "the file", warn } = options;
  const stated = standardName(options.encoding ?? "utf-8", file);
  const marked = getBOMEncoding(bytes);
  if (marked && options.encoding !== undefined && !marked.startsWith(stated.replace(/[lb]e$/, ""))) {
    warn?.(
      `${file} was read as ${marked}, as its byte-order mark says, and not with the encoding ${stated}.`,
    );
  }
  if (marked || stated.startsWith("utf-")) return withPlainLineEnds(legacyHookDecode(bytes, stated));
  // Any bytes are some text in a code page, so nothing else shows that the file has since been saved anew.
  if (seemsUtf8(bytes)) {
    warn?.(
      `${file} was read as ${stated}, but seems to be UTF-8. If its text is garbled, leave out the encoding.`,
    );
  }
  return decodeCodePage(bytes, stated);
}

/** The line of the character at `offset`, where that at `start` is in line 1. */
export function lineAt(text: string, offset: number, start = 0): number {
  let line = 1;
  for (let at = text.indexOf("\n", start); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}
