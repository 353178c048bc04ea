import type { Measure } from "../../drivers/outcome.js";
import { listed } from "../../drivers/wording.js";
import { formatCell, formatNumber } from "../../results/format.js";
import {
  isClearOfZero,
  LEAST_SHARE,
  MOST_NAMED,
  ranked,
  shareSentences,
} from "../../results/influence-wording.js";
import type { SensitivityRow, StepSummary } from "../../results/summary-types.js";
import { aligned } from "../terminal.js";

const MOST_LISTED = 12;

function withInterval(row: SensitivityRow | undefined, show: (figure: number) => string): string {
  if (!row || row.value === null) return "undefined";
  if (row.low === null || row.high === null || show(row.low) === show(row.high)) return show(row.value);
  return `${show(row.value)} (${show(row.low)} to ${show(row.high)})`;
}

/** A line an input, under a header, in the order of `order`. */
function table(header: string[], order: SensitivityRow[], cellsOf: (input: string) => string[]): string[] {
  const lines = order.slice(0, MOST_LISTED).map(({ input }) => [input, ...cellsOf(input)]);
  const rest =
    order.length > MOST_LISTED ? [`  and ${order.length - MOST_LISTED} more in sensitivity.csv`] : [];
  return [...aligned([["", ...header], ...lines]), ...rest];
}

function rowOf(rows: SensitivityRow[], measure: Measure, input: string): SensitivityRow | undefined {
  return rows.find((row) => row.measure === measure && row.input === input);
}

function sobolLines(rows: SensitivityRow[]): string[] {
  const totals = ranked(rows, "total").filter((row) => row.value > 0);
  if (totals.length === 0) return [];
  const show = (share: number): string => `${(share * 100).toFixed(1)} %`;
  const cellsOf = (input: string): string[] => {
    const [first, total] = [rowOf(rows, "first", input), rowOf(rows, "total", input)];
    const remark = total && isClearOfZero(total) ? "" : "cannot be told from zero";
    return [withInterval(first, show), withInterval(total, show), remark];
  };
  const pairs = ranked(rows, "second").filter((row) => isClearOfZero(row) && row.value >= LEAST_SHARE);
  return [
    ...shareSentences(rows),
    ...table(["alone", "with its interactions"], totals, cellsOf),
    ...pairs
      .slice(0, MOST_NAMED)
      .map((row) => `  ${row.input.replace(":", " and ")} together add ${withInterval(row, show)}`),
  ];
}

function morrisLines(rows: SensitivityRow[], unit: string): string[] {
  const order = ranked(rows, "muStar");
  if (!(order[0]?.value > 0)) return [];
  const [strongest] = order;
  const show = (figure: number): string => formatNumber(figure, 3);
  const remarkOn = (muStar: number, sigma: number): string => {
    if (muStar === 0) return "no effect seen";
    if (muStar < 0.05 * strongest.value) return "minor";
    return sigma > muStar / 2 ? "curved, or depends on other inputs" : "";
  };
  const cellsOf = (input: string): string[] => {
    const [muStar, sigma] = [rowOf(rows, "muStar", input), rowOf(rows, "sigma", input)];
    const remark = remarkOn(muStar?.value ?? 0, sigma?.value ?? 0);
    return [withInterval(muStar, show), formatCell(sigma?.value ?? null, "", 3), remark];
  };
  const rivals = order.slice(1).filter((row) => (row.high ?? 0) >= (strongest.low ?? 0));
  const doubt = rivals.length > 0 ? `; ${listed(rivals.map((row) => row.input))} may do as much` : "";
  const size = formatCell(strongest.value, unit, 3);
  return [
    `${strongest.input} moves ${strongest.output} most, by about ${size} over its range${doubt}.`,
    ...table(["mean effect (mu*)", "its scatter (sigma)"], order, cellsOf),
  ];
}

function localLines(rows: SensitivityRow[], unit: string): string[] {
  const swings = ranked(rows, "swing").filter((row) => row.value > 0);
  const order = [...swings, ...rows.filter((row) => row.measure === "swing" && row.value === null)];
  if (order.length === 0) return [];
  const cellsOf = (input: string): string[] => {
    const elasticity = rowOf(rows, "elasticity", input);
    return [
      formatCell(rowOf(rows, "swing", input)?.value ?? null, unit, 4),
      elasticity ? formatCell(elasticity.value, "%", 3) : "",
    ];
  };
  const [{ input, output, value }] = order;
  return [
    value === null
      ? `${output}:`
      : `${input} moves ${output} most, by ${formatCell(value, unit, 4)} over its range.`,
    ...table(["swing", "change for +1 % (elasticity)"], order, cellsOf),
  ];
}

function monteCarloLines(rows: SensitivityRow[]): string[] {
  const clear = ranked(rows, "spearman").filter(isClearOfZero).slice(0, MOST_NAMED);
  const figures = clear.map((row) => `${row.input} ${row.value.toFixed(2)}`).join(", ");
  return [
    ...shareSentences(rows),
    ...(clear.length > 0 ? [`  rank correlation of ${rows[0].output} with ${figures}`] : []),
  ];
}

const LINES_BY_METHOD: Record<string, (rows: SensitivityRow[], unit: string) => string[]> = {
  "monte-carlo": monteCarloLines,
  sobol: sobolLines,
  morris: morrisLines,
  local: localLines,
};

/** For each output, a sentence that ranks the inputs, and the figures behind it. */
export function sensitivityLines(
  { driver, sensitivity = [] }: StepSummary,
  units: Record<string, string>,
): string[] {
  const lines = [...new Set(sensitivity.map((row) => row.output))].flatMap((output) => {
    const rows = sensitivity.filter((row) => row.output === output);
    const isItselfAnInput = rows.some((row) => row.input === output);
    return isItselfAnInput ? [] : LINES_BY_METHOD[driver](rows, units[output]);
  });
  const hasIntervals = driver === "sobol" || driver === "morris";
  const heading = `What matters most${hasIntervals ? " (95 % intervals in brackets)" : ""}`;
  return lines.length > 0 ? ["", heading, ...lines.map((line) => `  ${line}`)] : [];
}
