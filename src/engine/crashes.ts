import type { Problem } from "../problem/problem.js";
import { isOwnModel } from "../problem/queries.js";
import { mayBeCrash, SOME_INVALID } from "./notes.js";

/**
 * A crash is a row on which a user's model broke down: a program that did not start, exited with an error, was
 * killed, ran out of time or gave no usable answer, or a module that threw. Unlike a row that the model calls
 * invalid, it may come out differently the next time.
 */
export interface CrashFinder {
  /** The crash that a row's reason or caution tells of. */
  inText(text: string): string | undefined;
  /** The crashes that a job's result tells of. */
  inResult(result: unknown): string[];
}

/** How the engine goes on after "failed: ". A program named "solver" may itself answer "solver failed: too thin". */
const PROGRAM_FAULT = /^(its? |")/;
/** A design's statistics pass on the reasons of its samples as cautions. */
const OF_SAMPLES = new RegExp(`^${SOME_INVALID}: `);

/** All the text in plain data, maps and sets. */
function* textsIn(data: unknown): Generator<string> {
  if (typeof data === "string") yield data;
  if (typeof data !== "object" || data === null || ArrayBuffer.isView(data)) return;
  for (const part of Symbol.iterator in data ? (data as Iterable<unknown>) : Object.values(data)) {
    if (typeof part !== "number") yield* textsIn(part);
  }
}

/** For where the problem is not at hand, and a false alarm costs only another try. */
export function mayHoldCrash(result: unknown): boolean {
  return [...textsIn(result)].some(mayBeCrash);
}

/** Crashes are known by their wording, which is all that the results and the checkpoints hold of them. */
export function crashFinder({ calls }: Problem): CrashFinder {
  const ownCalls = calls.filter(isOwnModel);
  function inText(text: string): string | undefined {
    const reason = text.replace(OF_SAMPLES, "");
    const isCrash = ownCalls.some(({ label, source }) => {
      const prefix = `${label} failed: `;
      if (!reason.startsWith(prefix)) return false;
      return source.kind !== "program" || PROGRAM_FAULT.test(reason.slice(prefix.length));
    });
    return isCrash ? reason : undefined;
  }
  function inResult(result: unknown): string[] {
    return ownCalls.length === 0 ? [] : [...textsIn(result)].flatMap((text) => inText(text) ?? []);
  }
  return { inText, inResult };
}
