import { counted, formatCount } from "../../wording/format.js";
import { quoted } from "../mistakes.js";
import type { RawCell } from "./grid.js";
import type { LeftOut, UserTable } from "./user-table.js";

const MOST_EXAMPLES = 8;

export const REASONS = {
  title: "of title",
  comment: "of comment",
  aboveHeader: "of values above the header",
  repeatedHeader: "repeating the header",
  note: "of text outside the data",
  summary: "of summary",
};

export function leaveOut({ leftOut }: UserTable, reason: string, line: number, cells: RawCell[] = []): void {
  const entry: LeftOut = leftOut.find((each) => each.reason === reason) ?? { reason, count: 0, examples: [] };
  if (entry.count === 0) leftOut.push(entry);
  entry.count++;
  if (entry.examples.length === MOST_EXAMPLES) return;
  entry.examples.push({ line, text: String(cells.find((cell) => cell !== "") ?? "") });
}

/** Such as `2 rows of summary: "Mean" (line 7), "Std dev" (line 8)`. */
export function describeLeftOut({ reason, count, examples }: LeftOut): string {
  const lines = `${count === 1 ? "line" : "lines"} ${examples.map(({ line }) => line).join(", ")}`;
  const named = examples.map(({ line, text }) => `${quoted(text)} (line ${line})`).join(", ");
  const unlisted = count - examples.length;
  const ending = unlisted > 0 ? ` and ${formatCount(unlisted)} more` : "";
  return `${counted(count, "row")} ${reason}: ${examples[0].text === "" ? lines : named}${ending}`;
}
