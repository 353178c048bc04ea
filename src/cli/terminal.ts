import type { Warning } from "../findings/warning.js";

export const EXIT = { done: 0, failed: 1, wrongCall: 2, infeasible: 3, interrupted: 130 } as const;

/** A user's text must not move the cursor or recolour the terminal. */
function harmless(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
}

export function print(text: string | string[]): void {
  process.stdout.write(`${harmless([text].flat().join("\n"))}\n`);
}

export function printError(text: string): void {
  process.stderr.write(`${harmless(text)}\n`);
}

/** A plain text is a warning without a code. A caution names itself. */
export function printWarnings(warnings: readonly (Warning | string)[]): void {
  for (const warning of warnings) {
    if (typeof warning === "string") printError(`Warning: ${warning}`);
    else printError(warning.code === "caution" ? warning.text : `Warning: ${warning.text}`);
  }
}

/** Lines with their cells in columns, indented. */
export function aligned(rows: string[][]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [index, cell] of row.entries()) widths[index] = Math.max(widths[index] ?? 0, cell.length);
  }
  return rows.map((row) => `  ${row.map((cell, index) => cell.padEnd(widths[index])).join("  ")}`.trimEnd());
}
