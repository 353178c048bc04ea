import { distance } from "fastest-levenshtein";

/** The keys and indexes that lead to a value in a study. */
export type Path = (string | number)[];

export interface Place {
  /** A file, or the flag or command that the text came from. */
  file: string;
  line?: number;
  column?: number;
}

export interface Mistake extends Place {
  cause: string;
  mend?: string;
}

function describeMistake({ file, line, column, cause, mend }: Mistake): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(":");
  return mend ? `${place}: ${cause}\n  ${mend}` : `${place}: ${cause}`;
}

/** A wrong study, table or call. Nothing has been run or written. */
export class StudyError extends Error {
  override readonly name = "StudyError";

  constructor(readonly mistakes: Mistake[]) {
    super(mistakes.map(describeMistake).join("\n"));
  }
}

export function refuseFile(file: string, cause: string, mend?: string, line?: number): never {
  throw new StudyError([{ file, line, cause, mend }]);
}

/** Thrown by code that knows what is wrong; a caller that knows the place records it. */
export class Refusal extends Error {
  constructor(
    cause: string,
    readonly mend?: string,
    readonly path?: Path,
  ) {
    super(cause);
  }
}

/** What `work` gives; or, if it refuses, what `otherwise` makes of that. Any other error is thrown on. */
export function catchRefusal<T, Other>(work: () => T, otherwise: (refusal: Refusal) => Other): T | Other {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return otherwise(error);
    throw error;
  }
}

/** Undefined if `work` refuses. */
export function unlessRefused<T>(work: () => T): T | undefined {
  return catchRefusal(work, () => undefined);
}

/** Runs `work`, and puts `subject` in front of what it refuses. */
export function about<T>(subject: string, work: () => T): T {
  return catchRefusal(work, ({ message, mend }) => {
    throw new Refusal(`${subject}: ${message}`, mend);
  });
}

/** Thrown on the way back from a mistake that is on record, so that what depends on it adds no noise. */
export class AlreadyReported extends Error {}

export const MOST_MISTAKES = 50;

/** Collects a study's mistakes and warnings, so that all are reported together. */
export class MistakeLog {
  private readonly mistakes: Mistake[] = [];
  readonly warnings: string[] = [];
  /** Signs that a table was read in a wrong encoding. That may be the cause of any mistake that quotes more than ASCII. */
  readonly encodingDoubts = new Set<string>();

  constructor(private readonly locate: (path: Path) => Place) {}

  get isClean(): boolean {
    return this.mistakes.length === 0;
  }

  /** Checking stops here: each mistake costs a search for its mend, and nobody reads thousands. */
  get isFull(): boolean {
    return this.mistakes.length >= MOST_MISTAKES;
  }

  add(path: Path, cause: string, mend?: string): void {
    if (!this.isFull) this.mistakes.push({ ...this.locate(path), cause, mend });
  }

  warn(text: string): void {
    if (!this.warnings.includes(text)) this.warnings.push(text);
  }

  /** Records a refusal, or the mistakes in a file that the study names. Any other error is thrown on. */
  record(path: Path, error: unknown): void {
    if (error instanceof Refusal) this.add(error.path ?? path, error.message, error.mend);
    else if (error instanceof StudyError) this.mistakes.push(...error.mistakes);
    else if (!(error instanceof AlreadyReported)) throw error;
  }

  /** Runs `work`; if it refuses, records why at `path` and gives undefined. */
  attempt<T>(path: Path, work: () => T): T | undefined {
    if (this.isFull) return undefined;
    try {
      return work();
    } catch (error) {
      this.record(path, error);
      return undefined;
    }
  }

  /** The same, with the keys that lead to `path` in front of the cause. */
  attemptAt<T>(path: Path, work: () => T): T | undefined {
    return this.attempt(path, () => at(path, work));
  }

  async attemptAsync<T>(path: Path, work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      this.record(path, error);
      return undefined;
    }
  }

  throwIfAny(): void {
    if (this.isClean) return;
    const distinct = new Map(this.mistakes.map((mistake) => [describeMistake(mistake), mistake]));
    const mistakes = [...distinct.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
    for (const mistake of mistakes) {
      if (this.encodingDoubts.size > 0 && /\P{ASCII}/u.test(mistake.cause))
        mistake.mend = [...this.encodingDoubts, mistake.mend ?? ""].join(" ").trim();
    }
    if (this.isFull) {
      const cause = `checking stopped after ${MOST_MISTAKES} mistakes`;
      mistakes.push({ ...this.locate([]), cause, mend: "Mend those above, and check again." });
    }
    throw new StudyError(mistakes);
  }
}

/** Runs `work`, and pins what it refuses to `path`, with the keys that lead there in front of the cause. */
export function at<T>(path: Path, work: () => T): T {
  return catchRefusal(work, (refusal) => {
    throw refusal.path ? refusal : new Refusal(`${labelOf(path)}: ${refusal.message}`, refusal.mend, path);
  });
}

/** `variables.diameter.min` is "diameter.min"; `constraints[0]` is "constraints". */
export function labelOf(path: Path): string {
  const keys = path.filter((key) => typeof key === "string");
  const isNamed = ["parameters", "variables", "uncertain", "derived"].includes(keys[0]) && keys.length > 1;
  return (isNamed ? keys.slice(1) : keys).map(shortened).join(".");
}

/** The candidate that `typed` is most likely a slip for, if any is near. */
export function closest(typed: string, candidates: Iterable<string>): string | undefined {
  const wanted = typed.toLowerCase().slice(0, 100);
  let best: string | undefined;
  let leastEdits = Math.min(3, Math.ceil(wanted.length / 3)) + 0.5;
  for (const candidate of candidates) {
    const other = candidate.slice(0, 100).toLowerCase();
    const shorter = Math.min(wanted.length, other.length);
    const isPart = shorter >= 4 && (other.includes(wanted) || wanted.includes(other));
    const edits = Math.min(distance(wanted, other), isPart ? 2.25 : Infinity);
    if (edits < leastEdits && edits < Math.max(wanted.length, other.length)) {
      best = candidate;
      leastEdits = edits;
    }
  }
  return best;
}

/** A mend that offers the nearest candidate, or else lists a few. */
export function offer(typed: string, candidates: Iterable<string>): string | undefined {
  const all = [...candidates];
  const nearest = closest(typed, all);
  if (nearest) return `Did you mean "${nearest}"?`;
  if (all.length === 0) return undefined;
  return `Choose from: ${all.slice(0, 25).map(shortened).join(", ")}${all.length > 25 ? ", …" : "."}`;
}

function shortened(text: string): string {
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}

/** A user's text for a message: quoted, on one line and of a readable length. */
export function quoted(text: string): string {
  return JSON.stringify(shortened(text));
}
