import { Loan } from "../numeric/simd/heap.js";
import { BLOCK_ROWS } from "../numeric/unit-sampler.js";
import { nominalValue } from "../study/domain.js";
import type { Problem, Slot } from "../study/problem.js";
import { isStatistic, sourcesOf, upstreamOf } from "../study/problem-queries.js";
import { cautionsOf, invalidReason, NoteTaker } from "./notes.js";
import type { Columns, Rows } from "./rows.js";
import { formulaStep } from "./steps/formula-step.js";
import { constantStep, drawnVariableStep, isoLimitStep, uncertainStep } from "./steps/input-steps.js";
import { rangeStep } from "./steps/range-step.js";
import type { Frame, ModelBinder, Step } from "./steps/step.js";

/** A pass over the inner samples that computes some statistics. */
export interface StatisticsPass {
  /** The quantities that it takes from each row. */
  reads: Slot[];
  writes: Slot[];
  bind(frame: Frame): Step;
}

/**
 * What the caller supplies and wants. Of the rest, a variable takes its nominal value and an uncertain input its
 * median.
 */
export interface EvaluationPlan {
  /** Quantities whose values the caller writes, a value a row. */
  given?: Slot[];
  /** Variables and uncertain inputs whose probabilities the caller writes. */
  drawn?: Slot[];
  /** Quantities that the caller sets for all rows at once, with `hold`. */
  held?: Slot[];
  wanted: Slot[];
  /** Indexes of the model calls to make even if no output is wanted, because they may find a row invalid. */
  calls: number[];
  passes?: StatisticsPass[];
  /** The most rows that it takes at a time. */
  blockRows?: number;
}

/** Evaluates a problem over a block of rows, a column at a time. What is the same in every row is computed once. */
export class Evaluator implements Frame {
  readonly blockRows: number;
  readonly notes: NoteTaker;
  private readonly loan = new Loan();
  private readonly columns: Columns = new Map();
  private readonly probabilityColumns: Columns = new Map();
  private readonly needed: Set<Slot>;
  private readonly varying: Set<Slot>;
  private readonly placed: Set<Slot>;
  /** Of any other fixed quantity, only the first row is read. */
  private readonly readByRow: Set<Slot>;
  private readonly fixedSteps: Step[] = [];
  private readonly rowSteps: Step[] = [];
  private lastView: Rows | undefined;
  private isFixedStale = true;
  /** How many rows of a fixed column hold its value. */
  private filledRows = 1;
  private fixedNotes: { reason?: string; cautions: string[] } = { cautions: [] };

  constructor(
    readonly problem: Problem,
    private readonly binders: ModelBinder[],
    private readonly plan: EvaluationPlan,
  ) {
    const { given = [], drawn = [], held = [], passes = [] } = plan;
    this.blockRows = plan.blockRows ?? BLOCK_ROWS;
    this.notes = new NoteTaker(this.blockRows);
    this.readByRow = new Set(plan.wanted);
    this.placed = new Set([...given, ...held]);
    this.varying = new Set([...given, ...drawn]);
    const isSupplied = (slot: Slot): boolean => this.placed.has(slot) || isStatistic(problem, slot);
    const callInputs = plan.calls.flatMap((call) => sourcesOf(problem, problem.calls[call].outputs[0].slot));
    const roots = [...plan.wanted, ...callInputs, ...passes.flatMap((pass) => pass.reads)];
    this.needed = new Set(upstreamOf(problem, roots, isSupplied));

    const callOutputs = plan.calls.map((call) => problem.calls[call].outputs[0].slot);
    let waiting = [...new Set([...this.needed, ...callOutputs])].sort((a, b) => a - b);
    for (const pass of passes) {
      waiting = this.placeAll(waiting);
      this.addStep(pass.reads, pass.writes, true, () => pass.bind(this));
    }
    this.placeAll(waiting);
  }

  column(slot: Slot): Float64Array {
    if (!this.columns.has(slot)) this.columns.set(slot, this.loan.column(this.blockRows));
    return this.columns.get(slot) as Float64Array;
  }

  probabilities(slot: Slot): Float64Array {
    if (!this.probabilityColumns.has(slot))
      this.probabilityColumns.set(slot, this.loan.column(this.blockRows).fill(0.5));
    return this.probabilityColumns.get(slot) as Float64Array;
  }

  isFixed(slot: Slot): boolean {
    return !this.varying.has(slot);
  }

  isNeeded(slot: Slot): boolean {
    return this.needed.has(slot);
  }

  hold(slot: Slot, value: number): void {
    this.column(slot)[0] = value;
    this.isFixedStale = true;
  }

  /** Evaluates the first `count` rows. They stay readable in the columns until the next call. */
  async evaluate(count: number): Promise<void> {
    if (this.isFixedStale) await this.computeFixed();
    if (this.isFixedStale || this.filledRows < count) this.spreadFixed(Math.max(count, this.filledRows));
    this.isFixedStale = false;
    const { notes, fixedNotes } = this;
    notes.clear(count);
    if (fixedNotes.reason !== undefined) notes.invalidate(0, fixedNotes.reason);
    for (const text of fixedNotes.cautions) notes.caution(0, text);
    if (notes.codes[0] !== 0) notes.codes.fill(notes.codes[0], 1, count);
    for (const step of this.rowSteps) {
      const pending = step(count);
      if (pending) await pending;
    }
  }

  /** The wanted columns of the rows just evaluated. Nothing is copied, so the next evaluation overwrites them. */
  view(count: number): Rows {
    if (this.lastView?.count !== count || this.lastView.notes.texts !== this.notes.texts)
      this.lastView = this.cutRows(count);
    return this.lastView;
  }

  private cutRows(count: number): Rows {
    const cut = (slots: Slot[], column: (slot: Slot) => Float64Array): Columns =>
      new Map(slots.map((slot) => [slot, column(slot).subarray(0, count)]));
    return {
      count,
      values: cut(this.plan.wanted, (slot) => this.column(slot)),
      probabilities: cut(this.plan.drawn ?? [], (slot) => this.probabilities(slot)),
      notes: { codes: this.notes.codes.subarray(0, count), texts: this.notes.texts },
    };
  }

  private async computeFixed(): Promise<void> {
    this.notes.clear(1);
    for (const step of this.fixedSteps) {
      const pending = step(1);
      if (pending) await pending;
    }
    this.fixedNotes = { reason: invalidReason(this.notes, 0), cautions: cautionsOf(this.notes, 0) };
  }

  private spreadFixed(count: number): void {
    for (const slot of this.readByRow) {
      const column = this.column(slot);
      const isCurrent = count === this.filledRows && Object.is(column[0], column[1]);
      if (this.isFixed(slot) && !isCurrent) column.fill(column[0], 1, count);
    }
    this.filledRows = count;
  }

  /** Adds the steps for those of `slots` that wait for no statistic, and returns the others. */
  private placeAll(slots: Slot[]): Slot[] {
    const waiting = this.placeInOrder(slots);
    // What-if appends the arguments of a changed distribution, which then come after the input that reads them.
    return waiting.length < slots.length ? this.placeAll(waiting) : waiting;
  }

  private placeInOrder(slots: Slot[]): Slot[] {
    return slots.filter((slot) => {
      if (this.placed.has(slot)) return false;
      const sources = sourcesOf(this.problem, slot);
      if (isStatistic(this.problem, slot) || !sources.every((source) => this.placed.has(source))) return true;
      const { definition } = this.problem.quantities[slot];
      const call = definition.kind === "output" ? this.problem.calls[definition.call] : undefined;
      const writes = call?.outputs.map((output) => output.slot) ?? [slot];
      const readsFixedOnce = call?.source.kind === "built-in" || definition.kind === "uncertain";
      this.addStep(sources, writes, !readsFixedOnce, () => this.stepFor(slot));
      return false;
    });
  }

  private addStep(reads: Slot[], writes: Slot[], readsEveryRow: boolean, make: () => Step): void {
    const varies = [...reads, ...writes].some((slot) => this.varying.has(slot));
    for (const slot of writes) {
      this.placed.add(slot);
      if (varies) this.varying.add(slot);
    }
    if (varies && readsEveryRow) for (const slot of reads) this.readByRow.add(slot);
    (varies ? this.rowSteps : this.fixedSteps).push(make());
  }

  private stepFor(slot: Slot): Step {
    const { definition } = this.problem.quantities[slot];
    switch (definition.kind) {
      case "constant":
        return constantStep(definition.value, slot, this);
      case "variable":
        if (this.isFixed(slot)) return constantStep(nominalValue(definition), slot, this);
        return drawnVariableStep(definition.domain, slot, this);
      case "uncertain":
        return uncertainStep(definition, slot, this);
      case "formula":
        return formulaStep(definition.formula, slot, this);
      case "iso-limit":
        return isoLimitStep(definition, slot, this);
      case "output":
        return this.callStep(definition.call);
      default:
        throw new Error("A statistic is computed by a pass, not by a step of its own");
    }
  }

  private callStep(index: number): Step {
    const call = this.problem.calls[index];
    const checkRanges = rangeStep(call, this);
    const runModel = this.binders[index](call, this);
    return (count) => {
      checkRanges(count);
      return runModel(count);
    };
  }
}
