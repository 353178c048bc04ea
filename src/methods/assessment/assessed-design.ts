// The margins of one design, with all that they rest on.

import { cautionsOf, commonCautions } from "../../engine/notes.js";
import type { Rows } from "../../engine/rows.js";
import { marginOf } from "../../engine/scores.js";
import type { AssessedMargin } from "../../findings/assessment/finding.js";
import type { QuantityEstimate } from "../../findings/show/figures.js";
import { around } from "../../numeric/statistics/interval.js";
import { withCases } from "../../problem/load-cases.js";
import type { Constraint, Problem, Slot } from "../../problem/problem.js";
import {
  constraintSlots,
  doesScatter,
  fewestMeasurements,
  readsStatistics,
  recordedSlots,
  sidesOf,
  statisticsBehind,
} from "../../problem/queries.js";
import type { DesignStatistics } from "./design-statistics.js";
import type { ErrorSource } from "./error-sources.js";
import { sourcesThrough, statisticsReadBy } from "./error-sources.js";
import { sampleDesign } from "./plain-estimates.js";
import type { Part } from "./propagation.js";
import { Propagation, reachOf } from "./propagation.js";
import { remedyFor } from "./remedy.js";
import type { Question } from "./subjects.js";
import { decidingAmong } from "./subjects.js";

/** Sampling goes on until an interval reaches no more than this share of the way to the limit. */
const CLEAR_REACH = 0.5;
/** Unless less than this share of its reach comes from sampling. */
const SAMPLING_SHARE = 0.1;

export class AssessedDesign {
  private readonly propagation: Propagation;

  /** `problem` has the design held, and `inFact` also the outputs that do not scatter. */
  constructor(
    private readonly problem: Problem,
    private readonly inFact: Problem,
    readonly statistics: DesignStatistics,
    private readonly sources: ErrorSource[],
  ) {
    this.propagation = new Propagation(problem, statistics, sources);
  }

  /** Those of `slots` that are estimates, with their intervals. These are undefined where an error has no known size. */
  async estimatesOf(slots: Slot[]): Promise<QuantityEstimate[]> {
    const sourcesOf = (slot: Slot): ErrorSource[] => sourcesThrough(this.problem, this.sources, [slot]);
    const estimated = slots.filter(
      (slot) => readsStatistics(this.problem, [slot]) || sourcesOf(slot).length > 0,
    );
    const spans = estimated.length > 0 ? await this.propagation.ofResults(estimated) : [];
    return estimated.map((slot, index) => {
      const { value, low, high, hasGap } = spans[index];
      const isUnknown = hasGap || sourcesOf(slot).some(({ isUnbounded }) => isUnbounded);
      return { slot, ...(isUnknown ? around(value, Number.NaN) : { value, low, high }) };
    });
  }

  /** `row` is the design, with each statistic at its best value. `ofStep` are the cautions of the step that asks. */
  async answer(
    question: Question,
    part: Part | undefined,
    ofStep: string[],
  ): Promise<{ row: Rows; margins: Omit<AssessedMargin, "row">[] }> {
    const { problem, statistics } = this;
    await this.settle(
      question.constraints.map((index) => problem.constraints[index]),
      part,
    );
    const row = await statistics.engine().evaluateAll({ count: 1, ...part, wanted: recordedSlots(problem) });
    const cautions = [...cautionsOf(row.notes, 0), ...statistics.notes.cautions.keys(), ...ofStep];
    const margins: Omit<AssessedMargin, "row">[] = [];
    for (const index of question.constraints) {
      const constraint = problem.constraints[index];
      const deciding = question.onParts.includes(index) ? await this.drawDecidingPart(constraint) : part;
      const isSteady = doesScatter(problem, constraint) && !doesScatter(this.inFact, constraint);
      margins.push({
        constraint: index,
        isSteady,
        ...(deciding !== part && { isDrawn: true }),
        ...(await this.judge(constraint, row, deciding, cautions)),
      });
    }
    if (row.notes.codes[0] < 0) return { row, margins };
    const texts = [
      ...new Set([...cautionsOf(row.notes, 0), ...commonCautions(statistics.notes, statistics.effort.first)]),
    ];
    return { row: { ...row, notes: { codes: Int32Array.of(1), texts: [[], texts] } }, margins };
  }

  /** Takes more samples for the constraints that the first ones leave open, or nearly so. */
  async settle(constraints: Constraint[], part?: Part): Promise<void> {
    const { problem, statistics } = this;
    const behind = (some: Constraint[]): Slot[] =>
      statisticsBehind(problem, sidesOf(some.flatMap(withCases)));
    const estimated = constraints.filter((each) => behind([each]).length > 0);
    const open: Constraint[] = [];
    for (const constraint of estimated) {
      const whole = await this.propagation.ofMargin(constraint, part, true);
      if (whole.grade !== "unconfirmed" && reachOf(whole) <= CLEAR_REACH) continue;
      // Samples are of no use against a doubt that comes from the data.
      const sampled = await this.propagation.ofMargin(constraint, part, false);
      if (sampled.grade === "unconfirmed" || reachOf(sampled) >= SAMPLING_SHARE * reachOf(whole))
        open.push(constraint);
    }
    await statistics.refine(behind(open));
    await statistics.aimAtUncounted();
  }

  private async drawDecidingPart(constraint: Constraint): Promise<Part | undefined> {
    const { first, purpose } = this.statistics.effort;
    const parts = await sampleDesign(
      this.statistics.engine(),
      constraintSlots([constraint]),
      first,
      purpose,
      true,
    );
    return decidingAmong(this.problem, constraint, parts)?.part;
  }

  private async judge(
    constraint: Constraint,
    row: Rows,
    part: Part | undefined,
    cautions: string[],
  ): Promise<Omit<AssessedMargin, "row" | "constraint">> {
    const { problem } = this;
    const sources = sourcesThrough(problem, this.sources, constraintSlots([constraint]));
    const statistics = statisticsReadBy(problem, sidesOf(withCases(constraint))).map((slot) =>
      this.statistics.sampled(slot),
    );
    if (sources.length + statistics.length === 0 && !part?.probabilities) {
      const { value, isMet } = marginOf(constraint, row, 0);
      return { ...around(value, 0), grade: isMet ? "met" : "failed" };
    }
    const restsOnData = sources.length > 0 || fewestMeasurements(problem, sidesOf([constraint])) < Infinity;
    const margin = { ...(await this.propagation.ofMargin(constraint, part, true)), restsOnData };
    const unknown = sources.find(({ isUnbounded }) => isUnbounded)?.describe?.(Infinity);
    const outside = cautions.find((text) => sources.some(({ caution }) => caution && text.includes(caution)));
    const doubt = unknown ?? (outside && `For some or all of it, ${outside}. Check it with the real model.`);
    if (doubt && (margin.grade !== "failed" || sources.some(({ isMisfit }) => isMisfit)))
      return { ...margin, low: -Infinity, high: Infinity, grade: "unconfirmed", doubt };
    if (margin.grade !== "unconfirmed") return margin;
    const sampled = restsOnData ? await this.propagation.ofMargin(constraint, part, false) : margin;
    return { ...margin, doubt: remedyFor(problem, { constraint, margin, sampled, statistics, sources }) };
  }
}
