// All that a run knows of the statistics of one design.

import type { Engine } from "../../engine/engine.js";
import type { NoteCounts } from "../../engine/notes.js";
import { countNotes, emptyNoteCounts, invalidCount } from "../../engine/notes.js";
import { statisticDepths } from "../../engine/plan-evaluator.js";
import { columnOf } from "../../engine/rows.js";
import type { Sighting } from "../../findings/outcome.js";
import type { Estimate } from "../../numeric/statistics/interval.js";
import { around, covering } from "../../numeric/statistics/interval.js";
import { shareEstimate } from "../../numeric/statistics/sample-estimates.js";
import { farStatistics, hasTail, tailOf } from "../../problem/far-statistics.js";
import { isMagnitude } from "../../problem/magnitudes.js";
import type { Problem, Slot, StatisticName } from "../../problem/problem.js";
import {
  allowedInvalidOf,
  fewestMeasurements,
  scatters,
  slotsOfKind,
  statisticAt,
} from "../../problem/queries.js";
import { searchExtreme } from "../stack/extreme.js";
import { estimateMoments, estimateTail } from "./aimed-estimates.js";
import type { Effort } from "./effort.js";
import { mergeSightings } from "./merge.js";
import { estimateFromRows, sampleDesign } from "./plain-estimates.js";

/** With fewer plain samples in its tail, a statistic is estimated by aiming at it, whether or not a verdict waits. */
const LEAST_COUNTED = 30;
/** That is done for so many at most, since each load case brings its own, and with so many evaluations each. */
const FOR_SHOW = { most: 16, budget: 10_000 };
/** A tail smaller than this is settled sooner by aiming at it than by more plain samples. */
const RARE = 0.02;

export class DesignStatistics {
  /** The most plain samples that were taken, and what became of them. */
  samples = 0;
  notes: NoteCounts = emptyNoteCounts();
  private readonly sightings = new Map<Slot, Sighting[]>();
  /** By slot: the interval that the number of measured values leaves, where the parts are drawn from those. */
  private readonly byMeasurements = new Map<Slot, Estimate>();
  private readonly refined = new Set<Slot>();
  /** By slot: the budget with which its tail has been aimed at. */
  private readonly spent = new Map<Slot, number>();
  /** The share of invalid parts that the search for extremes has come across. */
  private invalidAtCorners = 0;

  /** `engineAt` gives an engine that holds the design, and some further values. */
  constructor(
    private readonly problem: Problem,
    readonly engineAt: (held: Map<Slot, number>) => Engine,
    readonly effort: Effort,
    /** The same, with the outputs fixed that are known not to scatter. */
    private readonly inFact: Problem,
  ) {}

  add(sightings: Sighting[]): void {
    for (const sighting of sightings.filter(({ slot }) => this.scatters(slot) || !this.sightings.has(slot)))
      this.sightings.set(sighting.slot, [...(this.sightings.get(sighting.slot) ?? []), sighting]);
  }

  /** As far as sampling and searching leave it open. */
  sampled(slot: Slot): Sighting {
    const sightings = this.sightings.get(slot);
    if (!sightings) return this.invalidShare(slot);
    const samples = Math.max(...sightings.map((each) => each.samples));
    return { ...mergeSightings(statisticAt(this.problem, slot), sightings), samples };
  }

  /** With the doubt that the number of measured values leaves, too. */
  estimate(slot: Slot): Sighting {
    const sampled = this.sampled(slot);
    return { ...sampled, ...covering(sampled, this.byMeasurements.get(slot) ?? sampled) };
  }

  /** Where the study allows no invalid part, it is enough that none was seen. */
  private invalidShare(slot: Slot): Sighting {
    const samples = this.effort.first;
    const share = invalidCount(this.notes) / samples;
    const allowsSome = allowedInvalidOf(this.problem) > 0;
    return {
      slot,
      samples,
      ...(allowsSome ? shareEstimate(share, samples) : around(share || this.invalidAtCorners, 0)),
    };
  }

  /** The best value of each, and of the share of invalid parts. */
  held(
    slots: Slot[] = [...this.sightings.keys(), ...slotsOfKind(this.problem, "invalid-share")],
  ): Map<Slot, number> {
    return new Map(slots.map((slot) => [slot, this.sampled(slot).value]));
  }

  /** It holds the design and those values, so that no statistic is computed again. */
  engine(): Engine {
    return this.engineAt(this.held());
  }

  /** Takes the first samples, and searches for the extremes. */
  start(): Promise<void> {
    const { problem, effort } = this;
    return this.byDepth(slotsOfKind(problem, "statistic"), async (engine, slots) => {
      await this.samplePlainly(engine, slots, effort.first);
      await this.searchExtremes(engine, this.named(slots, "lowest", "highest"));
      // A few parts far out may make most of a mean, and no plain sample need show that.
      const moments = this.named(slots, "mean", "sd").filter((slot) => !isMagnitude(problem, slot));
      if (effort.isFast && moments.length > 0) this.add(await estimateMoments(engine, moments, effort.first));
    });
  }

  /** Spends what may be spent on the statistics of the constraints that are not settled. */
  refine(open: Slot[]): Promise<void> {
    const { problem, effort } = this;
    const fresh = open.filter((slot) => !this.refined.has(slot));
    for (const slot of fresh) this.refined.add(slot);
    return this.byDepth(fresh, async (engine, slots) => {
      const counts = this.named(slots, "probability", "quantile");
      const moments = this.named(slots, "mean", "sd");
      const hasMore = effort.most > effort.first;
      // Aimed samples can miss a narrow window that nothing points to, and plain ones cannot.
      if (hasMore && counts.length > 0) await this.samplePlainly(engine, counts, effort.most);
      if (hasMore && moments.length > 0) this.add(await estimateMoments(engine, moments, effort.most));
      const far = farStatistics(problem);
      const rare = counts.filter((slot) => (hasMore ? this.tailOf(slot) < RARE : far.includes(slot)));
      await this.aimAtTails(engine, rare, effort.tailBudget);
    });
  }

  /** Gives a value to what is too far out to count, though no verdict waits for it. */
  aimAtUncounted(): Promise<void> {
    const isUncounted = (slot: Slot): boolean => this.tailOf(slot) * this.samples < LEAST_COUNTED;
    const slots = this.effort.isFast ? slotsOfKind(this.problem, "statistic").filter(isUncounted) : [];
    return this.byDepth(slots.slice(-FOR_SHOW.most), (engine, layer) =>
      this.aimAtTails(engine, layer, FOR_SHOW.budget),
    );
  }

  private scatters(slot: Slot): boolean {
    return scatters(this.inFact, statisticAt(this.problem, slot).of);
  }

  /** Those of some kinds, of something that scatters. */
  private named(slots: Slot[], ...names: StatisticName[]): Slot[] {
    return slots.filter(
      (slot) => names.includes(statisticAt(this.problem, slot).statistic) && this.scatters(slot),
    );
  }

  /** The share of the parts in the tail of a probability or a quantile, and 1 for any other statistic. */
  private tailOf(slot: Slot): number {
    if (!hasTail(this.inFact, slot)) return 1;
    return tailOf(statisticAt(this.problem, slot).level ?? this.sampled(slot).value);
  }

  /** Statistics inside others come first, and are then held at their best values. */
  private async byDepth(
    slots: Slot[],
    work: (engine: Engine, slots: Slot[]) => Promise<void>,
  ): Promise<void> {
    const depths = statisticDepths(this.problem);
    for (const depth of [...new Set(slots.map((slot) => depths[slot]))].sort((a, b) => a - b)) {
      const inside = [...this.sightings.keys()].filter((slot) => depths[slot] < depth);
      const engine = this.engineAt(this.held(inside));
      await work(
        engine,
        slots.filter((slot) => depths[slot] === depth),
      );
      engine.throwIfInterrupted();
    }
  }

  private async samplePlainly(engine: Engine, slots: Slot[], count: number): Promise<void> {
    const { problem } = this;
    const wanted = slots.map((slot) => statisticAt(problem, slot).of);
    const rows = await sampleDesign(engine, wanted, count, this.effort.purpose);
    // The first samples are of all statistics, and so have all the ways of being invalid.
    if (count === this.effort.first) {
      this.notes = emptyNoteCounts();
      countNotes(this.notes, rows.notes);
    }
    this.samples = Math.max(this.samples, count);
    for (const slot of slots) {
      const statistic = statisticAt(problem, slot);
      const estimate = estimateFromRows(statistic, rows);
      this.add([{ slot, ...(this.scatters(slot) ? estimate : around(estimate.value, 0)), samples: count }]);
      const measured = fewestMeasurements(problem, [statistic.of], true);
      if (measured < Infinity && this.scatters(slot))
        this.byMeasurements.set(slot, estimateFromRows(statistic, rows, measured));
    }
  }

  private async searchExtremes(engine: Engine, slots: Slot[]): Promise<void> {
    if (slots.length === 0) return;
    const [invalidShare] = slotsOfKind(this.problem, "invalid-share");
    const row = await engine.evaluateAll({ count: 1, wanted: [...slots, invalidShare] });
    this.invalidAtCorners = Math.max(this.invalidAtCorners, columnOf(row, invalidShare)[0] || 0);
    for (const slot of slots) {
      const { found, bound, doubt } = await searchExtreme(engine, slot, columnOf(row, slot)[0]);
      const ends = { low: Math.min(found, bound), high: Math.max(found, bound) };
      this.add([{ slot, value: found, ...ends, samples: 0, isAimed: true, doubt }]);
    }
  }

  private async aimAtTails(engine: Engine, slots: Slot[], budget: number): Promise<void> {
    for (const slot of slots.filter((each) => (this.spent.get(each) ?? 0) < budget)) {
      this.spent.set(slot, budget);
      this.add([await estimateTail(engine, this.sampled(slot), budget)]);
    }
  }
}
