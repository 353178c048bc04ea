import type { Variable } from "../../problem/domain.js";
import type { Problem } from "../../problem/problem.js";
import { Rng } from "../search/rng.js";
import type { Point } from "../search/score.js";
import { designKey } from "../search/score-cache.js";
import { designAt, founders } from "../search/space.js";
import { maximizeAcquisition, type Prospect, type Space } from "./most-promising.js";
import { type Region, trustRegion, wholeSpace } from "./regions.js";
import { isFeasible, isValid, leadersOf, type Run, snapped } from "./runs.js";
import { acquisitionFor, type Beliefs, Surrogate, withPending } from "./surrogate.js";

type Scope = "global" | "best" | "rival";

/** A region's beliefs while a batch is being filled, with how many of the batch's points they hold. */
interface Outlook {
  region: Region;
  beliefs: Beliefs;
  pendingCount: number;
}

interface Batch {
  points: Point[];
  outlooks: Map<Scope, Outlook>;
}

/** The log of an expected improvement, as a share of the spread of the costs in a region. */
const NEGLIGIBLE_GAIN = -8;
/** At this many lengths the correlation has fallen to 0.28. */
const VALLEY_LENGTHS = 1.5;
/** So many repeats in a row show that the space has no new design left. */
const MOST_REPEATS = 100_000;

/**
 * Chooses the designs to run. Steps over the whole space take turns with steps near the best design, as in TREGO
 * (Diouane et al., 2023), since one process cannot be both wide and exact.
 */
export class Proposer {
  private readonly runs: Run[] = [];
  private readonly taken = new Set<number>();
  private readonly spread: Iterator<Point, never>;
  private readonly space: Space;
  private readonly surrogates: Record<Scope, Surrogate>;
  private readonly deadEnds: Point[] = [];
  private lengths?: Float64Array;
  private steps = 0;

  constructor(
    private readonly variables: Variable[],
    private readonly problem: Problem,
  ) {
    this.spread = founders(variables, problem.seed);
    this.space = {
      variables,
      rng: new Rng(problem.seed, "bayesian"),
      isNew: (point) => !this.taken.has(designKey(designAt(variables, point))),
    };
    this.surrogates = {
      global: new Surrogate(variables, problem.objectives, false),
      best: new Surrogate(variables, problem.objectives, true),
      rival: new Surrogate(variables, problem.objectives, true),
    };
  }

  get runCount(): number {
    return this.runs.length;
  }

  /** Whether there are results to fit a process to. */
  get canModel(): boolean {
    return this.runs.some(isValid);
  }

  /** Whether a feasible run is infinitely good in every objective. */
  get isUnbeatable(): boolean {
    return this.runs.some((run) => isFeasible(run) && run.score.costs.every((cost) => cost === -Infinity));
  }

  /** How many designs to spread over the space before any is modelled. Earlier runs stand in for them. */
  initialCount(budget: number): number {
    const wanted = Math.max(3, Math.min(4 + 2 * this.variables.length, Math.floor(budget / 3)));
    return Math.max(0, wanted - this.runs.length);
  }

  /** Tells it a result. `design` is needed where the point does not give it back exactly. */
  add(run: Run, design: number[] = designAt(this.variables, run.point)): void {
    this.runs.push(run);
    this.taken.add(designKey(design));
  }

  /** New designs from a low-discrepancy sequence; fewer if the space runs out. */
  spreadOut(count: number): Point[] {
    const points: Point[] = [];
    for (let repeats = 0; points.length < count && repeats < MOST_REPEATS; repeats++) {
      const point = snapped(this.variables, this.spread.next().value);
      if (!this.space.isNew(point)) continue;
      points.push(this.take(point));
      repeats = 0;
    }
    return points;
  }

  /** The designs that promise most. It needs `canModel`, and yields often so that the caller can pause. */
  *propose(count: number, remaining: number): Generator<void, Point[]> {
    const batch: Batch = { points: [], outlooks: new Map() };
    for (let index = 0; index < count; index++) {
      const prospect = yield* this.nextProspect(batch, remaining - index);
      const point = prospect ? this.take(prospect.point) : this.spreadOut(1).at(0);
      if (!point) break;
      batch.points.push(point);
    }
    return batch.points;
  }

  private *nextProspect(batch: Batch, remaining: number): Generator<void, Prospect | undefined> {
    const { variables, runs } = this;
    const whole = (): Region => wholeSpace(variables, runs);
    const hasFront = this.problem.objectives.length > 1 && runs.some(({ score }) => score.violation === 0);
    if (hasFront) return yield* this.prospectIn("global", whole, batch);
    const [best] = leadersOf(runs);
    // The last runs are too few to follow a new lead, and go to the best design.
    const isEnding = remaining <= Math.min(2 + variables.length, runs.length / 8);
    const isGlobal = this.steps++ % 2 === 0 && !isEnding;
    const prospect = isGlobal
      ? yield* this.prospectIn("global", whole, batch)
      : yield* this.prospectIn("best", () => trustRegion(variables, runs, best), batch);
    if (isEnding) return prospect;
    if (isGlobal) this.lengths = batch.outlooks.get("global")?.beliefs.objectives[0]?.process.lengths;
    const addsOnlyDigits =
      prospect !== undefined &&
      prospect.value < NEGLIGIBLE_GAIN &&
      this.lengthsBetween(prospect.point, best.point) < VALLEY_LENGTHS / 3;
    return (addsOnlyDigits ? yield* this.rivalProspect(best, batch) : undefined) ?? prospect;
  }

  /** Once the best design is settled, the best one of another valley is followed down, since that may go deeper. */
  private *rivalProspect(best: Run, batch: Batch): Generator<void, Prospect | undefined> {
    const isElsewhere = (point: Point): boolean =>
      [best.point, ...this.deadEnds].every((known) => this.lengthsBetween(point, known) > VALLEY_LENGTHS);
    const others = this.runs.filter(({ point }) => isElsewhere(point));
    if (others.filter(isValid).length < 3) return undefined;
    const [rival] = leadersOf(others);
    const prospect = yield* this.prospectIn("rival", () => trustRegion(this.variables, others, rival), batch);
    if (prospect && prospect.value > NEGLIGIBLE_GAIN && isElsewhere(prospect.point)) return prospect;
    this.deadEnds.push(rival.point);
    batch.outlooks.delete("rival");
    return undefined;
  }

  private *prospectIn(
    scope: Scope,
    regionOf: () => Region,
    batch: Batch,
  ): Generator<void, Prospect | undefined> {
    let outlook = batch.outlooks.get(scope);
    if (!outlook) {
      const region = regionOf();
      outlook = {
        region,
        beliefs: yield* this.surrogates[scope].fit(region, this.runs.length),
        pendingCount: 0,
      };
      batch.outlooks.set(scope, outlook);
    }
    while (outlook.pendingCount < batch.points.length) {
      outlook.beliefs = withPending(outlook.beliefs, batch.points[outlook.pendingCount++]);
      yield;
    }
    return yield* maximizeAcquisition(acquisitionFor(outlook.beliefs), outlook.region, this.space);
  }

  /** A distance in the objective's correlation lengths, in which a variable that hardly matters hardly counts. */
  private lengthsBetween(a: Point, b: Point): number {
    const { lengths, variables } = this;
    if (!lengths) return Infinity;
    const gaps = a.map((position, i) =>
      variables[i].isOrdered ? position - b[i] : Number(position !== b[i]),
    );
    return Math.hypot(...gaps.map((gap, i) => gap / lengths[i]));
  }

  private take(point: Point): Point {
    this.taken.add(designKey(designAt(this.variables, point)));
    return point;
  }
}
