import { asDifference, fromSi, PURE_NUMBER } from "../../../numeric/unit-scale.js";
import type { Slot } from "../../../problem/problem.js";
import { formatNumber } from "../../../wording/format.js";
import { type Chart, type StepContext, shortened } from "../../charting/chart.js";
import { MOST_BARS, rankedBars } from "../../charting/ranked-bars.js";
import { headerOf } from "../../show/columns.js";
import { leadingOutputs } from "../../show/leading-outputs.js";
import type { Measure, Sensitivity, SensitivityFinding } from "../finding.js";

const MOST_OUTPUTS = 4;

type Context = StepContext<SensitivityFinding>;

interface Ranking {
  name: string;
  /** The first ranks the inputs. */
  measures: Measure[];
  /** What the legend calls them, if they are several. */
  labels?: string[];
  title: string;
  axis: string;
  note: string;
}

const RANKINGS: Ranking[] = [
  {
    name: "sobol",
    measures: ["total", "first"],
    labels: ["total", "first order"],
    title: "Sobol indices of",
    axis: "share of the variance",
    note: "First order: the input alone. Total: with all its interactions.",
  },
  {
    name: "interactions",
    measures: ["second"],
    title: "Interactions in",
    axis: "second-order Sobol index",
    note: "The variance that a pair explains only together.",
  },
  {
    name: "mu-star",
    measures: ["muStar"],
    title: "Mean effects on",
    axis: "μ*",
    note: "By Morris's screening.",
  },
  {
    name: "spearman",
    measures: ["spearman"],
    title: "Rank correlations with",
    axis: "Spearman's rank correlation",
    note: "A positive one means that the two rise together.",
  },
  {
    name: "elasticity",
    measures: ["elasticity"],
    title: "Elasticities of",
    axis: "% of output per % of input",
    note: "At the nominal point.",
  },
  {
    name: "stack-shares",
    measures: ["worstShare", "rssShare"],
    labels: ["worst case", "RSS"],
    title: "Shares of the stack of",
    axis: "share of the stack",
    note: "Of the worst case's width, and of the sum of squares.",
  },
];

/** For each of the leading outputs that has any: its finite values of a measure, the largest first. */
export function rankedByOutput(
  { step: { problem }, finding }: Context,
  measure: Measure,
): [Slot, Sensitivity[]][] {
  const rows = finding.rows
    .filter((row) => row.measure === measure && Number.isFinite(row.value))
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  return leadingOutputs(problem)
    .map((output): [Slot, Sensitivity[]] => [output, rows.filter((row) => row.output === output)])
    .filter(([, own]) => own.some(({ value }) => value !== 0))
    .slice(0, MOST_OUTPUTS);
}

/** The same input's value of another measure. */
export function companionOf(
  { finding }: Context,
  row: Sensitivity,
  measure: Measure,
): Sensitivity | undefined {
  return finding.rows.find(
    (other) =>
      other.measure === measure && other.output === row.output && other.inputs.join() === row.inputs.join(),
  );
}

function rankingChart(context: Context, ranking: Ranking, output: Slot, all: Sensitivity[]): Chart {
  const { quantities } = context.step.problem;
  const { measures, labels = [] } = ranking;
  const ranked = all.slice(0, MOST_BARS);
  const unit = measures[0] === "muStar" ? asDifference(quantities[output].unit) : PURE_NUMBER;
  const bars = ranked.flatMap((lead, y) =>
    measures.flatMap((measure, index) => {
      const row = companionOf(context, lead, measure);
      if (!row || !Number.isFinite(row.value)) return [];
      const [value, low, high] = [row.value, row.low, row.high].map((each) =>
        fromSi(Number.isFinite(each) ? each : row.value, unit),
      );
      const text =
        unit.text || Math.abs(value) > 10 || measure === "muStar" ? formatNumber(value, 3) : value.toFixed(3);
      return [{ y, value, low, high, text, kind: labels[index] }];
    }),
  );
  const namesOf = ({ inputs }: Sensitivity): string =>
    inputs.map((slot) => shortened(quantities[slot].name, inputs.length > 1 ? 12 : 26)).join("×");
  const plot = rankedBars(
    bars,
    ranked.map(namesOf),
    all.length,
    headerOf({ name: ranking.axis, unit: unit.text }),
    labels,
  );
  return {
    ...plot,
    name: `${ranking.name}-${quantities[output].name}`,
    title: `${ranking.title} ${quantities[output].name}`,
    notes: [ranking.note, ...plot.notes],
  };
}

/** Ranked bars, with their intervals. */
export function rankingCharts(context: Context): Chart[] {
  return RANKINGS.flatMap((ranking) =>
    rankedByOutput(context, ranking.measures[0]).map(([output, rows]) =>
      rankingChart(context, ranking, output, rows),
    ),
  );
}
