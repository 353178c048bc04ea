import { mean } from "simple-statistics";
import { formatPercent, listed, someOf } from "../../wording/format.js";
import type { Measure } from "./finding.js";
import type { SensitivityRow } from "./rows.js";

export const MOST_NAMED = 5;
/** A smaller share would be shown as 0 %. */
export const LEAST_SHARE = 0.005;
/** A share whose interval is wider than this is not given without it. */
const WIDE_INTERVAL = 0.15;
/** A share whose interval is wider than this could be a minor one or the main one. */
const USELESS_INTERVAL = 0.5;
/** An input that may explain this much is not passed over in silence. */
const NOTABLE_SHARE = 0.1;

export type DefinedRow = SensitivityRow & { value: number };

/** The defined rows of one measure, the largest first. */
export function ranked(rows: SensitivityRow[], measure: Measure): DefinedRow[] {
  const defined = rows.filter((row): row is DefinedRow => row.measure === measure && row.value !== null);
  return defined.sort((a, b) => Math.abs(b.value) - Math.abs(a.value) || 0);
}

export function isClearOfZero({ low, high }: SensitivityRow): boolean {
  return (low ?? 0) * (high ?? 0) > 0;
}

const percent = (share: number): string => formatPercent(share, 0);

function widthOf({ low, high }: SensitivityRow): number {
  return (high ?? 1) - (low ?? 0);
}

/** Ranked shares, with those together that rounding would part by chance. */
function groupTies(rows: DefinedRow[]): DefinedRow[][] {
  const groups: DefinedRow[][] = [];
  for (const row of rows) {
    const last = groups.at(-1);
    const isTie = last && last[0].value - row.value < LEAST_SHARE;
    if (isTie && Math.max(widthOf(last[0]), widthOf(row)) <= WIDE_INTERVAL) last.push(row);
    else groups.push([row]);
  }
  return groups;
}

/** Such as "friction explains 47 % of the spread in life; bore and rod 20 % each." */
function sharesSentence(shares: DefinedRow[]): string {
  const clauses = groupTies(shares).map((tied, index) => {
    const [row] = tied;
    const names = listed(tied.map(({ input }) => input));
    const interval =
      widthOf(row) > WIDE_INTERVAL ? ` (${percent(row.low ?? 0)} to ${percent(row.high ?? 1)})` : "";
    const share = percent(mean(tied.map(({ value }) => value))) + interval;
    const isOne = tied.length === 1;
    if (index > 0) return `${names} ${share}${isOne ? "" : " each"}`;
    return `${names} ${isOne ? "explains" : "each explain"} ${share} of the spread in ${row.output}`;
  });
  return `${clauses.join("; ")}.`;
}

function unresolvedSentence(rows: DefinedRow[]): string {
  const [{ output }] = rows;
  const bounds = rows
    .toSorted((a, b) => (b.high ?? 1) - (a.high ?? 1))
    .map(({ input, high }) => `${input} (up to ${percent(high ?? 1)})`);
  const subject = rows.length === 1 ? "share" : "shares";
  return `Unresolved in ${output}: the ${subject} of ${someOf(bounds)} cannot be estimated from these samples.`;
}

/** Ranks need no variance, so they still order the inputs where a long tail hides the shares. */
function leadersOf(rows: SensitivityRow[]): string[] {
  const order = ranked(rows, "spearman").filter(isClearOfZero);
  const sizes = ({ low, high }: SensitivityRow): number[] => [Math.abs(low ?? 0), Math.abs(high ?? 0)];
  return order
    .filter((row) => Math.max(...sizes(row)) >= Math.min(...sizes(order[0])))
    .map(({ input }) => input);
}

function leadersSentence(leaders: string[]): string {
  return `By rank correlation, ${someOf(leaders)} ${leaders.length === 1 ? "ranks first" : "may each rank first"}.`;
}

/** What the first-order indices of one output show, and what they leave open. Takes the rows of one step. */
export function shareSentences(rows: SensitivityRow[]): string[] {
  const all = ranked(rows, "first");
  if (all.length === 0) return [];
  const isResolved = (row: DefinedRow): boolean => isClearOfZero(row) && widthOf(row) <= USELESS_INTERVAL;
  const shares = all.filter((row) => isResolved(row) && row.value >= LEAST_SHARE);
  const unresolved = all.filter((row) => !isResolved(row) && (row.high ?? 1) >= NOTABLE_SHARE);
  if (shares.length + unresolved.length === 0)
    return [`No input alone is seen to explain a part of the spread in ${all[0].output}.`];
  const known = shares.length > 0 ? [sharesSentence(shares.slice(0, MOST_NAMED))] : [];
  if (unresolved.length === 0) return known;
  const leaders = leadersOf(rows);
  const isLeaderOpen = unresolved.some(({ input }) => leaders.includes(input));
  return [
    ...known,
    unresolvedSentence(unresolved),
    ...(isLeaderOpen ? [leadersSentence(leaders)] : []),
    `Take more samples or, if ${all[0].output} has a long tail, analyse its logarithm.`,
  ];
}
