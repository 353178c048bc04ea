import { asDifference, fromSi } from "../../numeric/unit-scale.js";
import { levelCount, variablesOf } from "../../problem/domain.js";
import type { Problem } from "../../problem/problem.js";
import { marginUnit } from "../../problem/queries.js";
import type { FindingKind } from "../kind.js";
import { withoutGaps } from "../show/figures.js";
import type { Entry, Passage } from "../show/passage.js";
import type { ShadowPrice, ShadowPricesFinding } from "./finding.js";

export interface ShadowPriceSummary {
  /** The constraint. */
  text: string;
  /** By how much the objective improves, in `unit`, for each `per` by which the limit is relaxed. */
  gain: number;
  unit: string;
  per: string;
  /** The same for 1 % of the limit. Left out where the limit is 0, or a temperature in degC or degF. */
  gainPerPercent?: number;
}

export interface ShadowPricesSections {
  shadowPrices?: ShadowPriceSummary[];
}

function summaryOf({ constraint: index, rate, limit }: ShadowPrice, problem: Problem): ShadowPriceSummary {
  const constraint = problem.constraints[index];
  const unit = asDifference(problem.quantities[problem.objectives[0].slot].unit);
  const per = marginUnit(problem, constraint);
  const hasTrueZero = constraint.inequalities.every(
    (each) => problem.quantities[each.limit].unit.offset === 0,
  );
  return withoutGaps({
    text: constraint.text,
    gain: fromSi(rate * per.factor, unit),
    unit: unit.text,
    per: per.text,
    gainPerPercent: limit !== 0 && hasTrueZero ? fromSi((rate * Math.abs(limit)) / 100, unit) : undefined,
  });
}

function entryOf({ text, gain, unit, per, gainPerPercent }: ShadowPriceSummary): Entry {
  if (gain === 0) return { term: text, value: ["nothing by itself"] };
  const perUnit = [{ cell: gain, unit, digits: 3 }, ` per ${per || "unit"}`];
  if (gainPerPercent === undefined) return { term: text, value: perUnit };
  return {
    term: text,
    value: [{ cell: gainPerPercent, unit, digits: 3 }, " per 1 % of the limit"],
    remark: perUnit,
  };
}

function passageOf({ prices }: ShadowPricesFinding, problem: Problem): Passage {
  const [{ goal, slot }] = problem.objectives;
  const change = { minimize: "falls", maximize: "rises", target: "nears its target" }[goal];
  const hasLevels = variablesOf(problem).some(
    ({ domain }) => domain.kind !== "continuous" && levelCount(domain) > 1,
  );
  const held = hasLevels ? ", with stepped and listed variables held" : "";
  return {
    heading: "Gain from relaxing a constraint",
    note: `how much ${problem.quantities[slot].name} ${change}, for small changes${held}`,
    entries: prices.map((price) => entryOf(summaryOf(price, problem))),
    topic: "shadow-prices",
  };
}

export const shadowPricesKind: FindingKind<ShadowPricesFinding, ShadowPricesSections> = {
  sections: ({ prices }, { problem }) => ({ shadowPrices: prices.map((price) => summaryOf(price, problem)) }),
  passages: (finding, { problem }) => [passageOf(finding, problem)],
  sheetBlocks({ shadowPrices = [] }) {
    const rows = shadowPrices.map(({ text, gain, unit, per, gainPerPercent }) => [
      text,
      gain,
      unit,
      per,
      gainPerPercent,
    ]);
    return [{ headers: ["Relaxed constraint", "gain", "unit", "per", "gain per 1 % of the limit"], rows }];
  },
};
