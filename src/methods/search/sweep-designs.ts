import type { Engine } from "../../engine/engine.js";
import { mergeNoteCounts } from "../../engine/notes.js";
import { joinRows, type Rows } from "../../engine/rows.js";
import { costsOf } from "../../engine/scores.js";
import type { Outcome } from "../../findings/outcome.js";
import type { Problem } from "../../problem/problem.js";
import { formatCount } from "../../wording/format.js";
import type { StepPlan } from "../driver.js";
import { DesignArchive } from "./design-archive.js";
import { type DesignSource, designsTask } from "./designs-task.js";
import { gridSize } from "./grid-points.js";
import { refuseLargeBudget } from "./requirements.js";
import { searchWarnings } from "./search-warnings.js";

/** Random designs never fall on a bound: twice the distance between them, as a share of a range, and 5 % at most. */
function drawResolution(total: number, dimensions: number): number {
  return Math.min(0.05, Math.max(2 * total ** (-1 / dimensions), 5 / total));
}

/** Evaluates `total` designs that are known in advance. With objectives it keeps the best, and else the first. */
export async function sweepDesigns(
  engine: Engine,
  source: DesignSource,
  total: number,
): Promise<Partial<Outcome>> {
  const { problem } = engine;
  const isSearch = problem.objectives.length > 0;
  const keepBest = isSearch ? problem.keep : 1;
  const keepFirst = isSearch ? 0 : problem.keep;
  // Rounding as shown is slow, so it is left to the designs that remain.
  const archive = new DesignArchive(problem, keepBest, costsOf);
  const first: Rows[] = [];
  let feasibleCount = 0;

  engine.expect(total);
  await engine.stream(
    designsTask,
    engine.ranges(0, total),
    (range) => ({ ...range, source, keepBest, keepFirst }),
    (result) => {
      mergeNoteCounts(engine.notes, result.notes);
      feasibleCount += result.feasibleCount;
      archive.add(result.best);
      if (result.first.count > 0) first.push(result.first);
    },
  );

  if (isSearch) {
    const shown = new DesignArchive(problem);
    shown.add(archive.compact());
    const resolution = "grid" in source ? undefined : drawResolution(total, source.draw.inputs.length);
    const ranked = shown.ranked();
    return {
      warnings: searchWarnings(problem, ranked, { resolution }),
      findings: [{ kind: "design", ...ranked, feasibleCount }],
    };
  }
  const best = total === 1 || feasibleCount === 0 ? archive.ranked().best : undefined;
  return { findings: [{ kind: "design", best, designs: joinRows(first), feasibleCount }] };
}

/** The step of a search. A discrete space of up to `mostSwept` designs is not searched: each is evaluated once. */
export function planSearch(
  problem: Problem,
  budget: number,
  description: string,
  run: StepPlan["run"],
  mostSwept: number = budget,
): StepPlan {
  const designCount = gridSize(problem, Infinity);
  refuseLargeBudget(problem, Math.min(budget, designCount));
  if (designCount > mostSwept) return { isSearch: true, description, run };
  return {
    isSearch: true,
    description: `all ${formatCount(designCount)} designs`,
    run: (engine) => sweepDesigns(engine, { grid: { points: 2 } }, designCount),
  };
}
