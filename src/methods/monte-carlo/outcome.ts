import { sliceRows } from "../../engine/rows.js";
import type { Outcome, Sighting } from "../../findings/outcome.js";
import type { OutputStatistics, ScatterFinding } from "../../findings/scatter/finding.js";
import { QUANTILE_LEVELS } from "../../findings/scatter/words.js";
import type { Sensitivity } from "../../findings/sensitivity/finding.js";
import { sensitivityFindings } from "../../findings/sensitivity/rows.js";
import { coded } from "../../findings/warning.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import { UNDEFINED } from "../../numeric/statistics/interval.js";
import { meanOf, sdOf, varies } from "../../numeric/statistics/moments.js";
import { quantileByRank } from "../../numeric/statistics/quantile.js";
import { windowQuantile } from "../../numeric/statistics/quantile-window.js";
import { variablesOf } from "../../problem/domain.js";
import type { Problem } from "../../problem/problem.js";
import {
  designSlots,
  doesScatter,
  partConstraints,
  scatters,
  sidesOf,
  statisticAt,
  statisticsOfConstraints,
  titleOf,
} from "../../problem/queries.js";
import { formatCount } from "../../wording/format.js";
import { estimateFromMoments, estimateFromRows } from "../assessment/plain-estimates.js";
import { doesNotVary, isConstantOfDesign } from "../sampling/analysed.js";
import { capabilitiesOf } from "./capabilities.js";
import { firstOrderIndex, LEAST_FOR_FIRST_ORDER } from "./first-order.js";
import { passRate } from "./pass-rate.js";
import type { SampleRun } from "./sample-stream.js";
import { spearmanOf } from "./spearman.js";

const CURVE_STEPS = 1000;

function statisticsOf({ plan, tally, sortedHead }: SampleRun): OutputStatistics[] {
  return tally.outputs.map(({ moments, windows }, index) => {
    const sorted = sortedHead[index];
    const curveAt = (_: unknown, step: number): number =>
      quantileByRank(sorted.length, step / CURVE_STEPS, (rank) => sorted[rank]);
    return {
      slot: plan.outputs[index].slot,
      mean: meanOf(moments),
      sd: sdOf(moments),
      min: moments.min,
      max: moments.max,
      quantiles: windows.map((window, which) =>
        windowQuantile(window, QUANTILE_LEVELS[which], tally.validCount),
      ),
      curve: { sampleCount: sorted.length, quantiles: Array.from({ length: CURVE_STEPS + 1 }, curveAt) },
    };
  });
}

function statisticsWarnings(problem: Problem, { plan, tally }: SampleRun): string[] {
  const warnings = tally.outputs.flatMap(({ moments }, index) => {
    if (moments.infiniteCount === 0) return [];
    const share = `${formatCount(moments.infiniteCount)} of ${formatCount(tally.validCount)} samples`;
    const { name } = problem.quantities[plan.outputs[index].slot];
    return `${name} is infinite in ${share}, so its mean is not finite and its sd and first-order indices are undefined. Read the quantiles.`;
  });
  if (tally.validCount < tally.count) {
    const share = `${formatCount(tally.count - tally.validCount)} of ${formatCount(tally.count)} samples`;
    warnings.push(`${share} are invalid. They count against the yield, and the statistics leave them out.`);
  }
  if (tally.validCount < 3) warnings.push("There are too few valid samples for a spread or a correlation.");
  return warnings;
}

function spearmanRows(problem: Problem, run: SampleRun, warnings: Set<string>): Sensitivity[] {
  const spearman = spearmanOf(run);
  return run.plan.outputs.flatMap(({ slot: output }, outputIndex) => {
    if (isConstantOfDesign(problem, output)) return [];
    const doesVary = varies(run.tally.outputs[outputIndex].moments);
    if (!doesVary) warnings.add(doesNotVary(problem, output));
    return run.plan.inputs.map(({ slot: input }, inputIndex): Sensitivity => {
      const estimate = doesVary ? spearman(outputIndex, inputIndex) : UNDEFINED;
      if (doesVary && Number.isNaN(estimate.value) && run.tally.validCount >= 3) {
        warnings.add(`${problem.quantities[input].name} does not vary enough to have a rank correlation.`);
      }
      return { output, inputs: [input], measure: "spearman", ...estimate };
    });
  });
}

function firstOrderRows(problem: Problem, { plan, tally, draw }: SampleRun): Sensitivity[] {
  const { mainEffects } = tally;
  if (!mainEffects || tally.validCount < LEAST_FOR_FIRST_ORDER) return [];
  return plan.outputs.flatMap(({ slot: output }, outputIndex) => {
    if (isConstantOfDesign(problem, output)) return [];
    const { moments } = tally.outputs[outputIndex];
    const hasVariance = varies(moments) && moments.infiniteCount === 0;
    return draw.inputs.map((input, inputIndex): Sensitivity => {
      const estimate = hasVariance ? firstOrderIndex(mainEffects, outputIndex, inputIndex) : UNDEFINED;
      return { output, inputs: [input], measure: "first", ...estimate };
    });
  });
}

/** What the samples show of the constraints' statistics. A quantile and an sd come from those that are held whole. */
function sightingsOf(problem: Problem, { tally, head }: SampleRun): Sighting[] {
  return statisticsOfConstraints(problem).map((slot, index) => {
    const statistic = statisticAt(problem, slot);
    const ofAll = estimateFromMoments(statistic, tally.operands[index], tally.count);
    if (ofAll) return { slot, ...ofAll, samples: tally.count };
    return { slot, ...estimateFromRows(statistic, head), samples: head.count };
  });
}

/** A search goes by the median part, unless a share is stated. */
function medianWarnings(problem: Problem, passRates: Estimate[]): string[] {
  const isChosen =
    problem.objectives.length > 0 && designSlots(problem).length > 0 && variablesOf(problem).length === 0;
  return problem.constraints.flatMap((constraint, index) => {
    const isBroken = passRates[index].value < 1 - (constraint.allowed ?? 0);
    if (!isChosen || !isBroken || !doesScatter(problem, constraint)) return [];
    const how = constraint.modelLimit ? "state it as a constraint with a share" : "give it a share";
    return `The search held "${titleOf(constraint)}" for the median part only. To allow for the scatter, ${how}, as in "for: 99 %".`;
  });
}

export function sampleOutcome(problem: Problem, run: SampleRun): Outcome {
  const { tally } = run;
  const samples = sliceRows(run.head, 0, problem.keep);
  if (tally.validCount === 0)
    return { notes: tally.notes, warnings: [], findings: [{ kind: "scatter", samples }] };
  const warnings = new Set(statisticsWarnings(problem, run));
  const sensitivity = [...spearmanRows(problem, run, warnings), ...firstOrderRows(problem, run)];
  const constraints = partConstraints(problem);
  const stated = constraints.filter((constraint) => !constraint.implicit);
  const canFail = stated.length > 0 || tally.validCount < tally.count;
  const sides = sidesOf(stated);
  if (
    sides.some((slot) => isConstantOfDesign(problem, slot)) &&
    !sides.some((slot) => scatters(problem, slot))
  ) {
    warnings.add(
      "No constraint can tell one part from another at this design, so the yield says nothing about its scatter.",
    );
  }
  const statistics = statisticsOf(run);
  const passRates = tally.passes.byConstraint.map((passes, index) =>
    passRate(problem, run, [constraints[index]], passes),
  );
  const scatter: ScatterFinding = {
    kind: "scatter",
    samples,
    sampling: run.draw.sampling,
    statistics,
    capabilities: capabilitiesOf(problem, run.head, statistics),
    yield: canFail ? passRate(problem, run, constraints, tally.passes.all) : undefined,
    passRates,
  };
  return {
    notes: tally.notes,
    warnings: coded("sampling", ...warnings, ...medianWarnings(problem, passRates)),
    findings: [scatter, ...sensitivityFindings(sensitivity)],
    parts: run.parts,
    sightings: sightingsOf(problem, run),
  };
}
