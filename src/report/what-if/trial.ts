import { columnOf, type Rows } from "../../engine/rows.js";
import { roundToDigits } from "../../numeric/decimal.js";
import { meanOf, momentsOf, sdOf } from "../../numeric/statistics/moments.js";
import { fromSi } from "../../numeric/unit-scale.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { recordedSlots } from "../../problem/queries.js";
import { Refusal } from "../../study/mistakes.js";
import { rowAt, rowsAtQuantiles } from "../calculator.js";
import type { WhatIfSetup } from "../page-data.js";
import { EditedProblem } from "./edited-problem.js";
import { type Field, inputFields, scatterFields, type Value } from "./fields.js";
import { readField } from "./read-field.js";
import { movesWithValue, type Scatter, scatterOf, similarScatter } from "./scatter.js";

/** A field as it is to be shown. */
export interface FieldState {
  field: Field;
  text: string;
  /** In SI; NaN for what is no number. */
  value: number;
  isChanged: boolean;
  mistake?: string;
  warning?: string;
}

/** The inputs and their results, always taken together. */
export interface TrialState {
  problem: Problem;
  fields: FieldState[];
  /** Left out while a field has a mistake. */
  row?: Rows;
}

const FOLLOWED_DIGITS = 7;
const TYPED_DIGITS = 12;
const MOMENT_LEVELS = Array.from({ length: 4000 }, (_, index) => (index + 0.5) / 4000);

/** The computed quantities that the study does not list as outputs. */
export function otherResults({ quantities, outputs }: Problem): Slot[] {
  return [...quantities.keys()].filter(
    (slot) => ["model", "derived"].includes(quantities[slot].section) && !outputs.includes(slot),
  );
}

/** What the reader has changed, and what follows from it. It knows nothing of the page. One call must await the other. */
export class Trial {
  private readonly study: Problem;
  private readonly inputs: Field[];
  private readonly start: Map<string, Value>;
  /** By name. Every other field follows the study, so a parameter that is defined by another moves with it. */
  private readonly changes = new Map<string, Value>();
  private readonly mistakes = new Map<string, { typed: string; message: string }>();
  private readonly warnings = new Map<string, string | undefined>();
  /** The distributions whose kind was changed. */
  private readonly scatters = new Map<Slot, Scatter>();

  constructor(study: Problem, { start, tableValues }: WhatIfSetup) {
    this.study = structuredClone(study);
    this.inputs = inputFields(study, tableValues);
    this.start = this.byName(start);
  }

  /** Drops all changes, and takes those values of a design that differ from the start. */
  startAt(design: Map<Slot, number>): void {
    for (const map of [this.changes, this.mistakes, this.warnings, this.scatters]) map.clear();
    for (const [name, value] of this.byName(design))
      if (value !== this.start.get(name)) this.changes.set(name, value);
  }

  async type(name: string, typed: string): Promise<void> {
    const field = this.fields().find((each) => each.name === name);
    if (!field) return;
    try {
      const { value, warning } = readField(this.study, field, typed);
      await this.change(field, value);
      this.mistakes.delete(name);
      this.warnings.set(name, warning);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.mistakes.set(name, { typed, message: `${error.message}. ${error.mend ?? ""}`.trim() });
    }
  }

  undo(name: string): void {
    const field = this.fields().find((each) => each.name === name);
    const parts = field?.part === "distribution" ? this.partsOf(field.slot) : [];
    for (const each of [name, ...parts.map((part) => part.name)]) this.forget(each);
    if (field?.part === "distribution") this.scatters.delete(field.slot);
  }

  async state(): Promise<TrialState> {
    const { problem, slots } = await this.edited();
    const wanted = new Set([...recordedSlots(problem), ...otherResults(problem), ...slots.values()]);
    const row = await rowAt(problem, [...wanted]);
    const fields = this.fields().map((field): FieldState => {
      const slot = slots.get(field.name);
      const value = slot === undefined ? Number.NaN : columnOf(row, slot)[0];
      const mistake = this.mistakes.get(field.name);
      return {
        field,
        value,
        text: mistake?.typed ?? this.textOf(field, value, problem),
        isChanged: this.changes.has(field.name) || mistake !== undefined,
        mistake: mistake?.message,
        warning: this.warnings.get(field.name),
      };
    });
    return { problem, fields, row: this.mistakes.size === 0 ? row : undefined };
  }

  private textOf(field: Field, value: number, { words }: Problem): string {
    if (field.part === "distribution") return this.scatterAt(field.slot).kind;
    if (field.choices) return field.choices.find((choice) => choice.value === value)?.label ?? "";
    if (field.isClass) return words[value] ?? "";
    const change = this.changes.get(field.name);
    // An impossible design has no values, but what was typed must stay in sight.
    const known = Number.isNaN(value) && typeof change === "number" ? change : value;
    const digits = change === undefined ? FOLLOWED_DIGITS : TYPED_DIGITS;
    return Number.isFinite(known) ? String(roundToDigits(fromSi(known, field.unit), digits)) : "";
  }

  private async change(field: Field, value: Value): Promise<void> {
    const { name, slot, part } = field;
    if (part === "distribution") return this.changeKind(field, String(value));
    if (part && movesWithValue(this.scatterAt(slot).kind, part)) await this.settleMove(slot);
    if (part === "class") {
      const deviations = this.partsOf(slot).filter((each) => each.part === "upper" || each.part === "lower");
      for (const deviation of deviations) this.forget(deviation.name);
      if (value === "" && this.scatterAt(slot).className)
        throw new Refusal(`${name} needs a value`, "Type a class, or undo the change.");
    }
    if (value === "") this.changes.delete(name);
    else this.changes.set(name, value);
  }

  private async changeKind({ name, slot }: Field, kind: string): Promise<void> {
    const { problem } = await this.edited();
    const quantiles = await rowsAtQuantiles(problem, MOMENT_LEVELS);
    const moments = momentsOf(columnOf(quantiles, slot));
    this.undo(name);
    const own = scatterOf(this.study, slot);
    if (kind === own.kind) return;
    // A tolerance of another kind keeps its limits, and all else that both kinds have.
    const similar = similarScatter(kind, meanOf(moments), sdOf(moments));
    const kept = Object.fromEntries(Object.entries(own.args).filter(([part]) => part in similar.args));
    const keepsLimits = own.args.nominal && similar.args.nominal;
    this.scatters.set(slot, keepsLimits ? { ...own, kind, args: { ...similar.args, ...kept } } : similar);
    this.changes.set(name, kind);
  }

  /** A typed value and a typed mean would contradict each other, so the move becomes a change of the arguments. */
  private async settleMove(slot: Slot): Promise<void> {
    const { name } = this.study.quantities[slot];
    if (!this.changes.has(name) && !this.start.has(name)) return;
    const { kind } = this.scatterAt(slot);
    for (const { field, value } of (await this.state()).fields) {
      const hasMoved = field.slot === slot && field.part && movesWithValue(kind, field.part);
      if (hasMoved && field.part !== "distribution" && Number.isFinite(value))
        this.changes.set(field.name, value);
    }
    this.forget(name);
  }

  private async edited(): Promise<EditedProblem> {
    // A table's value for an uncertain input gives way to a change of its distribution.
    const restated = this.fields().filter(({ name, part }) => part && this.changes.has(name));
    const names = restated.map(({ slot }) => this.study.quantities[slot].name);
    const start = [...this.start].filter(([name]) => !names.includes(name));
    const edited = new EditedProblem(this.study, new Map([...start, ...this.changes]));
    for (const field of this.inputs) if (!this.isUncertain(field)) edited.addValue(field);
    for (const field of this.inputs)
      if (this.isUncertain(field)) await edited.addScatter(field, this.scatterAt(field.slot));
    return edited;
  }

  private fields(): Field[] {
    return this.inputs.flatMap((field) => [field, ...this.partsOf(field.slot)]);
  }

  private partsOf(slot: Slot): Field[] {
    const input = this.inputs.find((field) => field.slot === slot);
    if (!input || !this.isUncertain(input)) return [];
    return scatterFields(this.study, input, this.scatterAt(slot));
  }

  private isUncertain({ slot }: Field): boolean {
    return this.study.quantities[slot].definition.kind === "uncertain";
  }

  private scatterAt(slot: Slot): Scatter {
    return this.scatters.get(slot) ?? scatterOf(this.study, slot);
  }

  private forget(name: string): void {
    for (const map of [this.changes, this.mistakes, this.warnings]) map.delete(name);
  }

  private byName(design: Map<Slot, number>): Map<string, Value> {
    const given = this.inputs.filter(({ slot }) => design.has(slot));
    return new Map(given.map(({ name, slot }) => [name, design.get(slot) as number]));
  }
}
