export interface DecodeOptions {
  /** For messages. */
  file?: string;
  /** As the user typed it. Without it, the encoding is known by the content. */
  encoding?: string;
  /** Takes a whole sentence, which names the file. */
  warn?: (warning: string) => void;
}

function utf16Kind(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a byte-order mark, UTF-16 shows by the zero half of each Latin letter.
  const zeroAt = bytes.subarray(0, 64).indexOf(0);
  if (zeroAt < 0) return undefined;
  return zeroAt % 2 === 1 ? "utf-16le" : "utf-16be";
}

/** Windows code pages agree on digits, Latin letters, µ and °. Only Cyrillic has whole words beyond ASCII. */
function decodeCodePage(bytes: Uint8Array): string {
  let [letters, inRuns] = [0, 0];
  for (let index = 0; index < bytes.length; index++) {
    if (bytes[index] < 0xc0) continue;
    letters++;
    if (bytes[index - 1] >= 0xc0 && bytes[index - 2] >= 0xc0) inRuns++;
  }
  const decoder = new TextDecoder(inRuns * 4 > letters ? "windows-1251" : "windows-1252");
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1, and loses its dashes and quotation marks.
  return decoder.decode(bytes, { stream: true });
}

/** UTF-8 or UTF-16, with or without a byte-order mark; failing those, a Windows code page. Lines end in "\n". */
export function decodeText(bytes: Uint8Array, _options: DecodeOptions = {}): string {
  let text: string;
  try {
    text = new TextDecoder(utf16Kind(bytes) ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    text = decodeCodePage(bytes);
  }
  return text.replace(/\r\n?/g, "\n");
}
