// One rule of evidence: every estimate has an interval, that goes through a constraint's own formulas, and the
// constraint is met only if all of it passes.

import type { EngineOptions } from "../../engine/engine.js";
import { Engine } from "../../engine/engine.js";
import { cautionsOf, commonCautions } from "../../engine/notes.js";
import type { Rows } from "../../engine/rows.js";
import { sliceRows } from "../../engine/rows.js";
import { decidingRow, marginOf } from "../../engine/scores.js";
import type { AssessedMargin } from "../../findings/assessment/finding.js";
import type { Calibration } from "../../findings/calibration/finding.js";
import type { Sighting } from "../../findings/outcome.js";
import { around } from "../../numeric/statistics/interval.js";
import { nominalValue, variablesOf } from "../../problem/domain.js";
import { withCases } from "../../problem/load-cases.js";
import type { Constraint, Problem, Slot } from "../../problem/problem.js";
import {
  callsProgram,
  constantAt,
  constraintSlots,
  doesScatter,
  fewestMeasurements,
  hasOwnModels,
  hasStatistics,
  heldAt,
  isStatistic,
  recordedSlots,
  sidesOf,
  slotsOfKind,
  statisticAt,
  statisticsBehind,
  upstreamOf,
} from "../../problem/queries.js";
import { DesignStatistics } from "./design-statistics.js";
import { effortFor } from "./effort.js";
import type { ErrorSource } from "./error-sources.js";
import { calibratedSource, errorSourcesOf, sourcesBehind, statisticSource } from "./error-sources.js";
import type { MarginSpan, Part } from "./margins.js";
import { marginSpan, reachOf } from "./margins.js";
import { sampleDesign } from "./plain-estimates.js";
import { remedyFor } from "./remedy.js";
import { steadyOutputs, withSteady } from "./steady.js";

/** A design, and perhaps one of its parts. */
export interface Subject {
  design: Map<Slot, number>;
  part?: Part;
}

export interface Question {
  /** The indexes of the constraints. */
  constraints: number[];
  /** Those of them that a step has tried on many parts, so that the part that decides is to be judged. */
  onParts?: number[];
  /** Of the step that it follows. */
  cautions?: string[];
}

export interface Assessed {
  /** The subject, with each statistic at its best value. */
  row: Rows;
  margins: Omit<AssessedMargin, "row">[];
  /** The plain samples behind its statistics, if it has any. */
  samples?: number;
}

/** Sampling goes on until an interval reaches no more than this share of the way to the limit. */
const CLEAR_REACH = 0.5;
/** Unless less than this share of its reach comes from sampling. */
const SAMPLING_SHARE = 0.1;

interface Known {
  /** With the design held. */
  problem: Problem;
  inFact: Problem;
  engineAt(held: Map<Slot, number>): Engine;
  statistics?: DesignStatistics;
}

/** Keeps what a run has seen of each design, from step to step. Its engines try no new design, and count for nothing. */
export class Assessor {
  private readonly sources: ErrorSource[];
  private readonly designs = new Map<string, Known>();

  constructor(
    readonly problem: Problem,
    readonly access: Pick<EngineOptions, "executor" | "signal">,
  ) {
    this.sources = errorSourcesOf(problem);
  }

  /** From now on the fitted constants are known only as well as the fit shows. */
  allowFor(calibration: Calibration): void {
    this.sources.push(calibratedSource(this.problem, calibration));
  }

  /** The sources of error behind a constraint, also through its statistics. */
  sourcesOf(constraint: Constraint): ErrorSource[] {
    const { problem } = this;
    const sides = constraintSlots([constraint]);
    const operands = statisticsBehind(problem, sides).map((slot) => statisticAt(problem, slot).of);
    return sourcesBehind(problem, this.sources, [...sides, ...operands]);
  }

  /** Estimates a design's statistics, once. `searched` is the number of designs among which it was chosen. */
  async know(design: Map<Slot, number>, searched = 0): Promise<Known> {
    const whole = new Map([
      ...variablesOf(this.problem).map((each) => [each.slot, nominalValue(each)] as const),
      ...design,
    ]);
    const changed = [...whole]
      .filter(([slot, value]) => constantAt(this.problem, slot) !== value)
      .sort(([a], [b]) => a - b);
    const known = this.designs.get(changed.join()) ?? (await this.start(changed, searched));
    this.designs.set(changed.join(), known);
    return known;
  }

  private async start(design: [Slot, number][], searched: number): Promise<Known> {
    const problem = heldAt(this.problem, new Map(design));
    const engineAt = (more: Map<Slot, number>): Engine =>
      new Engine(problem, { ...this.access, held: [...design, ...more] });
    const isOwn = hasOwnModels(problem);
    const asked = problem.constraints.filter(
      (each) => !isOwn || (doesScatter(problem, each) && !each.modelLimit),
    );
    const inFact = withSteady(problem, await steadyOutputs(engineAt(new Map()), sidesOf(asked)));
    if (!hasStatistics(problem)) return { problem, inFact, engineAt };
    const statistics = new DesignStatistics(
      problem,
      engineAt,
      effortFor(problem, searched),
      isOwn ? problem : inFact,
    );
    await statistics.start();
    return { problem, inFact, engineAt, statistics };
  }

  /** The values at which a step may hold a design's statistics. Empty if any has none, so that its rows say why. */
  async statisticsAt(design: Map<Slot, number>): Promise<Map<Slot, number>> {
    if (!hasStatistics(this.problem)) return new Map();
    const known = await this.know(design);
    // A slow model's next samples may settle what is open, so only a fast one is sampled further at once.
    if (known.statistics?.effort.isFast)
      await this.settle(known, known.statistics, known.problem.constraints);
    const held = this.heldFor(known);
    return [...held.values()].some(Number.isNaN) ? new Map() : held;
  }

  private heldFor({ problem, statistics }: Known): Map<Slot, number> {
    if (!statistics) return new Map();
    const [slot] = slotsOfKind(problem, "invalid-share");
    return statistics.values().set(slot, statistics.invalidShare(slot).value);
  }

  async assess({ design, part }: Subject, question: Question): Promise<Assessed> {
    const known = await this.know(design);
    const { problem, statistics } = known;
    const constraints = question.constraints.map((index) => problem.constraints[index]);
    if (statistics) await this.settle(known, statistics, constraints, part);
    const engine = known.engineAt(this.heldFor(known));
    const wanted = [...new Set([...design.keys(), ...recordedSlots(problem)])];
    const row = await engine.evaluate({ count: 1, ...part, wanted });
    engine.throwIfInterrupted();
    const cautions = [
      ...cautionsOf(row.notes, 0),
      ...(statistics?.notes.cautions.keys() ?? []),
      ...(question.cautions ?? []),
    ];
    const margins: Assessed["margins"] = [];
    for (const [index, constraint] of constraints.entries()) {
      const place = question.constraints[index];
      const drawn = question.onParts?.includes(place)
        ? await this.decidingPart(known, engine, constraint)
        : undefined;
      const margin = await this.judge(known, constraint, { row, part: drawn ?? part, cautions });
      const isSteady = doesScatter(problem, constraint) && !doesScatter(known.inFact, constraint);
      margins.push({ constraint: place, ...margin, ...(isSteady && { isSteady }) });
    }
    return { row: withCautionsOfParts(row, statistics), margins, samples: statistics?.samples };
  }

  /** Takes more samples for the constraints that the first ones leave open, or nearly so. */
  private async settle(
    known: Known,
    statistics: DesignStatistics,
    constraints: Constraint[],
    part?: Part,
  ): Promise<void> {
    const behind = (some: Constraint[]): Slot[] =>
      statisticsBehind(known.problem, sidesOf(some.flatMap(withCases)));
    await statistics.findShifts(behind(constraints), this.sources);
    const open: Constraint[] = [];
    for (const constraint of constraints.filter((each) => behind([each]).length > 0)) {
      const whole = await this.spanOf(known, constraint, part, true);
      if (whole.grade !== "unconfirmed" && reachOf(whole) <= CLEAR_REACH) continue;
      // Samples are of no use against a doubt that comes from the data.
      const sampled = await this.spanOf(known, constraint, part, false);
      if (sampled.grade === "unconfirmed" || reachOf(sampled) >= SAMPLING_SHARE * reachOf(whole))
        open.push(constraint);
    }
    await statistics.refine(behind(open));
    await statistics.aimAtUncounted();
    await statistics.findShifts(behind(open), this.sources);
  }

  /** The statistics that a constraint reads, other than through others. */
  private sightingsOf({ problem, statistics }: Known, constraint: Constraint, isWhole: boolean): Sighting[] {
    const slots = upstreamOf(problem, sidesOf(withCases(constraint)), (slot) => isStatistic(problem, slot));
    return slots.flatMap((slot) => {
      if (!statistics || !isStatistic(problem, slot)) return [];
      if (constraint.implicit) return statistics.invalidShare(slot);
      return isWhole ? statistics.estimate(slot) : statistics.sampled(slot);
    });
  }

  /** With every doubt if `isWhole`, and else with those of sampling and searching alone. */
  private spanOf(
    known: Known,
    constraint: Constraint,
    part: Part | undefined,
    isWhole: boolean,
  ): Promise<MarginSpan> {
    const direct = isWhole ? sourcesBehind(known.problem, this.sources, constraintSlots([constraint])) : [];
    const sources = [...this.sightingsOf(known, constraint, isWhole).map(statisticSource), ...direct];
    return marginSpan(known.engineAt(this.heldFor(known)), constraint, sources, part);
  }

  /** A part that is held by its places in the distributions moves with their errors. */
  private async decidingPart(
    { problem }: Known,
    engine: Engine,
    constraint: Constraint,
  ): Promise<Part | undefined> {
    if (callsProgram(problem)) return undefined;
    const { first: count, purpose } = effortFor(problem, 0);
    const rows = await sampleDesign(engine, {
      wanted: constraintSlots([constraint]),
      count,
      purpose,
      keepsProbabilities: true,
    });
    const row = decidingRow(constraint, rows, constraint.allowed);
    return row === undefined ? undefined : { probabilities: sliceRows(rows, row, row + 1).probabilities };
  }

  private async judge(
    known: Known,
    constraint: Constraint,
    { row, part, cautions }: { row: Rows; part?: Part; cautions: string[] },
  ): Promise<Omit<AssessedMargin, "row" | "constraint">> {
    const { problem } = known;
    const sources = this.sourcesOf(constraint);
    const statistics = this.sightingsOf(known, constraint, true);
    if (sources.length + statistics.length === 0) {
      const { value, isMet } = marginOf(constraint, row, 0);
      return { ...around(value, 0), grade: isMet ? "met" : "failed" };
    }
    const margin = await this.spanOf(known, constraint, part, true);
    const restsOnData = sources.length > 0 || fewestMeasurements(problem, sidesOf([constraint])) < Infinity;
    const unknown = sources.find(({ isUnbounded }) => isUnbounded)?.describe?.(Infinity);
    const outside = cautions.find((text) => sources.some(({ caution }) => caution && text.includes(caution)));
    const doubt = unknown ?? (outside && `For some or all of it, ${outside}. Check it with the real model.`);
    if (doubt && margin.grade !== "failed")
      return {
        value: margin.value,
        low: -Infinity,
        high: Infinity,
        grade: "unconfirmed",
        doubt,
        restsOnData,
      };
    if (margin.grade !== "unconfirmed") return { ...margin, restsOnData };
    const sampled = restsOnData ? await this.spanOf(known, constraint, part, false) : margin;
    return {
      ...margin,
      doubt: remedyFor(problem, { constraint, margin, sampled, statistics, sources }),
      restsOnData,
    };
  }
}

function withCautionsOfParts(row: Rows, statistics: DesignStatistics | undefined): Rows {
  if (!statistics || row.notes.codes[0] < 0) return row;
  const texts = [
    ...new Set([...cautionsOf(row.notes, 0), ...commonCautions(statistics.notes, statistics.effort.first)]),
  ];
  return { ...row, notes: { codes: Int32Array.of(Number(texts.length > 0)), texts: [[], texts] } };
}
