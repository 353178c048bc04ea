import { failureModes, inputsBehind } from "../problem/failure-modes.js";
import { farStatistics } from "../problem/far-statistics.js";
import type { Problem, Slot } from "../problem/problem.js";
import {
  isStatistic,
  recordedSlots,
  slotsOfKind,
  sourcesOf,
  statisticAt,
  statisticsBehind,
  upstreamOf,
} from "../problem/queries.js";
import type { ModelBinder } from "./computations/computation.js";
import { extremesAmong } from "./computations/extreme-search.js";
import { statisticsComputation } from "./computations/statistics.js";
import { eventsOf, Tail } from "./computations/tail.js";
import { type EvaluationPlan, Evaluator, type StatisticsLayer } from "./evaluator.js";
import { boundedInputsBehind, drawInnerSamples, type InnerSampling } from "./inner-samples.js";

export interface EvaluatorRequest
  extends Pick<EvaluationPlan, "given" | "drawn" | "drawsScores" | "blockRows"> {
  /** By default, all that a row of results keeps. */
  wanted?: Slot[];
  /** By default, the study's common inner samples. */
  inner?: InnerSampling;
}

/** By slot: how many statistics, one inside another, lie behind the quantity. */
export function statisticDepths(problem: Problem): number[] {
  const depths = problem.quantities.map(() => 0);
  // A second round settles a quantity that comes before its sources, as what-if's distributions do.
  for (let isSettled = false; !isSettled; ) {
    isSettled = true;
    for (const [slot, { definition }] of problem.quantities.entries()) {
      const behind = sourcesOf(problem, slot).reduce(
        (deepest, source) => Math.max(deepest, depths[source]),
        0,
      );
      const depth = behind + Number(definition.kind === "statistic");
      isSettled &&= depth === depths[slot];
      depths[slot] = depth;
    }
  }
  return depths;
}

function planTail(
  problem: Problem,
  binders: ModelBinder[],
  slot: Slot,
  { held, calls }: { held: Slot[]; calls: number[] },
  { count, purpose }: InnerSampling,
): Tail {
  const statistic = statisticAt(problem, slot);
  const computed = [statistic.of, ...calls.map((call) => problem.calls[call].outputs[0].slot)];
  const drawn = inputsBehind(problem, computed, slotsOfKind(problem, "uncertain"));
  const failures = eventsOf(statistic).map(({ failure }) => failure);
  const reads = failureModes(problem, failures, drawn).flatMap((mode) => mode.reads);
  const wanted = [...new Set([statistic.of, ...reads])];
  const inner = new Evaluator(problem, binders, { held, drawn, drawsScores: true, wanted, calls });
  return new Tail({ slot, statistic, drawn, inner, count, key: `${problem.seed}/${purpose}/tail` });
}

/** One pass for each depth, so that all statistics of a design share one evaluation of its samples. */
function statisticsLayers(
  problem: Problem,
  binders: ModelBinder[],
  request: EvaluatorRequest,
  wanted: Slot[],
): StatisticsLayer[] {
  const [invalidShare] = slotsOfKind(problem, "invalid-share");
  if (invalidShare === undefined) return [];
  const callOutputs = problem.calls.map((call) => call.outputs[0].slot);
  // The share of invalid samples comes with the statistics, so they are computed for it even where they are given.
  const wantsShare = wanted.includes(invalidShare);
  const roots = [...wanted, ...callOutputs, ...(wantsShare ? slotsOfKind(problem, "statistic") : [])];
  const given = wantsShare ? [] : (request.given ?? []);
  const slots = statisticsBehind(problem, roots).filter((slot) => !given.includes(slot));
  const depths = statisticDepths(problem);
  const drawn = slotsOfKind(problem, "uncertain");
  const supplied = new Set(
    [...(request.given ?? []), ...(request.drawn ?? [])].filter((slot) => !drawn.includes(slot)),
  );
  const isRead = (slot: Slot): boolean => supplied.has(slot) || isStatistic(problem, slot);

  const layers = [...new Set(slots.map((slot) => depths[slot]))].sort((a, b) => a - b);
  return layers.map((depth, index): StatisticsLayer => {
    const layer = slots.filter((slot) => depths[slot] === depth);
    const statistics = new Map(layer.map((slot) => [slot, statisticAt(problem, slot)]));
    const operands = [...statistics.values()].map((statistic) => statistic.of);
    const calls = [...callOutputs.keys()].filter((call) => depths[callOutputs[call]] < depth);
    const computed = [...operands, ...calls.map((call) => callOutputs[call])];
    const reads = upstreamOf(problem, computed, isRead).filter(isRead);
    const withCorners = [...statistics.values()].some(
      ({ statistic }) => statistic === "lowest" || statistic === "highest",
    );
    const sampling: InnerSampling = request.inner ?? { count: problem.innerSamples, purpose: "inner" };
    const cornered = withCorners ? boundedInputsBehind(problem, computed) : [];
    const samples = drawInnerSamples(problem, sampling, cornered);
    const extremes = extremesAmong(problem, statistics);
    const inner = new Evaluator(problem, binders, { held: reads, drawn, wanted: operands, calls });
    const far = farStatistics(problem, sampling);
    const tails = layer
      .filter((slot) => far.includes(slot))
      .map((slot) => planTail(problem, binders, slot, { held: reads, calls }, sampling));
    const followsLayer = index > 0;
    const job = { statistics, extremes, tails, reads, invalidShare, followsLayer, samples, inner };
    return { reads, writes: [...layer, invalidShare], bind: (frame) => statisticsComputation(job, frame) };
  });
}

export function planEvaluator(
  problem: Problem,
  binders: ModelBinder[],
  request: EvaluatorRequest,
): Evaluator {
  const wanted = request.wanted ?? recordedSlots(problem);
  const layers = statisticsLayers(problem, binders, request, wanted);
  const calls = [...problem.calls.keys()];
  return new Evaluator(problem, binders, { ...request, wanted, calls, layers });
}
