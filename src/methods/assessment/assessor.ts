// One rule of evidence: every estimate has an interval, that goes through a constraint's own formulas, and the
// constraint is met only if all of it passes.

import type { EngineOptions } from "../../engine/engine.js";
import { Engine } from "../../engine/engine.js";
import type { Calibration } from "../../findings/calibration/finding.js";
import { nominalValue, variablesOf } from "../../problem/domain.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { constantAt, hasOwnModels, hasStatistics, heldAt } from "../../problem/queries.js";
import { AssessedDesign } from "./assessed-design.js";
import { DesignStatistics } from "./design-statistics.js";
import { effortFor } from "./effort.js";
import type { ErrorSource } from "./error-sources.js";
import { calibratedSource, errorSourcesOf } from "./error-sources.js";
import { asItScatters } from "./steady.js";

/** Keeps what a run has seen of each design, from step to step. Its engines try no new design, and count for nothing. */
export class Assessor {
  readonly sources: ErrorSource[];
  private readonly designs = new Map<string, AssessedDesign>();

  constructor(
    private readonly problem: Problem,
    private readonly access: Pick<EngineOptions, "executor" | "signal">,
  ) {
    this.sources = errorSourcesOf(problem);
  }

  /** For the problem of a step, which may hold the variables at a design. */
  engineFor(problem: Problem): Engine {
    const held = variablesOf(this.problem).flatMap(({ slot }): [Slot, number][] => {
      const value = constantAt(problem, slot);
      return value === undefined ? [] : [[slot, value]];
    });
    return new Engine(problem, { ...this.access, held: held.length > 0 ? held : undefined });
  }

  /** From now on the fitted constants are known only as well as the fit shows. */
  allowFor(calibration: Calibration): void {
    this.sources.push(calibratedSource(this.problem, calibration));
  }

  /** A variable that `values` leaves out is at its nominal value. `searched` designs were tried to choose this one. */
  async designAt(values: Map<Slot, number>, searched = 0): Promise<AssessedDesign> {
    const nominal = variablesOf(this.problem).map((each): [Slot, number] => [each.slot, nominalValue(each)]);
    const held = [...new Map([...nominal, ...values])]
      .filter(([slot, value]) => constantAt(this.problem, slot) !== value)
      .sort(([a], [b]) => a - b);
    const known = this.designs.get(held.join());
    if (known) return known;
    const problem = heldAt(this.problem, new Map(held));
    const engineAt = (more: Map<Slot, number>): Engine =>
      new Engine(problem, { ...this.access, held: [...held, ...more] });
    const inFact = await asItScatters(engineAt(new Map()));
    // Samples cannot show that a user's own model has no narrow window, which a rare failure may lie in.
    const forTails = hasOwnModels(problem) ? problem : inFact;
    const statistics = new DesignStatistics(problem, engineAt, effortFor(problem, searched), forTails);
    await statistics.start();
    const design = new AssessedDesign(problem, inFact, statistics, this.sources);
    this.designs.set(held.join(), design);
    return design;
  }

  /** The values at which a step may hold a design's statistics. Empty if any has none, so that its rows say why. */
  async statisticsAt(values: Map<Slot, number>): Promise<Map<Slot, number>> {
    if (!hasStatistics(this.problem)) return new Map();
    const design = await this.designAt(values);
    // The step's own samples may settle what is open, so a slow model waits for them.
    if (design.statistics.effort.isFast) await design.settle(this.problem.constraints);
    const held = design.statistics.held();
    return [...held.values()].some(Number.isNaN) ? new Map() : held;
  }
}
