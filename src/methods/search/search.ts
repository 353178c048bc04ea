import type { Engine } from "../../engine/engine.js";
import { columnOf, columnsFrom, joinRows, type Rows } from "../../engine/rows.js";
import { allExcesses, costsOf, violationsOf } from "../../engine/scores.js";
import { rowsPerEvaluation } from "../../engine/task-size.js";
import type { Outcome } from "../../findings/outcome.js";
import type { Warning } from "../../findings/warning.js";
import { drive } from "../../numeric/ask-tell.js";
import { difference, shifted } from "../../numeric/sums.js";
import type { Variable } from "../../problem/domain.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { DesignArchive } from "./design-archive.js";
import { FrontHistory, ObjectiveHistory } from "./history.js";
import { type AskScores, byFeasibilityThenCost, type Candidate, type Point, type Score } from "./score.js";
import { designKey, scoreCache } from "./score-cache.js";
import { searchWarnings } from "./search-warnings.js";
import { type Design, designAt, searchVariables } from "./space.js";

/** The archive sorts all that it keeps after so many additions, so small batches reach it joined. */
const ROWS_PER_ADDITION = 256;

/** A cost that is higher by this share is not so by rounding, or by the tolerance of a search. */
const CLEARLY_WORSE = 1e-4;

/** See `Score.measures`. */
function measureColumns(
  { objectives: [objective], constraints }: Problem,
  rows: Rows,
  costs: Float64Array,
): Float64Array[] {
  const gaps = constraints
    .flatMap(({ inequalities }) => inequalities)
    .map(({ lesser, greater }) => difference(columnOf(rows, lesser), columnOf(rows, greater)));
  return [
    objective.goal === "target" ? shifted(columnOf(rows, objective.slot), objective.value) : costs,
    ...gaps,
  ];
}

/** What all adaptive searches share: the budget, no design evaluated twice, and the record of the best. */
export class Search {
  readonly problem: Problem;
  readonly variables: Variable[];
  /** The best design that a method has had scored, by the first objective. */
  best: Candidate | undefined;
  private readonly archive: DesignArchive;
  private readonly cache = scoreCache();
  private readonly history: ObjectiveHistory | FrontHistory;
  private unarchived: Rows[] = [];
  private archivedCount = 0;
  private spent = 0;
  private feasibleCount = 0;

  constructor(
    private readonly engine: Engine,
    private readonly budget: number,
    private readonly options: { spendsAll?: boolean; keepsMeasures?: boolean } = {},
  ) {
    const { problem } = engine;
    this.problem = problem;
    const objectives = problem.objectives.length;
    this.variables = searchVariables(problem);
    this.archive = new DesignArchive(problem);
    this.history = objectives > 1 ? new FrontHistory(objectives, budget) : new ObjectiveHistory();
    // Threads are called ahead only for work that is sure to come, in batches that are worth sending.
    engine.expect(budget, !options.spendsAll || rowsPerEvaluation(problem) === 1);
  }

  /** How many more designs may be evaluated. */
  get remaining(): number {
    return this.engine.isInterrupted ? 0 : this.budget - this.spent;
  }

  /** Runs a method to its end. Gives undefined if the budget, or an interruption, stops it first. */
  run<Result>(method: AskScores<Result>): Promise<Result | undefined> {
    return drive(method, (points) => this.score(points));
  }

  /** For designs that are known to be new. Gives fewer scores if the budget, or an interruption, cuts them short. */
  async evaluate(designs: Design[]): Promise<Score[]> {
    const count = Math.min(designs.length, this.remaining);
    if (count === 0) return [];
    const slots = this.variables.map(({ slot }) => slot);
    const values = columnsFrom(slots, designs.slice(0, count));
    const rows = await this.engine.evaluate({ count, values });
    if (rows.count === 0) return [];
    const scores = this.scoresOf(rows);
    this.record(rows, scores);
    return scores;
  }

  /** Lets rows from elsewhere compete for the best design. They do not count as evaluations. */
  adopt(rows: Rows): void {
    this.archive.add(rows);
  }

  outcome(warnings: Warning[]): Outcome {
    this.flush();
    const ranked = this.archive.ranked();
    const isWorseAt = (slot: Slot, value: number): boolean =>
      ranked.best !== undefined && this.isKnownToBeWorse(ranked.best, slot, value);
    const { problem, feasibleCount } = this;
    const history =
      this.history instanceof ObjectiveHistory
        ? this.history.result()
        : ranked.front && this.history.result(this.spent, costsOf(problem, ranked.front));
    return {
      notes: this.engine.notes,
      warnings: [...warnings, ...searchWarnings(problem, ranked, { isWorseAt })],
      findings: [{ kind: "design", ...ranked, feasibleCount, history }],
    };
  }

  /** Whether `best` has been tried with one variable at another value, at a clearly higher cost. */
  private isKnownToBeWorse(best: Rows, changed: Slot, value: number): boolean {
    const design = this.variables.map(({ slot }) => (slot === changed ? value : columnOf(best, slot)[0]));
    const tried = this.cache.get(designKey(design));
    const [[cost]] = costsOf(this.problem, best);
    return tried !== undefined && tried.costs[0] - cost > CLEARLY_WORSE * Math.abs(cost);
  }

  private async score(points: Point[]): Promise<Score[] | undefined> {
    const unknown: Design[] = [];
    const rowByKey = new Map<number, number>();
    const scoresOrRows = points.map((point): Score | number => {
      const design = designAt(this.variables, point);
      const key = designKey(design);
      const known = this.cache.get(key) ?? rowByKey.get(key);
      if (known !== undefined) return known;
      rowByKey.set(key, unknown.length);
      return unknown.push(design) - 1;
    });
    const fresh = await this.evaluate(unknown);
    if (fresh.length < unknown.length) return undefined;
    for (const [key, row] of rowByKey) this.cache.set(key, fresh[row]);
    const scores = scoresOrRows.map((each) => (typeof each === "number" ? fresh[each] : each));
    for (const [index, score] of scores.entries()) {
      if (!this.best || byFeasibilityThenCost(score, this.best.score) < 0)
        this.best = { point: points[index], score };
    }
    return scores;
  }

  scoresOf(rows: Rows): Score[] {
    const { problem } = this;
    const costs = costsOf(problem, rows);
    const excesses = allExcesses(problem, rows);
    const violations = violationsOf(problem, rows, excesses);
    const measures = this.options.keepsMeasures ? measureColumns(problem, rows, costs[0]) : undefined;
    const scores: Score[] = [];
    for (let row = 0; row < rows.count; row++) {
      const violation = violations[row];
      const pick = (column: Float64Array): number => (violation === Infinity ? Infinity : column[row]);
      scores.push({
        violation,
        costs: costs.map(pick),
        excesses: excesses.map(pick),
        measures: measures?.map(pick),
      });
    }
    return scores;
  }

  private record(rows: Rows, scores: Score[]): void {
    const { history } = this;
    const values = columnOf(rows, this.problem.objectives[0].slot);
    for (let row = 0; row < rows.count; row++) {
      const { violation, costs } = scores[row];
      this.spent++;
      if (violation > 0) continue;
      this.feasibleCount++;
      if (history instanceof FrontHistory) history.add(costs);
      else history.add(this.spent, costs[0], values[row]);
    }
    if (history instanceof FrontHistory) history.advance(this.spent);
    this.unarchived.push(rows);
    if (this.spent - this.archivedCount >= ROWS_PER_ADDITION) this.flush();
  }

  private flush(): void {
    this.archive.add(joinRows(this.unarchived));
    this.unarchived = [];
    this.archivedCount = this.spent;
  }
}
