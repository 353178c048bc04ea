import { asDifference, fromSi, PURE_NUMBER } from "../../../numeric/unit-scale.js";
import type { Slot } from "../../../problem/problem.js";
import { numberAxis } from "../../charting/axis.js";
import {
  byKind,
  type Chart,
  COLOURS,
  labelAxis,
  layer,
  type StepContext,
  shortened,
} from "../../charting/chart.js";
import { headerOf } from "../../show/columns.js";
import { formatNumber } from "../../show/format.js";
import { leadingOutputs } from "../../show/leading-outputs.js";
import type { Measure, Sensitivity, SensitivityFinding } from "../finding.js";

export const MOST_BARS = 12;
const BAR_SPACING = 26;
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
      return [{ y, value, low, high, text, end: Math.max(0, high, value), kind: labels[index] }];
    }),
  );
  const [least, greatest] = [
    Math.min(0, ...bars.map(({ low }) => low)),
    Math.max(...bars.map(({ end }) => end)),
  ];
  const roomForText = (greatest - least) * 0.18;
  const x = numberAxis(headerOf({ name: ranking.axis, unit: unit.text }), [least, greatest + roomForText], {
    isLog: false,
  });
  const namesOf = ({ inputs }: Sensitivity): string =>
    inputs.map((slot) => shortened(quantities[slot].name, inputs.length > 1 ? 12 : 26)).join("×");
  const isPaired = measures.length > 1;
  const yOffset = { field: "kind", scale: { domain: labels } };
  const shared = { y: labelAxis("y", ranked.map(namesOf), null), ...(isPaired && { yOffset }) };
  const color = isPaired && { color: byKind(labels, [COLOURS.blue, COLOURS.sky]) };
  const hasIntervals = bars.some(({ low, high }) => low < high);
  const whiskers = layer(
    bars,
    { type: "rule", strokeWidth: 2 },
    { ...shared, x: x.encoding("low"), x2: { field: "high" } },
  );
  return {
    name: `${ranking.name}-${quantities[output].name}`,
    title: `${ranking.title} ${quantities[output].name}`,
    notes: [
      ranking.note,
      ...(hasIntervals ? ["Black lines: 95 % intervals."] : []),
      ...(ranked.length < all.length ? [`The largest ${ranked.length} of ${all.length}.`] : []),
    ],
    height: Math.max(2, ranked.length) * BAR_SPACING * (isPaired ? 1.4 : 1),
    layers: [
      layer(
        bars,
        { type: "bar", color: COLOURS.sky, orient: "horizontal" },
        { ...shared, x: { ...x.encoding("value"), stack: null }, x2: { datum: 0 }, ...color },
      ),
      ...(hasIntervals ? [whiskers] : []),
      layer(
        bars,
        { type: "text", align: "left", dx: 7, fontSize: 11 },
        { ...shared, x: x.encoding("end"), text: { field: "text" } },
      ),
    ],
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
