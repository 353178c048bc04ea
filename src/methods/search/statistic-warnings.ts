import { boundedInputs, boundedInputsBehind, MOST_CORNER_INPUTS } from "../../engine/inner-samples.js";
import { pairedInputs, planCrossing } from "../../engine/paired-rows.js";
import { formatCount } from "../../findings/show/wording.js";
import { LIMITS } from "../../problem/limits.js";
import { isLinearInScatter } from "../../problem/linearity.js";
import type { Constraint, Problem, Slot, Statistic } from "../../problem/problem.js";
import { isStatistic, slotsOfKind, upstreamOf } from "../../problem/queries.js";
import { rareProbabilitiesIn, samplesToShow } from "../../problem/rare-limits.js";

function statisticAt(problem: Problem, slot: Slot): Statistic {
  return problem.quantities[slot].definition as Statistic;
}

/** Whether a quantity is computed from probabilities and constants alone, as `1 - probability(…)` is. */
function isProbability(problem: Problem, slot: Slot): boolean {
  const definitions = upstreamOf(problem, [slot], (other) => isStatistic(problem, other))
    .map((other) => problem.quantities[other].definition)
    .filter(({ kind }) => kind !== "formula" && kind !== "constant");
  return (
    definitions.length > 0 &&
    definitions.every(
      (definition) => definition.kind === "statistic" && definition.statistic === "probability",
    )
  );
}

/** How near to 0 or 1 a constraint holds a probability, for each of its limits that does. */
function tailsOf(problem: Problem, { inequalities }: Constraint): number[] {
  return inequalities.flatMap(({ lesser, greater, limit }) => {
    const { definition } = problem.quantities[limit];
    if (definition.kind !== "constant" || !isProbability(problem, limit === lesser ? greater : lesser))
      return [];
    const tail = limit === greater ? definition.value : 1 - definition.value;
    return tail >= 0 ? [tail] : [];
  });
}

function tooFewSamples(problem: Problem, subject: string, tail: number): string[] {
  const needed = samplesToShow(tail);
  if (needed <= problem.innerSamples) return [];
  const start = `${formatCount(problem.innerSamples)} inner samples are too few to show ${subject}`;
  if (tail === 0)
    return [
      `${start}: no number of samples can show that something never happens. Use lowest() or highest().`,
    ];
  const mend =
    needed <= LIMITS.innerSamples
      ? "Raise innerSamples."
      : "That is more than innerSamples allows, so check the design in a reliability step.";
  const better = "A limit of the form probability(…) <= 10 ppm needs no more samples.";
  return [`${start}: it takes at least ${formatCount(needed)}. ${mend} ${better}`];
}

function extremeWarnings(problem: Problem, statistics: Statistic[]): string[] {
  const extremes = statistics.filter(({ statistic }) => statistic === "lowest" || statistic === "highest");
  if (extremes.length === 0) return [];
  const bounded = boundedInputs(problem);
  const operands = extremes.map(({ of }) => of);
  const unbounded = upstreamOf(problem, operands, (slot) => isStatistic(problem, slot)).filter(
    (slot) => problem.quantities[slot].definition.kind === "uncertain" && !bounded.includes(slot),
  );
  const names = unbounded.map((slot) => problem.quantities[slot].name).join(", ");
  const unboundedWarning =
    `lowest() and highest() are no worst case here, since there are no bounds on ${names}: ` +
    "more samples give more extreme values. Use quantile(), or a distribution with min and max.";
  const callOutputs = problem.calls.map((call) => call.outputs[0].slot);
  const behind = boundedInputsBehind(problem, [...statistics.map(({ of }) => of), ...callOutputs]);
  const paired = pairedInputs(problem);
  const cornerInputs = behind.filter((slot) => !paired.includes(slot)).length;
  const { combinations, total } = planCrossing(
    problem,
    behind,
    2 ** Math.min(cornerInputs, MOST_CORNER_INPUTS),
  );
  const pairedWarning =
    "lowest() and highest() visit every paired row, but not with every corner of the other inputs, and may miss the worst case.";
  const mayMiss =
    cornerInputs > MOST_CORNER_INPUTS && !operands.every((of) => isLinearInScatter(problem, of));
  const cornerWarning =
    `lowest() and highest() search the corners of the ${cornerInputs} bounded inputs, and do not visit all. ` +
    "They may miss the worst case of a quantity that both rises and falls with an input, or that is flat in places.";
  return [
    ...(unbounded.length > 0 ? [unboundedWarning] : []),
    ...(mayMiss ? [cornerWarning] : []),
    ...(total < combinations ? [pairedWarning] : []),
  ];
}

/** What the study asks of its statistics that the inner samples cannot give. */
export function statisticWarnings(problem: Problem): string[] {
  if (slotsOfKind(problem, "uncertain").length === 0) return [];
  const statistics = slotsOfKind(problem, "statistic").map((slot) => statisticAt(problem, slot));
  const counted = problem.constraints.filter((each) => rareProbabilitiesIn(problem, each).length === 0);
  const levels = new Set(statistics.flatMap(({ level }) => (level && level < 1 ? [level] : [])));
  return [
    ...counted.flatMap((constraint) =>
      tooFewSamples(problem, `"${constraint.text}"`, Math.min(...tailsOf(problem, constraint))),
    ),
    ...[...levels].flatMap((level) =>
      tooFewSamples(problem, `a ${level} quantile`, Math.min(level, 1 - level)),
    ),
    ...extremeWarnings(problem, statistics),
  ];
}
