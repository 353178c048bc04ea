import { formatCell, formatShare } from "../../results/format.js";
import { SHOWN_LEVELS } from "../../results/shown.js";
import type { Interval, StepSummary } from "../../results/summary-types.js";
import { headerOf } from "../../results/tables.js";
import { aligned } from "../terminal.js";

function describeRate({ value, low, high }: Interval): string {
  const [shown, from, to] = [value, low, high].map((share) => formatShare(share ?? Number.NaN));
  return `${shown} (95 % interval ${from} to ${to})`;
}

export function scatterLines(step: StepSummary, units: Record<string, string>): string[] {
  const rows = Object.entries(step.statistics ?? {}).map(([name, { mean, sd, quantiles }]) => [
    headerOf({ name, unit: units[name] }),
    ...[mean, sd, ...SHOWN_LEVELS.map((level) => quantiles[level])].map((figure) =>
      formatCell(figure, "", 4),
    ),
  ]);
  const header = ["", "mean", "sd", ...SHOWN_LEVELS.map(formatShare)];
  const rates = (step.constraints ?? []).flatMap(({ text, passRate }) =>
    passRate ? [[text, `met by ${describeRate(passRate)}`]] : [],
  );
  return [
    ...(rows.length > 0
      ? ["", "Scatter: mean, standard deviation and quantiles", ...aligned([header, ...rows])]
      : []),
    ...(step.yield ? ["", `Yield: ${describeRate(step.yield)}`, ...aligned(rates)] : []),
  ];
}
