import { formatNumber, formatPercent, listed } from "../../wording/format.js";
import type { StepFacts } from "../kind.js";
import { formatCell } from "../show/format.js";
import { leadingOutputs } from "../show/leading-outputs.js";
import type { Entry, Passage } from "../show/passage.js";
import type { Measure, SensitivityFinding } from "./finding.js";
import type { SensitivityRow } from "./rows.js";
import { IN_OUTPUT_UNIT, shownRows } from "./rows.js";
import { isClearOfZero, LEAST_SHARE, MOST_NAMED, ranked, shareSentences } from "./shares.js";

const MOST_LISTED = 12;
const MOST_CARDS = 2;
const MOST_BARS_ON_CARD = 4;

/** What is said of one output: sentences that rank its inputs, and the figures behind them. */
type Account = Pick<Passage, "lines" | "table">;

const asShare = (share: number): string => formatPercent(share, 1);

function withInterval(row: SensitivityRow | undefined, show = asShare): string {
  if (!row || row.value === null) return "undefined";
  if (row.low === null || row.high === null || show(row.low) === show(row.high)) return show(row.value);
  return `${show(row.value)} (${show(row.low)} to ${show(row.high)})`;
}

/** A row an input, under a header, in the order of `order`. */
function tableOf(
  header: string[],
  order: SensitivityRow[],
  cellsFor: (input: string) => string[],
): string[][] {
  const rows = order.slice(0, MOST_LISTED).map(({ input }) => [input, ...cellsFor(input)]);
  const rest =
    order.length > MOST_LISTED ? [[`${order.length - MOST_LISTED} more`, "in sensitivity.csv"]] : [];
  return [["", ...header], ...rows, ...rest];
}

function rowOf(rows: SensitivityRow[], measure: Measure, input: string): SensitivityRow | undefined {
  return rows.find((row) => row.measure === measure && row.input === input);
}

function varianceAccount(rows: SensitivityRow[]): Account {
  const totals = ranked(rows, "total").filter((row) => row.value > 0);
  if (totals.length === 0) return {};
  const cellsFor = (input: string): string[] => {
    const [first, total] = [rowOf(rows, "first", input), rowOf(rows, "total", input)];
    const remark = total && isClearOfZero(total) ? "" : "cannot be told from zero";
    return [withInterval(first), withInterval(total), remark];
  };
  const pairs = ranked(rows, "second")
    .filter((row) => isClearOfZero(row) && row.value >= LEAST_SHARE)
    .slice(0, MOST_NAMED)
    .map((row) => `${row.input.replace(":", " and ")} together add ${withInterval(row)}.`);
  const table = tableOf(["alone (95 % interval)", "with its interactions"], totals, cellsFor);
  return { lines: [...shareSentences(rows), ...pairs], table };
}

function screeningAccount(rows: SensitivityRow[], unit: string): Account {
  const order = ranked(rows, "muStar");
  if (!(order[0]?.value > 0)) return {};
  const [strongest] = order;
  const remarkOn = (muStar: number, sigma: number): string => {
    if (muStar === 0) return "no effect seen";
    if (muStar < 0.05 * strongest.value) return "minor";
    return sigma > muStar / 2 ? "curved, or depends on other inputs" : "";
  };
  const cellsFor = (input: string): string[] => {
    const [muStar, sigma] = [rowOf(rows, "muStar", input), rowOf(rows, "sigma", input)];
    const remark = remarkOn(muStar?.value ?? 0, sigma?.value ?? 0);
    return [
      withInterval(muStar, (figure) => formatNumber(figure, 3)),
      formatCell(sigma?.value ?? null, "", 3),
      remark,
    ];
  };
  const rivals = order.slice(1).filter((row) => (row.high ?? 0) >= (strongest.low ?? 0));
  const doubt = rivals.length > 0 ? `; ${listed(rivals.map((row) => row.input))} may do as much` : "";
  const size = formatCell(strongest.value, unit, 3);
  return {
    lines: [`${strongest.input} moves ${strongest.output} most, by about ${size} over its range${doubt}.`],
    table: tableOf(["mean effect, mu* (95 % interval)", "its scatter (sigma)"], order, cellsFor),
  };
}

function swingAccount(rows: SensitivityRow[], unit: string): Account {
  const swings = ranked(rows, "swing").filter((row) => row.value > 0);
  const order = [...swings, ...rows.filter((row) => row.measure === "swing" && row.value === null)];
  if (order.length === 0) return {};
  const cellsFor = (input: string): string[] => {
    const elasticity = rowOf(rows, "elasticity", input);
    return [
      formatCell(rowOf(rows, "swing", input)?.value ?? null, unit, 4),
      elasticity ? formatCell(elasticity.value, "%", 3) : "",
    ];
  };
  const [{ input, output, value }] = order;
  return {
    lines:
      value === null
        ? []
        : [`${input} moves ${output} most, by ${formatCell(value, unit, 4)} over its range.`],
    table: tableOf(["swing", "change for +1 % (elasticity)"], order, cellsFor),
  };
}

function correlationAccount(rows: SensitivityRow[]): Account {
  const clear = ranked(rows, "spearman").filter(isClearOfZero).slice(0, MOST_NAMED);
  const figures = clear.map((row) => [row.input, row.value.toFixed(2)]);
  return {
    lines: shareSentences(rows),
    table: clear.length > 0 ? [["", "rank correlation"], ...figures] : undefined,
  };
}

function stackAccount(rows: SensitivityRow[]): Account {
  const order = ranked(rows, "worstShare").filter((row) => row.value > 0);
  if (order.length === 0) return {};
  const cellsFor = (input: string): string[] =>
    (["worstShare", "rssShare"] as const).map((measure) => withInterval(rowOf(rows, measure, input)));
  return { table: tableOf(["share of the worst case", "share of RSS"], order, cellsFor) };
}

/** The measures by which inputs are ranked, the most telling first. */
const RANKINGS: {
  measure: Measure;
  title: string;
  account(rows: SensitivityRow[], unit: string): Account;
}[] = [
  { measure: "total", title: "total Sobol index", account: varianceAccount },
  { measure: "muStar", title: "Morris μ*", account: screeningAccount },
  { measure: "spearman", title: "rank correlation", account: correlationAccount },
  { measure: "first", title: "share of the variance", account: correlationAccount },
  { measure: "swing", title: "swing", account: swingAccount },
  { measure: "worstShare", title: "share of the worst case", account: stackAccount },
];

/** An effect whose interval covers 0 may be noise, and gets no bar. */
function barsOf(rows: SensitivityRow[], measure: Measure, outputUnit: string): Entry[] {
  const clear = ranked(rows, measure).filter(isClearOfZero).slice(0, MOST_BARS_ON_CARD);
  const unit = IN_OUTPUT_UNIT.includes(measure) ? outputUnit : "";
  return clear.map(({ input, value }) => ({
    term: input,
    value: [{ cell: value, unit, digits: unit ? 3 : 2 }],
    bar: value === clear[0].value ? 1 : Math.abs(value / clear[0].value),
  }));
}

/** The terminal has each output's figures. The report has charts for those, and a card for the leading outputs. */
export function sensitivityPassages(finding: SensitivityFinding, step: StepFacts): Passage[] {
  const all = shownRows(finding, step);
  const outputs = new Set(finding.rows.map((row) => row.output));
  const ordered = [
    ...new Set([...leadingOutputs(step.problem).filter((slot) => outputs.has(slot)), ...outputs]),
  ];
  const described = ordered.flatMap((slot) => {
    const { name, unit } = step.problem.quantities[slot];
    const rows = all.filter((row) => row.output === name);
    const ranking = RANKINGS.find(({ measure }) => rows.some((row) => row.measure === measure));
    const isItselfAnInput = rows.some((row) => row.input === name);
    if (!ranking || isItselfAnInput) return [];
    const { lines = [], table } = ranking.account(rows, unit.text);
    const entries = barsOf(rows, ranking.measure, unit.text);
    const heading = `What matters most for ${name}`;
    return lines.length > 0 || table ? [{ heading, lines, table, entries, note: ranking.title }] : [];
  });
  const cards = described
    .slice(0, MOST_CARDS)
    .map(({ table: _, ...card }, rank): Passage => ({ ...card, topic: `influence ${rank}`, only: "report" }));
  return [
    ...described.map(({ heading, lines, table }): Passage => ({ heading, lines, table, only: "terminal" })),
    ...cards,
  ];
}
