import { ColumnLease } from "../numeric/columns.js";
import { BLOCK_ROWS } from "../numeric/sampling/unit-sampler.js";
import { nominalValue } from "../problem/domain.js";
import type { Problem, Slot } from "../problem/problem.js";
import { isStatistic, sourcesOf, upstreamOf } from "../problem/queries.js";
import type { Computation, Frame, ModelBinder } from "./computations/computation.js";
import { formulaComputation } from "./computations/formula.js";
import {
  constantComputation,
  drawnVariableComputation,
  isoLimitComputation,
  uncertainComputation,
} from "./computations/inputs.js";
import { rangeCheck } from "./computations/ranges.js";
import { cautionsOf, invalidReason, NoteTaker } from "./notes.js";
import type { Columns, Rows } from "./rows.js";

/** A layer over the inner samples that computes some statistics. */
export interface StatisticsLayer {
  /** The quantities that it takes from each row. */
  reads: Slot[];
  writes: Slot[];
  bind(frame: Frame): Computation;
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
  /** The caller writes normal scores in place of those probabilities. */
  drawsScores?: boolean;
  /** Quantities that the caller sets for all rows at once, with `hold`. */
  held?: Slot[];
  wanted: Slot[];
  /** Indexes of the model calls to make even if no output is wanted, because they may find a row invalid. */
  calls: number[];
  layers?: StatisticsLayer[];
  /** A model's own notes are kept by its inputs, which several load cases may share, and so name none. */
  omitsCases?: boolean;
  /** The most rows that it takes at a time. */
  blockRows?: number;
}

/** Evaluates a problem over a block of rows, a column at a time. What is the same in every row is computed once. */
export class Evaluator implements Frame {
  readonly blockRows: number;
  readonly notes: NoteTaker;
  private readonly lease = new ColumnLease();
  private readonly columns: Columns = new Map();
  private readonly probabilityColumns: Columns = new Map();
  private readonly needed: Set<Slot>;
  private readonly varying: Set<Slot>;
  private readonly placed: Set<Slot>;
  /** Of any other fixed quantity, only the first row is read. */
  private readonly readByRow: Set<Slot>;
  private readonly fixedComputations: Computation[] = [];
  private readonly rowComputations: Computation[] = [];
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
    const { given = [], drawn = [], held = [], layers = [] } = plan;
    this.blockRows = plan.blockRows ?? BLOCK_ROWS;
    this.notes = new NoteTaker(this.blockRows);
    this.readByRow = new Set(plan.wanted);
    this.placed = new Set([...given, ...held]);
    this.varying = new Set([...given, ...drawn]);
    const isSupplied = (slot: Slot): boolean => this.placed.has(slot) || isStatistic(problem, slot);
    const callInputs = plan.calls.flatMap((call) => sourcesOf(problem, problem.calls[call].outputs[0].slot));
    const roots = [...plan.wanted, ...callInputs, ...layers.flatMap((layer) => layer.reads)];
    this.needed = new Set(upstreamOf(problem, roots, isSupplied));

    const callOutputs = plan.calls.map((call) => problem.calls[call].outputs[0].slot);
    let waiting = [...new Set([...this.needed, ...callOutputs])].sort((a, b) => a - b);
    for (const layer of layers) {
      waiting = this.placeAll(waiting);
      this.add(layer.reads, layer.writes, true, () => layer.bind(this));
    }
    this.placeAll(waiting);
  }

  column(slot: Slot): Float64Array {
    if (!this.columns.has(slot)) this.columns.set(slot, this.lease.column(this.blockRows));
    return this.columns.get(slot) as Float64Array;
  }

  probabilities(slot: Slot): Float64Array {
    if (!this.probabilityColumns.has(slot))
      this.probabilityColumns.set(slot, this.lease.column(this.blockRows).fill(0.5));
    return this.probabilityColumns.get(slot) as Float64Array;
  }

  isFixed(slot: Slot): boolean {
    return !this.varying.has(slot);
  }

  isScored(slot: Slot): boolean {
    return (this.plan.drawsScores && this.plan.drawn?.includes(slot)) ?? false;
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
    for (const computation of this.rowComputations) {
      const pending = computation(count);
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
    for (const computation of this.fixedComputations) {
      const pending = computation(1);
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

  /** Adds the computations for those of `slots` that wait for no statistic, and returns the others. */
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
      this.add(sources, writes, !readsFixedOnce, () => this.namingCase(slot, this.computationFor(slot)));
      return false;
    });
  }

  private add(reads: Slot[], writes: Slot[], readsEveryRow: boolean, make: () => Computation): void {
    const varies = [...reads, ...writes].some((slot) => this.varying.has(slot));
    for (const slot of writes) {
      this.placed.add(slot);
      if (varies) this.varying.add(slot);
    }
    if (varies && readsEveryRow) for (const slot of reads) this.readByRow.add(slot);
    (varies ? this.rowComputations : this.fixedComputations).push(make());
  }

  /** Has the reasons and cautions of a computation say which load case they come from. */
  private namingCase(slot: Slot, computation: Computation): Computation {
    const { problem, notes, plan } = this;
    const loadCase = problem.quantities[slot].case;
    if (loadCase === undefined || plan.omitsCases) return computation;
    const leave = (): void => {
      notes.loadCase = undefined;
    };
    return (count) => {
      notes.loadCase = loadCase;
      const pending = computation(count);
      return pending ? pending.finally(leave) : leave();
    };
  }

  private computationFor(slot: Slot): Computation {
    const { definition } = this.problem.quantities[slot];
    switch (definition.kind) {
      case "constant":
        return constantComputation(definition.value, slot, this);
      case "variable":
        if (this.isFixed(slot)) return constantComputation(nominalValue(definition), slot, this);
        return drawnVariableComputation(definition.domain, slot, this);
      case "uncertain":
      case "drawn":
        return uncertainComputation(definition, slot, this);
      case "formula":
        return formulaComputation(definition.formula, slot, this);
      case "iso-limit":
        return isoLimitComputation(definition, slot, this);
      case "output":
        return this.callComputation(definition.call);
      default:
        throw new Error("A statistic is computed by a layer, not by a computation of its own");
    }
  }

  private callComputation(index: number): Computation {
    const call = this.problem.calls[index];
    const checks = call.inputs.flatMap((input) => rangeCheck(input, this) ?? []);
    const runModel = this.binders[index](call, this);
    return (count) => {
      for (const check of checks) check(count);
      return runModel(count);
    };
  }
}
