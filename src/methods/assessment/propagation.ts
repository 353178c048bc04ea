// The intervals of a design's margins and results, found by trying all that they rest on in their own formulas.

import type { Proposal } from "../../engine/evaluate-task.js";
import { valuesOf } from "../../engine/limit-state.js";
import type { Rows } from "../../engine/rows.js";
import { columnOf, repeated } from "../../engine/rows.js";
import { marginsIn } from "../../engine/scores.js";
import type { Grade } from "../../findings/verdict/grade.js";
import type { Positions, Screening, Span } from "../../numeric/calculus/span.js";
import { spansOver } from "../../numeric/calculus/span.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import type { FailureMode } from "../../problem/failure-modes.js";
import { failureModes, failureOfCondition } from "../../problem/failure-modes.js";
import { isMagnitude } from "../../problem/magnitudes.js";
import type { Constraint, Problem, Slot } from "../../problem/problem.js";
import {
  callsProgram,
  constraintSlots,
  hasOwnModels,
  isOwnModel,
  isStatistic,
  recordedSlots,
  slotsOfKind,
  statisticAt,
  upstreamOf,
} from "../../problem/queries.js";
import type { DesignStatistics } from "./design-statistics.js";
import type { ErrorSource } from "./error-sources.js";
import {
  axesOf,
  columnsAt,
  OPEN_END,
  sourcesBehind,
  statisticSource,
  statisticsReadBy,
} from "./error-sources.js";
import { Shifts } from "./shifts.js";

/** One part of a design: by its inputs' values, or by their places in their distributions. */
export type Part = Pick<Proposal, "values" | "probabilities">;

export interface MarginSpan extends Estimate {
  grade: Grade;
}

/** A point is dear where it takes a whole sample of parts, or a run of a user's own model. */
const SCREENING: Record<"cheap" | "dear" | "none", Screening> = {
  cheap: { points: 128, rounds: 24 },
  dear: { points: 16, rounds: 16 },
  none: { points: 0, rounds: 0 },
};

/** A probability can be nil all round a narrow window. How near the median part comes to its condition points to that. */
function modesBehind(problem: Problem, slots: Slot[]): FailureMode[] {
  const conditions = slots
    .map((slot) => statisticAt(problem, slot))
    .filter(({ statistic }) => statistic === "probability")
    .flatMap(({ of }) => [true, false].map((failing) => failureOfCondition(of, failing)));
  const modes = failureModes(problem, conditions, slotsOfKind(problem, "uncertain"));
  return modes.filter(({ isBoundary }) => !isBoundary);
}

/** How far a margin's interval reaches towards 0, over how far 0 is. Below 1 it decides. */
export function reachOf({ value, low, high }: Estimate): number {
  const end = value >= 0 ? low : high;
  if (end === value) return 0;
  const reach = Math.abs((value - end) / value);
  return Number.isNaN(reach) ? Infinity : reach;
}

export class Propagation {
  private readonly shifts: Shifts;
  /** By constraint: its last margin for the median part, and what that rested on. */
  private readonly known = new Map<Constraint, { basis: string; margin: MarginSpan }>();

  /** `problem` has the design held. */
  constructor(
    private readonly problem: Problem,
    private readonly statistics: DesignStatistics,
    private readonly sources: ErrorSource[],
  ) {
    this.shifts = new Shifts(problem, statistics);
  }

  /** With every doubt if `isWhole`, and else with those of sampling and searching alone. */
  async ofMargin(constraint: Constraint, part: Part | undefined, isWhole: boolean): Promise<MarginSpan> {
    if (part || !isWhole) return this.marginAnew(constraint, part, isWhole);
    const slots = upstreamOf(this.problem, constraintSlots([constraint])).filter((slot) =>
      isStatistic(this.problem, slot),
    );
    const estimates = slots.map((slot) => this.statistics.estimate(slot));
    const basis = [
      this.sources.length,
      ...estimates.flatMap(({ value, low, high }) => [value, low, high]),
    ].join();
    const known = this.known.get(constraint);
    const margin = known?.basis === basis ? known.margin : await this.marginAnew(constraint);
    this.known.set(constraint, { basis, margin });
    return margin;
  }

  private async marginAnew(constraint: Constraint, part?: Part, isWhole = true): Promise<MarginSpan> {
    const outcomes = new Set<boolean>();
    const marginsOf = (rows: Rows): number[][] => [
      marginsIn(constraint, rows).map(({ value, isMet }, row) => {
        if (rows.notes.codes[row] >= 0) outcomes.add(isMet);
        return value;
      }),
    ];
    const [{ value, low, high, hasGap }] = await this.spans(
      constraintSlots([constraint]),
      marginsOf,
      part,
      isWhole,
    );
    if (outcomes.size === 0) return { value, low: -Infinity, high: Infinity, grade: "unconfirmed" };
    if (!outcomes.has(true)) return { value, low, high, grade: "failed" };
    const isMet = !outcomes.has(false) && !hasGap;
    return { value, low: hasGap ? -Infinity : low, high, grade: isMet ? "met" : "unconfirmed" };
  }

  /** Of the median part. */
  ofResults(slots: Slot[]): Promise<Span[]> {
    return this.spans(slots, (rows) => slots.map((slot) => Array.from(columnOf(rows, slot))));
  }

  /** One for each of the columns that `valuesIn` makes of the quantities in `slots`, and then some more. */
  private async spans(
    slots: Slot[],
    valuesIn: (rows: Rows) => number[][],
    part?: Part,
    isWhole = true,
  ): Promise<Span[]> {
    const { problem, statistics } = this;
    const read = statisticsReadBy(problem, slots).filter((slot) => !isMagnitude(problem, slot));
    const shifting = this.shifts.among(isWhole ? read : [], this.sources);
    const sampled = read.filter((slot) => !shifting.sources.some((source) => source.slots.includes(slot)));
    const sources = [
      ...sampled.map((slot) =>
        statisticSource(isWhole ? statistics.estimate(slot) : statistics.sampled(slot)),
      ),
      ...new Set([...shifting.sources, ...(isWhole ? sourcesBehind(problem, this.sources, slots) : [])]),
    ];
    const modes = modesBehind(problem, shifting.slots);
    // A slow model is asked for what it has given already.
    const given = hasOwnModels(problem) ? recordedSlots(problem) : [];
    const wanted = [...new Set([...slots, ...modes.flatMap(({ reads }) => reads), ...given])];
    const engine = statistics.engine();
    const valuesAt = async (points: Positions[]): Promise<number[][]> => {
      const count = points.length;
      const doubtful = columnsAt(sources, points);
      const guides = await this.shifts.move(shifting, doubtful);
      const values = new Map([...repeated(part?.values, count), ...doubtful]);
      const probabilities = repeated(part?.probabilities, count);
      const rows = await engine.evaluateAll({ count, values, probabilities, wanted, returned: wanted });
      const known = (value: number, row: number): number => {
        if (rows.notes.codes[row] < 0) return Number.NaN;
        return Math.abs(value) > Math.sqrt(OPEN_END) ? value * Infinity : value;
      };
      const nearness = modes.map(({ margin }) => Array.from(valuesOf(margin, rows)));
      return [...valuesIn(rows).map((column) => column.map(known)), ...guides, ...nearness];
    };
    return spansOver(axesOf(sources), valuesAt, this.screeningFor(sources, shifting.slots.length > 0));
  }

  private screeningFor(sources: ErrorSource[], takesSamples: boolean): Screening {
    const { problem } = this;
    const ownOutputs = problem.calls.filter(isOwnModel).map(({ outputs }) => outputs[0].slot);
    const feedsOwn = upstreamOf(problem, ownOutputs).some((slot) =>
      sources.some(({ slots }) => slots.includes(slot)),
    );
    if (!feedsOwn && !takesSamples) return SCREENING.cheap;
    return callsProgram(problem) ? SCREENING.none : SCREENING.dear;
  }
}
