import { InvalidArgumentError } from "commander";
import { quoted, refuseFile } from "../study/mistakes.js";

export const MOST_WORKERS = 1024;

export function wholeArgument(
  least: number,
  most: number = Number.MAX_SAFE_INTEGER,
): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(
      `It must be a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : " up"}.`,
    );
  };
}

export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** The shell makes three words of `force = 1kN`. */
function joinAtEquals(words: string[]): string[] {
  const joined: string[] = [];
  for (const word of words) {
    const continues = word.startsWith("=") || (joined.at(-1)?.endsWith("=") && !word.includes("="));
    joined.push(continues ? (joined.pop() ?? "") + word : word);
  }
  return joined;
}

/** Reads `name=value` words. A word without "=" continues the value before it, so `force=1 kN` needs no quotes. */
export function parseAssignments(words: string[], origin: string): Record<string, string> {
  const values = new Map<string, string>();
  let last: string | undefined;
  // Each --set is one whole assignment.
  const mayBeSplit = origin !== "--set";
  for (const word of mayBeSplit ? joinAtEquals(words) : words) {
    const [, name, value] = /^\s*([^=]+?)\s*=(.*)$/s.exec(word) ?? [];
    if (name === undefined && last !== undefined && mayBeSplit) {
      values.set(last, `${values.get(last)} ${word}`);
      continue;
    }
    if (name === undefined || value.trim() === "") {
      refuseFile(origin, `${quoted(word)} is not name=value`, "Write, for example, force=750N.");
    }
    if (values.has(name)) refuseFile(origin, `${quoted(name)} is given twice`, "Remove one of the two.");
    values.set(name, value);
    last = name;
  }
  return Object.fromEntries(values);
}
