// The margins of one design, with all that they rest on.

import { cautionsOf, commonCautions } from "../../engine/notes.js";
import type { Rows } from "../../engine/rows.js";
import { sliceRows } from "../../engine/rows.js";
import { decidingRow, marginOf } from "../../engine/scores.js";
import type { AssessedMargin } from "../../findings/assessment/finding.js";
import type { Sighting } from "../../findings/outcome.js";
import { around } from "../../numeric/statistics/interval.js";
import { withCases } from "../../problem/load-cases.js";
import type { Constraint, Problem, Slot } from "../../problem/problem.js";
import {
  constraintSlots,
  doesScatter,
  fewestMeasurements,
  isStatistic,
  recordedSlots,
  sidesOf,
  statisticsBehind,
  upstreamOf,
} from "../../problem/queries.js";
import type { DesignStatistics } from "./design-statistics.js";
import type { ErrorSource } from "./error-sources.js";
import { sourcesBehind, sourcesOfConstraint, statisticSource } from "./error-sources.js";
import type { MarginSpan, Part } from "./margins.js";
import { marginSpan, reachOf } from "./margins.js";
import { sampleDesign } from "./plain-estimates.js";
import { remedyFor } from "./remedy.js";

export interface Question {
  /** The indexes of the constraints. */
  constraints: number[];
  /** By default the median part. */
  part?: Part;
  /** The constraints that are to be judged by the part that decides among many, instead. */
  onParts: number[];
  /** Those of the step that asks. */
  cautions: string[];
}

/** Sampling goes on until an interval reaches no more than this share of the way to the limit. */
const CLEAR_REACH = 0.5;
/** Unless less than this share of its reach comes from sampling. */
const SAMPLING_SHARE = 0.1;

export class AssessedDesign {
  /** `problem` has the design held, and `inFact` also the outputs that do not scatter. */
  constructor(
    private readonly problem: Problem,
    private readonly inFact: Problem,
    readonly statistics: DesignStatistics,
    private readonly sources: ErrorSource[],
  ) {}

  /** `row` is the design, with each statistic at its best value. */
  async answer(question: Question): Promise<{ row: Rows; margins: Omit<AssessedMargin, "row">[] }> {
    const { problem, statistics } = this;
    const { part, onParts } = question;
    await this.settle(
      question.constraints.map((index) => problem.constraints[index]),
      part,
    );
    const engine = statistics.engine();
    const row = await engine.evaluate({ count: 1, ...part, wanted: recordedSlots(problem) });
    engine.throwIfInterrupted();
    const cautions = [...cautionsOf(row.notes, 0), ...statistics.notes.cautions.keys(), ...question.cautions];
    const margins: Omit<AssessedMargin, "row">[] = [];
    for (const index of question.constraints) {
      const constraint = problem.constraints[index];
      const deciding = onParts.includes(index) ? await this.decidingPart(constraint) : part;
      const isSteady = doesScatter(problem, constraint) && !doesScatter(this.inFact, constraint);
      margins.push({
        constraint: index,
        isSteady,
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
    const { problem, statistics, sources } = this;
    const behind = (some: Constraint[]): Slot[] =>
      statisticsBehind(problem, sidesOf(some.flatMap(withCases)));
    const estimated = constraints.filter((each) => behind([each]).length > 0);
    await statistics.findShifts(behind(estimated), sources);
    const open: Constraint[] = [];
    for (const constraint of estimated) {
      const whole = await this.spanOf(constraint, part, true);
      if (whole.grade !== "unconfirmed" && reachOf(whole) <= CLEAR_REACH) continue;
      // Samples are of no use against a doubt that comes from the data.
      const sampled = await this.spanOf(constraint, part, false);
      if (sampled.grade === "unconfirmed" || reachOf(sampled) >= SAMPLING_SHARE * reachOf(whole))
        open.push(constraint);
    }
    await statistics.refine(behind(open));
    await statistics.aimAtUncounted();
    await statistics.findShifts(behind(open), sources);
  }

  /** The statistics that a constraint reads, other than through others. */
  private sightingsOf(constraint: Constraint, isWhole: boolean): Sighting[] {
    const { problem, statistics } = this;
    const isEstimate = (slot: Slot): boolean => isStatistic(problem, slot);
    return upstreamOf(problem, sidesOf(withCases(constraint)), isEstimate)
      .filter(isEstimate)
      .map((slot) => (isWhole ? statistics.estimate(slot) : statistics.sampled(slot)));
  }

  /** With every doubt if `isWhole`, and else with those of sampling and searching alone. */
  private spanOf(constraint: Constraint, part: Part | undefined, isWhole: boolean): Promise<MarginSpan> {
    const direct = isWhole ? sourcesBehind(this.problem, this.sources, constraintSlots([constraint])) : [];
    const sources = [...this.sightingsOf(constraint, isWhole).map(statisticSource), ...direct];
    return marginSpan(this.statistics.engine(), constraint, sources, part);
  }

  /** A part that is held by its places in the distributions moves with their errors. */
  private async decidingPart(constraint: Constraint): Promise<Part | undefined> {
    const { first: count, purpose } = this.statistics.effort;
    const request = { wanted: constraintSlots([constraint]), count, purpose, keepsProbabilities: true };
    const rows = await sampleDesign(this.statistics.engine(), request);
    const row = decidingRow(constraint, rows, constraint.allowed);
    return row === undefined ? undefined : { probabilities: sliceRows(rows, row, row + 1).probabilities };
  }

  private async judge(
    constraint: Constraint,
    row: Rows,
    part: Part | undefined,
    cautions: string[],
  ): Promise<Omit<AssessedMargin, "row" | "constraint">> {
    const { problem } = this;
    const sources = sourcesOfConstraint(problem, this.sources, constraint);
    const statistics = this.sightingsOf(constraint, true);
    if (sources.length + statistics.length === 0) {
      const { value, isMet } = marginOf(constraint, row, 0);
      return { ...around(value, 0), grade: isMet ? "met" : "failed" };
    }
    const restsOnData = sources.length > 0 || fewestMeasurements(problem, sidesOf([constraint])) < Infinity;
    const margin = { ...(await this.spanOf(constraint, part, true)), restsOnData };
    const unknown = sources.find(({ isUnbounded }) => isUnbounded)?.describe?.(Infinity);
    const outside = cautions.find((text) => sources.some(({ caution }) => caution && text.includes(caution)));
    const doubt = unknown ?? (outside && `For some or all of it, ${outside}. Check it with the real model.`);
    if (doubt && margin.grade !== "failed")
      return { ...margin, low: -Infinity, high: Infinity, grade: "unconfirmed", doubt };
    if (margin.grade !== "unconfirmed") return margin;
    const sampled = restsOnData ? await this.spanOf(constraint, part, false) : margin;
    return { ...margin, doubt: remedyFor(problem, { constraint, margin, sampled, statistics, sources }) };
  }
}
