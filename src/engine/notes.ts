/**
 * What became of each row. A code of 0 is a clean row; otherwise `texts[|code|]` holds a negative code's reason
 * for being invalid, or a positive code's cautions.
 */
export interface Notes {
  codes: Int32Array;
  texts: string[][];
}

/** Starts the caution on a design of which some inner samples are invalid. */
export const SOME_INVALID = "some of its samples are invalid";

export function invalidReason({ codes, texts }: Notes, row: number): string | undefined {
  return codes[row] < 0 ? texts[-codes[row]][0] : undefined;
}

export function cautionsOf({ codes, texts }: Notes, row: number): string[] {
  return codes[row] > 0 ? texts[codes[row]] : [];
}

/** Takes the notes on a block of rows as it is evaluated. */
export class NoteTaker implements Notes {
  readonly codes: Int32Array;
  texts: string[][] = [[]];
  /** The load case that is being evaluated. */
  loadCase: string | undefined;
  private readonly reasonCodes = new Map<string, number>();
  /** By code: the code that follows from one more caution. */
  private successors: Map<string, number>[] = [];

  constructor(capacity: number) {
    this.codes = new Int32Array(capacity);
  }

  clear(count: number): void {
    this.codes.fill(0, 0, count);
    if (this.texts.length === 1) return;
    this.texts = [[]];
    this.reasonCodes.clear();
    this.successors = [];
  }

  /** The first reason stands: what follows from it is no news. */
  invalidate(row: number, plainReason: string): void {
    if (this.codes[row] < 0) return;
    const reason = this.withCase(plainReason);
    let code = this.reasonCodes.get(reason);
    if (code === undefined) {
      code = 1 - this.texts.push([reason]);
      this.reasonCodes.set(reason, code);
    }
    this.codes[row] = code;
  }

  caution(row: number, plainText: string): void {
    const code = this.codes[row];
    if (code < 0) return;
    const text = this.withCase(plainText);
    this.successors[code] ??= new Map();
    let next = this.successors[code].get(text);
    if (next === undefined) {
      next = this.texts[code].includes(text) ? code : this.texts.push([...this.texts[code], text]) - 1;
      this.successors[code].set(text, next);
    }
    this.codes[row] = next;
  }

  /** Gives `rows[i]` each of `texts` whose bit is set in `sets[i]`, in order. */
  cautionRows(rows: Int32Array, sets: Int32Array, texts: readonly string[]): void {
    const { codes } = this;
    const setCount = 1 << texts.length;
    // By code and set: the code that follows, or 0 until that is known.
    const following: Int32Array[] = [];
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      const set = sets[index];
      const code = codes[row];
      if (code < 0) continue;
      following[code] ??= new Int32Array(setCount);
      const known = following[code];
      if (known[set] === 0) {
        for (const [bit, text] of texts.entries()) if (set & (1 << bit)) this.caution(row, text);
        known[set] = codes[row];
      }
      codes[row] = known[set];
    }
  }

  private withCase(text: string): string {
    const { loadCase } = this;
    if (loadCase === undefined || text.includes(`@${loadCase} `)) return text;
    return text.replace(/\.?$/, (stop) => ` (in the case ${loadCase})${stop}`);
  }

  get hasInvalid(): boolean {
    return this.reasonCodes.size > 0;
  }
}

/** How often each reason and caution occurred, in the order first met. */
export interface NoteCounts {
  invalid: Map<string, number>;
  cautions: Map<string, number>;
}

export function emptyNoteCounts(): NoteCounts {
  return { invalid: new Map(), cautions: new Map() };
}

/** A user's model may word every row differently. */
const MOST_DISTINCT = 50;
export const OTHER_REASONS = "other reasons";

/** True of every text that tells of a model's crash, and of few others. */
export function mayBeCrash(text: string): boolean {
  return text.includes(" failed: ");
}

/** A crash is listed after any number of other reasons, since it calls for a warning and for another try. */
function isFirstCrash(counts: Map<string, number>, text: string): boolean {
  return mayBeCrash(text) && ![...counts.keys()].some(mayBeCrash);
}

function addCount(counts: Map<string, number>, text: string, count: number): void {
  const isListed = counts.has(text) || counts.size < MOST_DISTINCT || isFirstCrash(counts, text);
  const key = isListed ? text : OTHER_REASONS;
  counts.set(key, (counts.get(key) ?? 0) + count);
}

export function countNotes(counts: NoteCounts, { codes, texts }: Notes): void {
  if (texts.length === 1) return;
  const times = new Int32Array(texts.length);
  const met: number[] = [];
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (code !== 0 && times[Math.abs(code)]++ === 0) met.push(code);
  }
  for (const code of met) {
    const index = Math.abs(code);
    for (const text of texts[index])
      addCount(code < 0 ? counts.invalid : counts.cautions, text, times[index]);
  }
}

export function mergeNoteCounts(counts: NoteCounts, later: NoteCounts): void {
  for (const [text, count] of later.invalid) addCount(counts.invalid, text, count);
  for (const [text, count] of later.cautions) addCount(counts.cautions, text, count);
}

export function invalidCount(counts: NoteCounts): number {
  return [...counts.invalid.values()].reduce((sum, count) => sum + count, 0);
}

/** A caution on more than this share of a design's parts is one on the design. */
const CAUTIONED_SHARE = 0.01;

export function commonCautions({ cautions }: NoteCounts, parts: number): string[] {
  return [...cautions].flatMap(([text, count]) => (count > CAUTIONED_SHARE * parts ? text : []));
}
