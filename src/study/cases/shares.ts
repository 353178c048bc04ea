import type { LoadCase } from "../../problem/problem.js";
import { formatPercent } from "../../wording/format.js";
import { PURE, requireLike } from "../expressions/term.js";
import { at, quoted, Refusal } from "../mistakes.js";
import type { Scope } from "../scope.js";
import { type CaseEntry, type CaseValue, SHARE } from "./case-entries.js";

/** Three shares of 33.3 % are meant to be a whole. */
const ROUNDING = 0.001 + 1e-12;

const percent = (share: number): string => formatPercent(share, 4);

function shareOf({ compile, path }: CaseValue, scope: Scope): number {
  return at(path, () => {
    const term = compile(scope);
    requireLike(term, PURE, "a share");
    const { constant } = term;
    if (constant === undefined)
      throw new Refusal("a share is a fixed value", "Use numbers and parameters here.");
    if (constant >= 0 && constant <= 1) return constant;
    const mend = 'Write it as 70 % or 0.7. In a table, head the column "share [%]".';
    throw new Refusal(`a share is from 0 to 100 %, and this one is ${percent(constant)}`, mend);
  });
}

function statedShares(cases: CaseEntry[], scope: Scope): number[] {
  const shares = cases.map(({ values }) => {
    const value = values.get(SHARE);
    return value && shareOf(value, scope);
  });
  const total = shares.reduce((sum: number, share) => sum + (share ?? 0), 0);
  const lacking = cases.filter((_, index) => shares[index] === undefined);
  if (lacking.length > 0) {
    const rest = total <= 1 ? `: the others leave ${percent(1 - total)}` : "";
    const mend = `Give it one${rest}. For equal shares, give none in any case.`;
    throw new Refusal(`the case ${quoted(lacking[0].name)} has no share`, mend, lacking[0].path);
  }
  if (Math.abs(total - 1) > ROUNDING) {
    const listed = cases.map(({ name }, index) => `${name} ${percent(shares[index] as number)}`).join(", ");
    const change = total < 1 ? `Add ${percent(1 - total)}` : `Take off ${percent(total - 1)}`;
    const mend = `${change}. For equal shares, give none in any case.`;
    throw new Refusal(`the shares of the cases add up to ${percent(total)}, not 100 %: ${listed}`, mend);
  }
  const scale = Math.abs(total - 1) < 1e-12 ? 1 : total;
  return shares.map((share) => (share as number) / scale);
}

/** Equal shares, which stand until `settleShares` has read the study's own. */
export function withEqualShares(cases: CaseEntry[]): LoadCase[] {
  return cases.map(({ name }) => ({ name, share: 1 / cases.length }));
}

/** Call it once the names are declared, and before any is built. */
export function settleShares(cases: CaseEntry[], scope: Scope): void {
  if (!cases.some(({ values }) => values.has(SHARE))) return;
  scope.cases.hasShares = true;
  if (scope.has(SHARE))
    scope.log.warn(
      "In a case, share is its share of the duty. It does not change the study's own name share.",
    );
  const shares = scope.log.attempt(["cases"], () => statedShares(cases, scope));
  for (const [index, share] of (shares ?? []).entries()) scope.cases.all[index].share = share;
}
