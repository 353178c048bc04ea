import { invalidCount } from "../../engine/notes.js";
import { asDifference } from "../../numeric/unit-scale.js";
import type { Problem } from "../../problem/problem.js";
import { doesScatter, partConstraints, slotsOfKind, titleOf } from "../../problem/queries.js";
import { formatShare } from "../../wording/format.js";
import type { StepFacts } from "../kind.js";
import { passMatrix } from "../show/case-matrix.js";
import { headerOf } from "../show/columns.js";
import { figureOf } from "../show/figures.js";
import { describeShareInterval, digitsFor, formatCell } from "../show/format.js";
import { leadingOutputs } from "../show/leading-outputs.js";
import { type Amount, type Entry, type Passage, textOf } from "../show/passage.js";
import type { Verdict } from "../verdict/grade.js";
import { isNews } from "../verdict/grade.js";
import { capabilityPassages } from "./capability.js";
import type { OutputStatistics, ScatterFinding } from "./finding.js";

export const QUANTILE_LEVELS: readonly number[] = [0.001, 0.01, 0.05, 0.5, 0.95, 0.99, 0.999];

/** The quantiles that people are shown; the summary has more. */
const SHOWN_LEVELS = [0.001, 0.05, 0.5, 0.95, 0.999];
const MOST_ON_CARD = 5;

/** A yield says something only if some constraint tells one part from another, or some samples are invalid. */
function yieldPassages(
  finding: ScatterFinding,
  { problem, notes }: StepFacts,
  { checks }: Verdict,
): Passage[] {
  const { yield: share, passRates = [] } = finding;
  const varies = slotsOfKind(problem, "variable").length > 0 || invalidCount(notes) > 0;
  if (!share || !(varies || partConstraints(problem).some((each) => doesScatter(problem, each)))) return [];
  const entries = passRates.flatMap((rate, index): Entry[] => {
    const constraint = problem.constraints[index];
    const value = [`passed by ${formatShare(rate.value)}`];
    if (constraint.implicit || !isNews(constraint, checks[index])) return [];
    const isSurer = checks[index].grade === "met" && constraint.allowed && rate.low < 1 - constraint.allowed;
    const remark = [
      describeShareInterval(rate),
      isSurer ? "; the verdict rests on a surer estimate than this count" : "",
    ];
    return [{ term: titleOf(constraint), check: checks[index], value, remark }];
  });
  const note = `of the parts are valid and pass every constraint (${describeShareInterval(share)})`;
  return [{ heading: "Yield", headline: formatShare(share.value), note, entries, topic: "yield" }];
}

function quantileAt({ quantiles }: OutputStatistics, level: number): number {
  return quantiles[QUANTILE_LEVELS.indexOf(level)];
}

/** A value in its output's unit, with digits enough for the output's spread. */
function amountIn({ slot, sd }: OutputStatistics, problem: Problem, value: number): Amount {
  const { unit } = problem.quantities[slot];
  const cell = figureOf(value, unit);
  return { cell, digits: digitsFor(cell, figureOf(sd, asDifference(unit))) };
}

function tablePassage(all: OutputStatistics[], problem: Problem): Passage {
  const rows = all.map((statistics) => {
    const { name, unit } = problem.quantities[statistics.slot];
    const { mean, sd, min, max } = statistics;
    const show = (value: number): string => textOf([amountIn(statistics, problem, value)]);
    const levels = [min, ...SHOWN_LEVELS.map((level) => quantileAt(statistics, level)), max];
    const spread = formatCell(figureOf(sd, asDifference(unit)), "", 4);
    return [headerOf({ name, unit: unit.text }), show(mean), spread, ...levels.map(show)];
  });
  const header = ["", "mean", "sd", "min", ...SHOWN_LEVELS.map(formatShare), "max"];
  return { heading: "Scatter", note: "mean, standard deviation and quantiles", table: [header, ...rows] };
}

function medianPassages(all: OutputStatistics[], problem: Problem): Passage[] {
  const entries = leadingOutputs(problem).flatMap((slot): Entry[] => {
    const { name, unit, type } = problem.quantities[slot];
    const statistics = all.find((each) => each.slot === slot);
    if (!statistics || statistics.min === statistics.max || type !== "number") return [];
    const [low, median, high] = [0.05, 0.5, 0.95].map((level) =>
      amountIn(statistics, problem, quantileAt(statistics, level)),
    );
    return [
      {
        term: name,
        value: [{ ...median, unit: unit.text }],
        remark: [low, " to ", { ...high, unit: unit.text }],
      },
    ];
  });
  const note = "the median, and the range that holds the middle 90 % of the valid samples";
  const shown = entries.slice(0, MOST_ON_CARD);
  return [{ heading: "Scatter", note, entries: shown, topic: "scatter", only: "report" }];
}

export function scatterPassages(finding: ScatterFinding, step: StepFacts, verdict: Verdict): Passage[] {
  const { statistics = [] } = finding;
  return [
    ...yieldPassages(finding, step, verdict),
    ...(finding.yield ? passMatrix(step.problem, finding.samples) : []),
    ...capabilityPassages(finding, step.problem, invalidCount(step.notes) > 0),
    ...(statistics.length > 0 ? [tablePassage(statistics, step.problem)] : []),
    ...(verdict.design ? [] : medianPassages(statistics, step.problem)),
  ];
}
