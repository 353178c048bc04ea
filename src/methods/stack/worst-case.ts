// Feeds the search for a worst case with the parts of a tolerance box, for several quantities and within a budget.

import { columnOf, type Rows, sliceRows } from "../../engine/rows.js";
import { drive } from "../../numeric/ask-tell.js";
import type { BoxPoint, Found } from "../../numeric/calculus/box-climb.js";
import {
  type Box,
  EFFORTS,
  type Effort,
  highestInBox,
  screeningPoints,
} from "../../numeric/calculus/box-extreme.js";
import { stencil } from "../../numeric/calculus/finite-difference.js";
import { branchesBehind } from "../../problem/failure-modes.js";
import { isLinearInScatter } from "../../problem/linearity.js";
import type { Slot } from "../../problem/problem.js";
import type { ToleranceBox } from "./box.js";
import { type Screening, searchBranch } from "./branch-search.js";

/** What is to be made as high as it gets: `plus − minus`, either of which may be left out. */
export interface Target {
  plus?: Slot;
  minus?: Slot;
}

export interface Worst extends Found {
  row: Rows;
}

/** How many points are spread through the box, and up to how many corners all are tried. */
const FULL = { count: 1024, mostCorners: 4096, effort: EFFORTS.full };
const THIN = { count: 16, mostCorners: 32, effort: EFFORTS.thin };

/** NaN in the invalid rows. */
export function valuesOf(rows: Rows, { plus, minus }: Target): number[] {
  const [added, taken] = [plus, minus].map((slot) => (slot === undefined ? undefined : columnOf(rows, slot)));
  return [...rows.notes.codes].map((code, row) =>
    code < 0 ? Number.NaN : (added?.[row] ?? 0) - (taken?.[row] ?? 0),
  );
}

function keyOf({ plus, minus }: Target): string {
  return `${plus}-${minus}`;
}

export function slotsOf({ plus, minus }: Target): Slot[] {
  return [plus, minus].filter((slot) => slot !== undefined);
}

export function distinct(targets: Target[]): Target[] {
  return [...new Map(targets.map((target) => [keyOf(target), target])).values()];
}

/** The middle with each input in turn moved down and up by `step`. */
export function alongAxes(middle: BoxPoint, step: number): BoxPoint[] {
  return middle.flatMap((_, axis) => stencil(0.5, step).map((offset) => middle.with(axis, 0.5 + offset)));
}

class BudgetSpent extends Error {}

/** Keeps the worst valid part for each target, whichever search comes across it. */
export class WorstCases {
  /** Of all parts that were tried. */
  firstInvalid?: Rows;
  private readonly found = new Map<string, Worst>();
  private readonly bounds = new Map<string, number>();

  /** The first `targets` are searched first. `budget` is the most evaluations; without one, a program's search is thin. */
  constructor(
    readonly box: ToleranceBox,
    private readonly targets: Target[],
    private budget?: number,
  ) {}

  of(target: Target): Worst | undefined {
    return this.found.get(keyOf(target));
  }

  /** No part is taken to pass this. Infinite where the search was thin. */
  boundOf(target: Target): number {
    return Math.max(this.bounds.get(keyOf(target)) ?? Infinity, this.of(target)?.value ?? -Infinity);
  }

  async visit(points: BoxPoint[]): Promise<Rows> {
    if (this.budget !== undefined) {
      if (points.length > this.budget) throw new BudgetSpent();
      this.budget -= points.length;
    }
    const rows = await this.box.evaluate(points);
    const invalid = rows.notes.codes.findIndex((code) => code < 0);
    if (invalid >= 0) this.firstInvalid ??= sliceRows(rows, invalid, invalid + 1);
    for (const target of this.targets) {
      const values = valuesOf(rows, target);
      const value = Math.max(...values.filter((each) => !Number.isNaN(each)));
      const best = values.indexOf(value);
      const known = this.of(target);
      if (best >= 0 && (!known || value > known.value))
        this.found.set(keyOf(target), { point: points[best], value, row: sliceRows(rows, best, best + 1) });
    }
    return rows;
  }

  /** Gives the rows of `alongAxes` at the ends of the ranges. It needs two evaluations an input and one a target. */
  async search(): Promise<Rows> {
    const { box } = this;
    const ends = await this.visit(alongAxes(box.middle, 0.5));
    if (this.targets.length === 0) return ends;
    const isSum = (target: Target): boolean =>
      slotsOf(target).every((slot) => isLinearInScatter(box.engine.problem, slot));
    const isLimited = box.runsProgram || this.budget !== undefined;
    const free = this.targets.filter(
      (target) => isLimited && !isSum(target) && box.canSpare(slotsOf(target)),
    );
    const corners = this.targets.map((target) => this.cornerBySlopes(valuesOf(ends, target)));
    const ofFree = await this.searchWithoutOwnModels(free);
    await this.visit(this.targets.map((target, index) => ofFree.get(target) ?? corners[index]));
    // A weighted sum is at its worst in that corner. A model may yet be invalid in another.
    for (const target of this.targets.filter(isSum)) this.bounds.set(keyOf(target), -Infinity);
    const isSettled = (target: Target): boolean =>
      free.includes(target) || (isSum(target) && !this.firstInvalid);
    if (this.targets.every(isSettled) && !box.runsModels) return ends;

    const { count, mostCorners, effort } = this.screeningPlan();
    const points = screeningPoints(box.middle.length, count, mostCorners, `${box.engine.problem.seed}/stack`);
    try {
      if (count === 0) return ends;
      const rows = await this.visit(points);
      const screening = { points, rows, hasAllCorners: 2 ** box.middle.length <= mostCorners };
      for (const [index, target] of this.targets.entries()) {
        if (isSettled(target)) continue;
        const bound = await this.climb(target, corners[index], screening, effort);
        if (count === FULL.count) this.bounds.set(keyOf(target), bound);
      }
    } catch (error) {
      if (!(error instanceof BudgetSpent)) throw error;
    }
    return ends;
  }

  /** What does not depend on a slow model gets the full search, at no run of that model. Gives the worst points. */
  private async searchWithoutOwnModels(targets: Target[]): Promise<Map<Target, BoxPoint | undefined>> {
    if (targets.length === 0) return new Map();
    const spared = new WorstCases(this.box.sparing(targets.flatMap(slotsOf)), targets);
    await spared.search();
    for (const target of targets) this.bounds.set(keyOf(target), spared.boundOf(target));
    return new Map(targets.map((target) => [target, spared.of(target)?.point]));
  }

  /** The screening points and the corners take at most two thirds of a budget. */
  private screeningPlan(): typeof THIN | typeof FULL {
    if (this.budget === undefined) return this.box.runsProgram ? THIN : FULL;
    const third = Math.floor(this.budget / 3);
    return { ...FULL, count: Math.min(FULL.count, third), mostCorners: Math.min(FULL.mostCorners, third) };
  }

  private cornerBySlopes(ends: number[]): BoxPoint {
    return this.box.middle.map((_, axis) => (1 + (Math.sign(ends[2 * axis + 1] - ends[2 * axis]) || 0)) / 2);
  }

  /** Searches along the axes that bear on the target, and leaves the others in the middle. Gives its bound. */
  private async climb(
    target: Target,
    corner: BoxPoint,
    screening: Screening,
    effort: Effort,
  ): Promise<number> {
    const { middle, engine } = this.box;
    const axes = this.box.axesBehind(slotsOf(target));
    const narrowed = (point: BoxPoint): BoxPoint => axes.map((axis) => point[axis]);
    const visit = (points: BoxPoint[]): Promise<Rows> =>
      this.visit(
        points.map((point) => {
          const whole = [...middle];
          for (const [index, axis] of axes.entries()) whole[axis] = point[index];
          return whole;
        }),
      );
    const near = { ...screening, points: screening.points.map(narrowed) };
    const bounds: number[] = [];
    if (effort === EFFORTS.full)
      for (const { margin } of slotsOf(target).flatMap((slot) => branchesBehind(engine.problem, slot)))
        bounds.push(await searchBranch(margin, (rows) => valuesOf(rows, target), near, visit));
    const guesses = [this.of(target)?.point ?? middle, corner].map(narrowed);
    const box: Box = {
      seen: valuesOf(near.rows, target),
      pointAt: (index) => near.points[index],
      hasAllCorners: near.hasAllCorners,
      guesses: [...new Map(guesses.map((point) => [point.join(), point])).values()],
    };
    const { bound } = await drive(highestInBox(box, effort), async (points) =>
      valuesOf(await visit(points), target),
    );
    return Math.max(bound, ...bounds);
  }
}
