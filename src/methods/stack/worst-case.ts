import { columnOf, type Rows, sliceRows } from "../../engine/rows.js";
import {
  type BoxPoint,
  type BoxSearch,
  climbInside,
  type Found,
  highestInBox,
} from "../../numeric/calculus/box-extreme.js";
import { followRidge } from "../../numeric/calculus/follow-ridge.js";
import { indexesTo } from "../../numeric/indexes.js";
import { sobolSampler } from "../../numeric/sampling/sobol-sequence.js";
import { leaningsOf } from "../../problem/leanings.js";
import { isLinearInScatter } from "../../problem/linearity.js";
import type { Slot } from "../../problem/problem.js";
import { hasOwnModels, upstreamOf } from "../../problem/queries.js";
import type { ToleranceBox } from "./box.js";

/** What is to be made as high as it gets: `plus − minus`, either of which may be left out. */
export interface Target {
  plus?: Slot;
  minus?: Slot;
}

export interface Worst extends Found {
  row: Rows;
}

/** How hard a curved output is searched. A user's own model may be slow. */
const EFFORT = {
  builtIn: { cornerInputs: 12, scouts: 1024, climbs: 6, rounds: 60, ridgeTurns: 40 },
  own: { cornerInputs: 5, scouts: 16, climbs: 1, rounds: 6, ridgeTurns: 0 },
};
/** Two climbs start at least this far apart along some axis, so that they may reach different peaks. */
const APART = 0.15;

/** NaN in the invalid rows. */
export function valuesOf(rows: Rows, { plus, minus }: Target): number[] {
  const [added, taken] = [plus, minus].map((slot) => (slot === undefined ? undefined : columnOf(rows, slot)));
  return Array.from(rows.notes.codes, (code, row) =>
    code < 0 ? Number.NaN : (added?.[row] ?? 0) - (taken?.[row] ?? 0),
  );
}

function keyOf({ plus, minus }: Target): string {
  return `${plus}-${minus}`;
}

function slotsOf({ plus, minus }: Target): Slot[] {
  return [plus, minus].filter((slot) => slot !== undefined);
}

/** The middle with each input in turn moved down and up by `step`. */
export function alongAxes(middle: BoxPoint, step: number): BoxPoint[] {
  return middle.flatMap((_, axis) => [middle.with(axis, 0.5 - step), middle.with(axis, 0.5 + step)]);
}

/** Keeps the worst valid part for each target, whichever search comes across it. */
export class WorstCases {
  /** Of all parts that were tried. */
  firstInvalid?: Rows;
  private readonly targets: Target[];
  private readonly found = new Map<string, Worst>();
  private readonly effort: (typeof EFFORT)["own"];

  constructor(
    readonly box: ToleranceBox,
    targets: Target[],
  ) {
    this.targets = [...new Map(targets.map((target) => [keyOf(target), target])).values()];
    this.effort = hasOwnModels(box.engine.problem) ? EFFORT.own : EFFORT.builtIn;
  }

  of(target: Target): Worst | undefined {
    return this.found.get(keyOf(target));
  }

  async visit(points: BoxPoint[]): Promise<Rows> {
    const rows = await this.box.evaluate(points);
    const invalid = rows.notes.codes.findIndex((code) => code < 0);
    if (invalid >= 0) this.firstInvalid ??= sliceRows(rows, invalid, invalid + 1);
    for (const target of this.targets) {
      const values = valuesOf(rows, target);
      const value = values.reduce(
        (highest, each) => (Number.isNaN(each) ? highest : Math.max(highest, each)),
        -Infinity,
      );
      const best = values.indexOf(value);
      const known = this.of(target);
      if (best >= 0 && (!known || value > known.value))
        this.found.set(keyOf(target), { point: points[best], value, row: sliceRows(rows, best, best + 1) });
    }
    return rows;
  }

  /** `ends` are the rows of `alongAxes` at the ends of the ranges. */
  async search(ends: Rows): Promise<void> {
    const { problem } = this.box.engine;
    if (this.targets.length === 0) return;
    const corners = this.targets.map((target) => this.cornerBySlopes(valuesOf(ends, target)));
    await this.visit(corners);
    // A weighted sum is at its worst in that corner. A model may yet be invalid in another.
    const isSettled = (target: Target): boolean =>
      !this.firstInvalid && slotsOf(target).every((slot) => isLinearInScatter(problem, slot));
    if (this.targets.every(isSettled) && problem.calls.length === 0) return;
    const scouts = this.scouts();
    const scouted = await this.visit(scouts);
    for (const [index, target] of this.targets.entries()) {
      if (isSettled(target)) continue;
      const seen = valuesOf(scouted, target).map((value, row) => ({ point: scouts[row], value }));
      await this.climb(target, corners[index], seen);
    }
  }

  private cornerBySlopes(ends: number[]): BoxPoint {
    return this.box.middle.map((_, axis) => (1 + (Math.sign(ends[2 * axis + 1] - ends[2 * axis]) || 0)) / 2);
  }

  /** Points spread through the box, and its corners: all of them if they are few. */
  private scouts(): BoxPoint[] {
    const { inputs, engine } = this.box;
    const { scouts, cornerInputs } = this.effort;
    const sampler = sobolSampler(`${engine.problem.seed}/stack`, inputs.length);
    const columns = inputs.map((_, axis) => {
      const column = new Float64Array(scouts);
      sampler.fill(axis, 0, scouts, column);
      return column;
    });
    const inside = indexesTo(scouts).map((row) => columns.map((column) => column[row]));
    const corners =
      inputs.length <= cornerInputs
        ? indexesTo(2 ** inputs.length).map((corner) => inputs.map((_, axis) => (corner >> axis) & 1))
        : inside.map((point) => point.map(Math.round));
    return [...inside, ...corners];
  }

  private cornerByFormulas({ plus, minus }: Target): BoxPoint {
    const { inputs, engine } = this.box;
    const [rising, falling] = [plus, minus].map((slot) =>
      slot === undefined ? undefined : leaningsOf(engine.problem, slot, inputs),
    );
    return inputs.map((_, axis) => (1 + Math.sign((rising?.[axis] ?? 0) - (falling?.[axis] ?? 0))) / 2);
  }

  /** Searches along the axes that bear on the target, and leaves the others in the middle. */
  private async climb(target: Target, corner: BoxPoint, seen: Found[]): Promise<void> {
    const { inputs, middle, engine } = this.box;
    const { rounds, climbs, ridgeTurns } = this.effort;
    const upstream = new Set(upstreamOf(engine.problem, slotsOf(target)));
    const axes = [...inputs.keys()].filter((axis) => upstream.has(inputs[axis]));
    const narrowed = (point: BoxPoint): BoxPoint => axes.map((axis) => point[axis]);
    const follow = async (search: BoxSearch): Promise<void> => {
      for (let next = search.next(); !next.done; ) {
        const points = next.value.map((point) => {
          const whole = [...middle];
          for (const [index, axis] of axes.entries()) whole[axis] = point[index];
          return whole;
        });
        next = search.next(valuesOf(await this.visit(points), target));
      }
    };
    const candidates = seen.map(({ point, value }) => ({ point: narrowed(point), value }));
    for (const peak of bestApart(candidates, climbs)) await follow(climbInside(peak, rounds));
    const starts = [this.of(target)?.point ?? middle, corner, this.cornerByFormulas(target)].map(narrowed);
    const distinct = [...new Map(starts.map((point) => [point.join(), point])).values()];
    await follow(highestInBox({ starts: distinct, rounds }));
    const top = this.of(target);
    if (top) await follow(followRidge({ point: narrowed(top.point), value: top.value }, ridgeTurns));
  }
}

/** The best few points, of which no two are neighbours. */
function bestApart(candidates: Found[], count: number): Found[] {
  const chosen: Found[] = [];
  const ranked = candidates
    .filter(({ value }) => !Number.isNaN(value))
    .sort((a, b) => b.value - a.value || 0);
  for (const candidate of ranked) {
    const isApart = ({ point }: Found): boolean =>
      point.some((coordinate, axis) => Math.abs(coordinate - candidate.point[axis]) > APART);
    if (chosen.length < count && chosen.every(isApart)) chosen.push(candidate);
  }
  return chosen;
}
