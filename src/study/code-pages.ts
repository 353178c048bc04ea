/** A way to read bytes beyond ASCII, and a test of whether it makes words of them. */
interface CodePage {
  name: string;
  isDoubleByte?: boolean;
  makesSense(words: string[]): boolean;
}

export interface CodePageGuess {
  encoding: string;
  /** Unless the guess is sure: a word as it was read, and the other code pages that make sense of the file. */
  doubt?: { example: string; rivals: string[] };
}

const MOST_WORDS = 2000;
const MOST_WORD_BYTES = 400;
/** Digits, spaces and delimiters lie below this, and no double-byte code page uses them as a second byte. */
const FIRST_LETTER = 0x40;
/** What a table may hold in any language. A power follows a unit: elsewhere its byte is a letter, such as "ł". */
const SYMBOLS =
  /[@[-`{-~\u00a0µ°±·×÷§©®™«»€£‰№…–—‘’‚“”„•´]|(?<=m|\bs|\bin|\bft|\bR)[²³](?!\p{L})|[Øø](?![a-z])/gu;

const isAscii = (word: string): boolean => /^[ -~]*$/.test(word);
const lettersIn = (words: string[]): string[] =>
  words.flatMap((word) => word.replace(SYMBOLS, " ").split(" "));

/** Each alphabet lists the letters that one language adds to a to z. */
function latin(name: string, alphabets: string[]): CodePage {
  const languages = alphabets.map((letters) => new RegExp(`^[a-z${letters}]*$`, "iu"));
  const hasPlainLetter = (word: string): boolean => /[a-z]|^[àåéè]?$/i.test(word);
  return {
    name,
    makesSense(words) {
      const parts = lettersIn(words);
      return (
        parts.every(hasPlainLetter) && languages.some((letters) => parts.every((part) => letters.test(part)))
      );
    },
  };
}

/** Any bytes give letters in these scripts, but only the right code page gives them a usual share of vowels. */
function script(name: string, letters: RegExp, vowels: RegExp, isUsual = false): CodePage {
  return {
    name,
    makesSense(words) {
      const parts = lettersIn(words).filter((part) => !isAscii(part));
      if (!parts.every((part) => letters.test(part))) return false;
      // Units and abbreviations are short, and may have no vowel.
      const long = parts.filter((part) => part.length > 3);
      if (long.length === 0) return isUsual;
      // KOI8-R has its capitals where Windows-1251 has its small letters.
      if (!isUsual && !long.some((part) => /\p{Ll}/u.test(part))) return false;
      if (long.some((part) => /^\p{Ll}\p{Lu}+$/u.test(part))) return false;
      const text = long.join("");
      return (text.match(vowels)?.length ?? 0) >= 0.28 * text.length;
    },
  };
}

/** The usual characters of a double-byte code page lie in a few ranges of first bytes, with a second beyond ASCII. */
function doubleByte(name: string, usualFirstBytes: number[][], leastSecondByte: number): CodePage {
  let usual: Set<string> | undefined;
  const listUsual = (): Set<string> => {
    const bytes: number[] = [];
    for (const [from, to] of usualFirstBytes) {
      for (let first = from; first <= to; first++) {
        for (let second = leastSecondByte; second < 0xff; second++) bytes.push(first, second, 0x20);
      }
    }
    return new Set(decodeWith(name, Uint8Array.from(bytes)));
  };
  return {
    name,
    isDoubleByte: true,
    makesSense(words) {
      const characters = [...words.join("")].filter((character) => !isAscii(character));
      if (characters.includes("\ufffd")) return false;
      usual ??= listUsual();
      return characters.filter((character) => usual?.has(character)).length >= 0.9 * characters.length;
    },
  };
}

const CYRILLIC_WORD = /^[а-яёіїєґў]+$/iu;
const CYRILLIC_VOWELS = /[аеёиоуыэюяіїє]/giu;

/** Of two that make sense of a file, the earlier is taken. */
const CODE_PAGES = [
  latin("windows-1252", ["äöüßé", "àâæçéèêëîïôœùûü", "áéíóúñüºª¿¡", "áàâãçéêíóôõúºª", "àèéìòù", "åäöæøé"]),
  script("windows-1251", CYRILLIC_WORD, CYRILLIC_VOWELS, true),
  latin("windows-1250", ["ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"]),
  doubleByte(
    "gbk",
    [
      [0xa1, 0xa3],
      [0xa6, 0xa6],
      [0xb0, 0xd7],
    ],
    0xa1,
  ),
  doubleByte(
    "shift_jis",
    [
      [0x81, 0x83],
      [0x87, 0x98],
    ],
    0x40,
  ),
  doubleByte(
    "euc-kr",
    [
      [0xa1, 0xa7],
      [0xb0, 0xc8],
    ],
    0xa1,
  ),
  doubleByte("big5", [[0xa1, 0xc6]], 0x40),
  latin("windows-1254", ["âçğıİîöşûü"]),
  latin("windows-1257", ["ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž"]),
  script("koi8-r", CYRILLIC_WORD, CYRILLIC_VOWELS),
  script("ibm866", CYRILLIC_WORD, CYRILLIC_VOWELS),
  script("windows-1253", /^\p{Script=Greek}+$/u, /[αεηιουωάέήίόύώ]/giu),
];

function decodeWith(encoding: string, bytes: Uint8Array): string {
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1, and loses its dashes and quotation marks.
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}

/** The different words of the whole file that have a byte beyond ASCII, each followed by a space. */
function sampleWords(bytes: Uint8Array): Uint8Array {
  const words = new Map<number, Uint8Array>();
  let [start, hash, isPlain] = [0, 0, true];
  for (let index = 0; index <= bytes.length && words.size < MOST_WORDS; index++) {
    const byte = index < bytes.length ? bytes[index] : 0;
    if (byte >= FIRST_LETTER) {
      hash = (Math.imul(hash, 257) + byte) | 0;
      isPlain &&= byte < 0x80;
      continue;
    }
    if (!isPlain && !words.has(hash))
      words.set(hash, bytes.subarray(start, Math.min(index, start + MOST_WORD_BYTES)));
    start = index + 1;
    hash = 0;
    isPlain = true;
  }
  return Uint8Array.from([...words.values()].flatMap((word) => [...word, 0x20]));
}

/** UTF-8 with a stray byte, or cut within a character. */
function isMostlyUtf8(sample: Uint8Array): boolean {
  const words = decodeWith("utf-8", sample).trim().split(" ");
  return words.filter((word) => word.includes("\ufffd")).length * 2 < words.length;
}

/** The likeliest encoding of bytes that are not valid UTF-8. */
export function guessCodePage(bytes: Uint8Array): CodePageGuess {
  const sample = sampleWords(bytes);
  if (isMostlyUtf8(sample)) return { encoding: "utf-8" };
  const readings = CODE_PAGES.map((page) => ({ page, words: decodeWith(page.name, sample).split(" ") }));
  const sensible = readings.filter(({ page, words }) => page.makesSense(words));
  const { page, words } = sensible[0] ?? readings[0];
  const differs = (other: string[]): number => words.findIndex((word, index) => word !== other[index]);
  // The bytes of "µm" or "ła" are also a Chinese character, but Chinese text has pairs of bytes beyond ASCII.
  const hasPairs = sample.some((byte, index) => byte >= 0x80 && sample[index + 1] >= 0x80);
  const hasLetters = !lettersIn(words).every(isAscii);
  const rivals = sensible.filter(
    (other) => hasLetters && (hasPairs || !other.page.isDoubleByte) && differs(other.words) >= 0,
  );
  // Many other scripts pass for double-byte characters, so that guess is never sure.
  if (sensible.length > 0 && rivals.length === 0 && !page.isDoubleByte) return { encoding: page.name };
  const example = rivals.length > 0 ? words[differs(rivals[0].words)] : words[0];
  return { encoding: page.name, doubt: { example, rivals: rivals.map((rival) => rival.page.name) } };
}
