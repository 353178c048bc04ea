// How far the errors of a study's constants, or of the statistics inside others, move its statistics.

import type { Columns } from "../../engine/rows.js";
import { columnOf, mapColumns } from "../../engine/rows.js";
import { indexesTo } from "../../numeric/indexes.js";
import { normalQuantile } from "../../numeric/probability/normal.js";
import { gather } from "../../numeric/sums.js";
import type { Problem, Slot, StatisticName } from "../../problem/problem.js";
import { callsProgram, slotsOfKind, statisticAt, statisticsBehind } from "../../problem/queries.js";
import type { DesignStatistics } from "./design-statistics.js";
import type { ErrorSource } from "./error-sources.js";
import { axesOf, columnsAt, sourcesThrough, statisticSource } from "./error-sources.js";

/** Every point takes the same samples, so these few show the difference. */
const SAMPLES = 4096;
/** Beyond this β a probability is 0 or 1. */
const MOST_BETA = 40;
const RANGES: Partial<Record<StatisticName, [number, number]>> = { probability: [0, 1], sd: [0, Infinity] };

/** Some statistics, and what moves them. */
export interface Shifting {
  slots: Slot[];
  sources: ErrorSource[];
}

function betaOf(probability: number): number {
  return Math.max(-MOST_BETA, Math.min(MOST_BETA, normalQuantile(probability)));
}

export class Shifts {
  /** By a statistic's slot and the values of its sources. */
  private readonly known = new Map<string, number>();

  constructor(
    private readonly problem: Problem,
    private readonly statistics: DesignStatistics,
  ) {}

  /** With a program each point would take all its runs again, so a statistic that moves may then have any value. */
  among(read: Slot[], all: ErrorSource[]): Shifting {
    const shifting = this.moving(slotsOfKind(this.problem, "statistic", read), all);
    if (!callsProgram(this.problem)) return shifting;
    const open = shifting.slots.map((slot) => {
      const [low, high] = this.rangeOf(slot);
      return statisticSource({ ...this.statistics.sampled(slot), low, high });
    });
    return { slots: [], sources: open };
  }

  private rangeOf(slot: Slot): [number, number] {
    return RANGES[statisticAt(this.problem, slot).statistic] ?? [-Infinity, Infinity];
  }

  /** Beside an error of the data, which moves a statistic inside another too, that of its samples is left out. */
  private moving(read: Slot[], all: ErrorSource[]): Shifting {
    const { problem } = this;
    const ofData = read.filter((slot) => sourcesThrough(problem, all, [slot]).length > 0);
    if (ofData.length > 0) return { slots: ofData, sources: sourcesThrough(problem, all, ofData) };
    const insideOf = (slots: Slot[]): Slot[] =>
      statisticsBehind(
        problem,
        slots.map((slot) => statisticAt(problem, slot).of),
      );
    const inside = insideOf(read);
    return {
      slots: read.filter((slot) => !inside.includes(slot) && insideOf([slot]).length > 0),
      sources: inside.map((slot) => statisticSource(this.statistics.estimate(slot))),
    };
  }

  /**
   * Moves each statistic in `columns` by as much as the sources' values in its row do. A probability moves by factors,
   * and so hides which way is worst. For each one, this gives a column that shows that, on the scale of β.
   */
  async move({ slots, sources }: Shifting, columns: Columns): Promise<number[][]> {
    if (slots.length === 0) return [];
    const atCentre = columnsAt(sources, [axesOf(sources).map(() => 0)]);
    const given = new Map(
      [...atCentre].map(([slot, [value]]) => [slot, Float64Array.of(value, ...(columns.get(slot) ?? []))]),
    );
    const guides: number[][] = [];
    for (const [index, [centre, ...shifted]] of (await this.valuesAt(slots, given)).entries()) {
      const { statistic } = statisticAt(this.problem, slots[index]);
      const [least, most] = this.rangeOf(slots[index]);
      const column = columns.get(slots[index]) as Float64Array;
      for (const [row, value] of shifted.entries()) {
        const moved = Number.isFinite(centre) ? column[row] + (value - centre) : value;
        if (value !== centre) column[row] = Math.max(least, Math.min(most, moved));
      }
      if (statistic === "probability")
        guides.push(shifted.map((value, row) => betaOf(value) + betaOf(column[row])));
    }
    return guides;
  }

  /** By statistic and row. The first row is at the sources' best values. */
  private async valuesAt(slots: Slot[], given: Columns): Promise<number[][]> {
    const { problem, statistics, known } = this;
    const [{ length }] = given.values();
    const keys = indexesTo(length).map((row) =>
      [...given].map(([slot, column]) => `${slot}=${column[row]}`).join(),
    );
    const isNew = (key: string, row: number): boolean =>
      keys.indexOf(key) === row && slots.some((slot) => !known.has(`${slot} ${key}`));
    const fresh = Int32Array.from(indexesTo(length).filter((row) => isNew(keys[row], row)));
    if (fresh.length > 0) {
      const { isFast, purpose } = statistics.effort;
      const inner = { count: isFast ? SAMPLES : problem.innerSamples, purpose, estimatesAll: true };
      const engine = statistics.engineAt(new Map());
      const values = mapColumns(given, (column) => gather(column, fresh));
      const rows = await engine.evaluateAll({ count: fresh.length, values, wanted: slots, inner });
      for (const slot of slots)
        for (const [index, row] of fresh.entries())
          known.set(`${slot} ${keys[row]}`, columnOf(rows, slot)[index]);
    }
    return slots.map((slot) => keys.map((key) => known.get(`${slot} ${key}`) as number));
  }
}
