// What plain samples of its parts show of a design's statistics.

import { quantileOfParts } from "../../engine/computations/statistics.js";
import type { DrawPlan } from "../../engine/draws.js";
import type { Engine } from "../../engine/engine.js";
import type { Rows } from "../../engine/rows.js";
import { columnOf, joinRows, validIndexes } from "../../engine/rows.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import type { Moments } from "../../numeric/statistics/moments.js";
import { momentsOf } from "../../numeric/statistics/moments.js";
import {
  meanEstimate,
  quantileEstimate,
  sdEstimate,
  shareEstimate,
} from "../../numeric/statistics/sample-estimates.js";
import { gather } from "../../numeric/sums.js";
import type { Slot, Statistic } from "../../problem/problem.js";
import { slotsOfKind } from "../../problem/queries.js";
import { samplesTask } from "../monte-carlo/tasks.js";

/** Undefined for a statistic that takes more than the moments of the valid ones among `count` samples. */
export function estimateFromMoments(
  { statistic, invalidAs = 0 }: Statistic,
  moments: Moments,
  count: number,
  trials: number = count,
): Estimate | undefined {
  const { finiteCount, finiteMean, min, max } = moments;
  switch (statistic) {
    case "probability": {
      const holding = Math.round(finiteMean * finiteCount) + invalidAs * (count - finiteCount);
      return shareEstimate(holding / count, trials);
    }
    case "mean":
      return meanEstimate(moments, Math.min(trials, finiteCount));
    case "lowest":
      return { value: min, low: -Infinity, high: min };
    case "highest":
      return { value: max, low: max, high: Infinity };
    default:
      return undefined;
  }
}

/** `trials` is the number of independent parts behind the rows, where that is fewer than they are. */
export function estimateFromRows(statistic: Statistic, rows: Rows, trials: number = rows.count): Estimate {
  const values = gather(columnOf(rows, statistic.of), validIndexes(rows));
  const fewest = Math.min(trials, values.length);
  if (statistic.statistic === "sd") return sdEstimate(values, fewest);
  if (statistic.statistic !== "quantile")
    return estimateFromMoments(statistic, momentsOf(values), rows.count, trials) as Estimate;
  const at = (level: number): number => quantileOfParts(statistic, values, rows.count - values.length, level);
  return quantileEstimate(at, statistic.level as number, fewest);
}

/** Parts of the design that `engine` holds. The purpose "inner" gives the study's own, which a slow model has run already. */
export async function sampleDesign(
  engine: Engine,
  slots: Slot[],
  count: number,
  purpose: string,
  keepsProbabilities = false,
): Promise<Rows> {
  const draw: DrawPlan = { sampling: "sobol", inputs: slotsOfKind(engine.problem, "uncertain"), purpose };
  const wanted = [...new Set(slots)];
  const parts: Rows[] = [];
  await engine.stream(
    samplesTask,
    engine.ranges(0, count),
    (range) => ({ ...range, draw, wanted }),
    (rows) => parts.push(keepsProbabilities ? rows : { ...rows, probabilities: new Map() }),
  );
  engine.throwIfInterrupted();
  return joinRows(parts);
}
