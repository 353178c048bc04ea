import { digitsFor, formatCell, formatShare } from "../../results/format.js";
import type { StepRecord } from "../../results/run-record.js";
import { SHOWN_LEVELS } from "../../results/shown.js";
import type { Figure, Interval, StepSummary } from "../../results/summary-types.js";
import { headerOf } from "../../results/tables.js";
import { labelOf } from "../../results/verdict/check.js";
import { hasTellingYield, type Verdict } from "../../results/verdict/verdict.js";
import { aligned } from "../terminal.js";

function describeRate({ value, low, high }: Interval): string {
  const [shown, from, to] = [value, low, high].map((share) => formatShare(share ?? Number.NaN));
  return `${shown} (95 % interval ${from} to ${to})`;
}

function rateLines({ constraints = [] }: StepSummary, { problem }: StepRecord, verdict: Verdict): string[] {
  const rates = constraints.flatMap(({ text, passRate }) => {
    const check = verdict.checks[problem.constraints.findIndex((constraint) => constraint.text === text)];
    const label = check && check.grade !== "met" ? labelOf(check).toUpperCase() : "";
    return passRate ? [[text, `passed by ${describeRate(passRate)}`, label]] : [];
  });
  return aligned(rates);
}

export function scatterLines(
  step: StepRecord,
  shown: StepSummary,
  units: Record<string, string>,
  verdict: Verdict,
): string[] {
  const rows = Object.entries(shown.statistics ?? {}).map(([name, { mean, sd, quantiles }]) => {
    const show = (figure: Figure): string => formatCell(figure, "", digitsFor(figure, sd));
    const levels = SHOWN_LEVELS.map((level) => show(quantiles[level]));
    return [headerOf({ name, unit: units[name] }), show(mean), show(sd), ...levels];
  });
  const header = ["", "mean", "sd", ...SHOWN_LEVELS.map(formatShare)];
  const table = ["", "Scatter: mean, standard deviation and quantiles", ...aligned([header, ...rows])];
  if (!shown.yield || !hasTellingYield(step)) return rows.length > 0 ? table : [];
  const rates = ["", `Yield: ${describeRate(shown.yield)}`, ...rateLines(shown, step, verdict)];
  return rows.length > 0 ? [...rates, ...table] : rates;
}
