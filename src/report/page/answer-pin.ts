import { HEADLINES } from "../../findings/verdict/grade.js";
import { verdictOf } from "../../findings/verdict/verdict.js";
import type { Summary } from "../../results/summary-types.js";
import { ANSWER_TITLE, designValues, fixedValuesOf, type Pin, type PinnedValue } from "../pins.js";
import type { ReportedRun } from "../reported-run.js";

function scatterValues({ yield: share, statistics = {}, units }: Summary): PinnedValue[] {
  const group = "Scatter";
  const spreads = Object.entries(statistics).flatMap(([name, { mean, sd }]): PinnedValue[] => [
    { group, name: `mean of ${name}`, cell: mean, unit: units[name] ?? "" },
    { group, name: `sd of ${name}`, cell: sd, unit: units[name] ?? "" },
  ]);
  if (!share) return spreads;
  const inPercent = (name: string, value: number | null): PinnedValue => ({
    group,
    name,
    cell: value === null ? null : 100 * value,
    unit: "%",
  });
  return [inPercent("yield", share.value), inPercent("yield, 95 % low", share.low), ...spreads];
}

/** The run's design and its scatter, under the run's verdict. Undefined where it has neither. */
export function answerPin({ record, summary }: ReportedRun): Pin | undefined {
  const { problem } = record.study;
  const { grade, checks, design } = verdictOf(record.steps);
  const values = [
    ...(design ? designValues(problem, design, undefined, checks) : []),
    ...scatterValues(summary),
  ];
  if (values.length === 0) return undefined;
  return {
    title: ANSWER_TITLE,
    note: grade ? HEADLINES[grade] : "",
    values: [...values, ...fixedValuesOf(problem)],
  };
}
