import type { StepSummary } from "../../results/summary-types.js";
import { aligned } from "../terminal.js";

const MOST_NAMED = 5;

export function sensitivityLines(
  { sensitivity = [] }: StepSummary,
  _units: Record<string, string>,
): string[] {
  const lines = [...new Set(sensitivity.map((row) => row.output))].flatMap((output) => {
    const clear = sensitivity.filter((row) => row.output === output && (row.low ?? 0) * (row.high ?? 0) > 0);
    const ranked = clear.sort((a, b) => Math.abs(b.value ?? 0) - Math.abs(a.value ?? 0)).slice(0, MOST_NAMED);
    return ranked.length > 0
      ? [[output, ranked.map((row) => `${row.input} ${row.value?.toFixed(2)}`).join(", ")]]
      : [];
  });
  return lines.length > 0 ? ["", "What matters most (rank correlation)", ...aligned(lines)] : [];
}
