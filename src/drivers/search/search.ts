import { DesignArchive } from "../../engine/design-archive.js";
import type { Engine } from "../../engine/engine.js";
import { countNotes, emptyNoteCounts } from "../../engine/notes.js";
import { columnOf, type Rows } from "../../engine/rows.js";
import { allExcesses, costsOf, violationsOf } from "../../engine/scores.js";
import { type Variable, valueAt, variablesOf } from "../../study/domain.js";
import type { History, Outcome } from "../outcome.js";
import type { Point, Routine, Score } from "./score.js";
import { designKey, ScoreCache } from "./score-cache.js";
import { searchWarnings } from "./search-warnings.js";

/** The history keeps a point for each such growth in evaluations. */
const HISTORY_SPACING = 1.02;

/** What all adaptive searches share: the budget, no design evaluated twice, and the record of the best. */
export class Search {
  readonly variables: Variable[];
  private readonly archive: DesignArchive;
  private readonly cache = new ScoreCache();
  private readonly notes = emptyNoteCounts();
  private readonly history: History["points"] = [];
  private spent = 0;
  private feasibleCount = 0;
  private bestCost = Number.NaN;

  constructor(
    private readonly engine: Engine,
    private readonly budget: number,
  ) {
    this.variables = variablesOf(engine.problem);
    this.archive = new DesignArchive(engine.problem);
    engine.expect(budget, true);
  }

  /** Runs a routine to its end. Gives undefined if the budget, or an interruption, stops it first. */
  async run<Result>(routine: Routine<Result>): Promise<{ result: Result } | undefined> {
    let state = routine.next();
    while (!state.done) {
      const scores = await this.score(state.value);
      if (!scores) return undefined;
      state = routine.next(scores);
    }
    return { result: state.value };
  }

  outcome(warnings: string[]): Outcome {
    const { problem } = this.engine;
    const ranked = this.archive.ranked();
    const points = this.history;
    return {
      ...ranked,
      notes: this.notes,
      feasibleCount: this.feasibleCount,
      history: points.length > 0 ? { measure: "objective", points } : undefined,
      warnings: [...warnings, ...searchWarnings(problem, ranked)],
    };
  }

  private async score(points: Point[]): Promise<Score[] | undefined> {
    const designs = points.map((point) =>
      this.variables.map(({ domain }, index) => valueAt(domain, point[index])),
    );
    const keys = designs.map(designKey);
    const scores = keys.map((key) => this.cache.get(key));
    const unknown = new Map(
      keys.flatMap((key, index) => (scores[index] ? [] : [[key, designs[index]] as const])),
    );
    if (unknown.size === 0) return scores as Score[];

    const fresh = await this.evaluate([...unknown.values()].slice(0, this.budget - this.spent));
    if (fresh.length < unknown.size) return undefined;
    const freshByKey = new Map([...unknown.keys()].map((key, index) => [key, fresh[index]]));
    for (const [key, score] of freshByKey) this.cache.set(key, score);
    return scores.map((score, index) => score ?? (freshByKey.get(keys[index]) as Score));
  }

  private async evaluate(designs: number[][]): Promise<Score[]> {
    const values = new Map(
      this.variables.map(({ slot }, index) => [
        slot,
        new Float64Array(designs.map((design) => design[index])),
      ]),
    );
    const rows = await this.engine.evaluate({ count: designs.length, values });
    if (rows.count === 0) return [];
    countNotes(this.notes, rows.notes);
    this.archive.add(rows);
    const scores = this.scoresOf(rows);
    for (const [row, score] of scores.entries()) this.record(score, rows, row);
    return scores;
  }

  private scoresOf(rows: Rows): Score[] {
    const { problem } = this.engine;
    const costs = costsOf(problem, rows);
    const excesses = allExcesses(problem, rows);
    return [...violationsOf(problem, rows, excesses)].map((violation, row) => {
      const pick = (column: Float64Array): number => (violation === Infinity ? Infinity : column[row]);
      return { violation, costs: costs.map(pick), excesses: excesses.map(pick) };
    });
  }

  private record({ violation, costs }: Score, rows: Rows, row: number): void {
    this.spent++;
    if (violation > 0) return;
    this.feasibleCount++;
    if (costs.length !== 1 || costs[0] >= this.bestCost) return;
    this.bestCost = costs[0];
    const beforeLast = this.history.at(-2)?.evaluations ?? 0;
    if (this.spent < beforeLast * HISTORY_SPACING) this.history.pop();
    const value = columnOf(rows, this.engine.problem.objectives[0].slot)[row];
    this.history.push({ evaluations: this.spent, value });
  }
}
