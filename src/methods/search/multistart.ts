// Local searches from several starts, for sqp and nelder-mead.

import type { Engine } from "../../engine/engine.js";
import { rowsPerEvaluation } from "../../engine/task-size.js";
import type { Outcome } from "../../findings/outcome.js";
import { coded, type Warning } from "../../findings/warning.js";
import { together } from "../../numeric/ask-tell.js";
import type { Problem } from "../../problem/problem.js";
import { callsProgram } from "../../problem/queries.js";
import { counted, formatCount } from "../../wording/format.js";
import type { StepPlan } from "../driver.js";
import { continuousIndexes, type Tuner, walkLevels } from "./local-search.js";
import { distanceBetween } from "./refine.js";
import {
  type AskScores,
  bestOf,
  byFeasibilityThenCost,
  type Candidate,
  type Point,
  scored,
} from "./score.js";
import type { Search } from "./search.js";
import { nominalPoint, spreadPoints } from "./space.js";
import { planSearch } from "./sweep-designs.js";

export interface StartsPlan {
  starts: number;
  /** How many there may be in all, if they end apart. */
  mostStarts: number;
  maxEvaluations: number;
  /** How near a start comes to its optimum, as a share of each range. */
  tolerance: number;
}

export interface LocalMethod {
  canStartAt(start: Candidate): boolean;
  minimize(start: Candidate): AskScores<Candidate>;
  /** For the walk over the levels of the discrete variables. */
  tuner: Tuner;
  /** The first start runs by itself, so that a small budget gives one finished answer and not several begun. */
  isFirstAlone: boolean;
  /** While no start has ended at a feasible design, up to this many more are made. */
  spareStarts: number;
}

interface Start {
  origin: Candidate;
  end: Candidate;
  /** Where the walk over the levels leads from that end. */
  optimum?: Candidate;
}

/** How many points a start tries before it gives up on finding a valid one. */
const MOST_TRIES = 200;
const MOST_STARTS = { cheap: 64, costly: 16 };
const STARTS_PER_ROUND = 4;
/** Ends whose costs differ by less than this share are as good as each other, wherever they lie. */
const SAME_COST = 1e-5;
/** A rounded or sampled cost leaves the ends at one optimum this far apart, as shares of the ranges and of the cost. */
const BLURRED = { distance: 0.02, cost: 0.01 };

/** A step of local searches. Starts that the study states are all that are made. */
export function planStarts(
  problem: Problem,
  stated: number | undefined,
  { starts, maxEvaluations, tolerance }: Omit<StartsPlan, "mostStarts">,
  run: (engine: Engine, plan: StartsPlan) => Promise<Outcome>,
): StepPlan {
  const isCostly = callsProgram(problem) || rowsPerEvaluation(problem) > 1;
  const mostStarts = stated ?? (isCostly ? MOST_STARTS.costly : MOST_STARTS.cheap);
  const plan = { starts, mostStarts, maxEvaluations, tolerance: Math.max(tolerance, 1e-14) };
  const more = starts > 1 && mostStarts > starts ? ", or more if they end apart" : "";
  const description = `${counted(starts, "start")}${more}, at most ${formatCount(maxEvaluations)} evaluations`;
  return planSearch(problem, maxEvaluations, description, (engine) => run(engine, plan));
}

/**
 * With this many starts, fewer than half an optimum is expected to lie unfound: n starts that find w optima suggest
 * w·(n − 1)/(n − w − 2) in all (the Bayesian stopping rule of Boender and Rinnooy Kan, 1987).
 */
function startsToTrust(optimumCount: number): number {
  return 2 * optimumCount ** 2 + 3 * optimumCount + 3;
}

export class Multistart {
  private readonly starts: Start[] = [];
  /** Whether any variable is continuous. */
  private readonly hasRange: boolean;
  private readonly points: Iterator<Point, never>;
  /** The median of how far the starts' costs have fallen. It is the scale of a cost that ends near 0. */
  private usualFall = 0;

  constructor(
    private readonly search: Search,
    private readonly method: LocalMethod,
    private readonly plan: StartsPlan,
  ) {
    const { variables, problem } = search;
    this.hasRange = continuousIndexes(variables).length > 0;
    this.points = spreadPoints(variables.length, `${problem.seed}/starts`, [nominalPoint(variables)]);
  }

  /** The best of the optima so far. Undefined if no start was valid. */
  get best(): Candidate | undefined {
    const { optima } = this;
    return optima.length > 0 ? bestOf(optima) : undefined;
  }

  private get optima(): Candidate[] {
    return this.starts.map(({ end, optimum }) => optimum ?? end);
  }

  /** The starts that are made in any case. The result tells a run to the end from one that is broken off. */
  *planned(): AskScores<true> {
    const { isFirstAlone, spareStarts } = this.method;
    if (isFirstAlone) yield* this.round(1);
    yield* this.round(this.plan.starts - Number(isFirstAlone));
    for (let spare = 0; spare < spareStarts && this.best && this.best.score.violation > 0; spare++)
      yield* this.round(1);
    // With only discrete variables a walk is cheap, so every start takes one at once.
    const walkers = this.bestFirst().slice(0, this.hasRange ? 1 : undefined);
    yield* together(walkers.map((start) => this.walk(start)));
    return true;
  }

  /** More starts, while those so far end apart. Gives whether they have all ended, or at least the best has. */
  async runFurther(): Promise<boolean> {
    const { search } = this;
    const before = search.best;
    if (await search.run(this.further())) return true;
    return search.best === before || this.agree(search.best as Candidate, this.best as Candidate);
  }

  /** Says so where the best design is only known to be a local optimum. */
  warnings(): Warning[] {
    const { best, optima } = this;
    if (!best || this.search.best?.score.violation !== 0) return [];
    const reached = optima.filter((optimum) => this.agree(optimum, best)).length;
    if (reached > 1 && reached === optima.length) return [];
    const finding =
      optima.length === 1
        ? "may be local: a single start shows nothing of other optima"
        : `is local: ${formatCount(reached)} of ${formatCount(optima.length)} starts reached it, and the others ended at worse designs`;
    const mend = "More starts, or differential-evolution, may find a better one.";
    return coded("local-optimum", `The optimum ${finding}. ${mend}`);
  }

  private *further(): AskScores<true> {
    const { mostStarts, maxEvaluations } = this.plan;
    for (let made = this.starts.length; made > 0; ) {
      for (const start of this.bestFirst()) yield* this.walk(start);
      const optimumCount = this.countOptima();
      const wanted = optimumCount > 1 ? Math.min(mostStarts, startsToTrust(optimumCount)) : 0;
      // A start may take twice as long as those so far, and one that is cut short shows nothing.
      const perStart = (maxEvaluations - this.search.remaining) / made;
      const affordable = Math.floor(this.search.remaining / (2 * perStart));
      const count = Math.min(STARTS_PER_ROUND, wanted - made, affordable);
      if (count <= 0) break;
      yield* this.round(count);
      made += count;
    }
    return true;
  }

  private *round(count: number): AskScores<void> {
    const made = yield* together(Array.from({ length: count }, () => this.oneStart()));
    this.starts.push(...made.flat());
    const falls = this.starts.map(({ origin, end }) => Math.abs(origin.score.costs[0] - end.score.costs[0]));
    const finite = falls.filter(Number.isFinite).sort((a, b) => a - b);
    this.usualFall = finite[Math.floor(finite.length / 2)] ?? 0;
  }

  private *oneStart(): AskScores<Start[]> {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const [origin] = yield* scored([this.points.next().value]);
      if (this.method.canStartAt(origin)) return [{ origin, end: yield* this.method.minimize(origin) }];
    }
    return [];
  }

  /** Starts that have ended together share one walk. */
  private *walk(start: Start): AskScores<void> {
    start.optimum ??= this.starts.find(({ end, optimum }) => optimum && this.agree(end, start.end))?.optimum;
    start.optimum ??= yield* walkLevels(start.end, this.search.variables, this.method.tuner);
  }

  private bestFirst(): Start[] {
    return this.starts.toSorted((a, b) => byFeasibilityThenCost(a.end.score, b.end.score));
  }

  private countOptima(): number {
    const distinct: Candidate[] = [];
    for (const optimum of this.optima)
      if (!distinct.some((other) => this.agree(optimum, other))) distinct.push(optimum);
    return distinct.length;
  }

  /** Whether two ends are the same optimum, or equally good ones. */
  private agree(a: Candidate, b: Candidate): boolean {
    const [violationA, violationB] = [a.score.violation, b.score.violation];
    if (violationA > 0 || violationB > 0)
      return Math.abs(violationA - violationB) <= BLURRED.cost * Math.max(violationA, violationB);
    const [costA, costB] = [a.score.costs[0], b.score.costs[0]];
    const share = distanceBetween(a, b) <= BLURRED.distance ? BLURRED.cost : SAME_COST;
    const size = Math.min(Math.abs(costA), Math.abs(costB));
    const inexactness = this.hasRange ? 10 * this.plan.tolerance * this.usualFall : 0;
    const allowed = share * size + inexactness;
    return costA === costB || Math.abs(costA - costB) <= allowed;
  }
}
