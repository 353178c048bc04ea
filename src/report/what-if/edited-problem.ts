import { columnOf } from "../../engine/rows.js";
import { constant, slotFor, wordIndex } from "../../problem/formulas.js";
import type { Definition, Formula, Problem, Slot } from "../../problem/problem.js";
import { rowAt } from "../calculator.js";
import type { Field, Value } from "./fields.js";
import { definitionOf, moved, type Scatter, withClass } from "./scatter.js";

/** A study with the reader's changes written into it, so that the engine runs it as it would the changed file. */
export class EditedProblem {
  readonly problem: Problem;
  /** By a field's name: the quantity that holds its value. */
  readonly slots = new Map<string, Slot>();

  constructor(
    study: Problem,
    private readonly values: Map<string, Value>,
  ) {
    this.problem = { ...study, quantities: [...study.quantities], words: [...study.words] };
  }

  addValue({ name, slot }: Field): void {
    const value = this.values.get(name);
    if (value !== undefined) this.define(slot, { kind: "constant", value: this.numberFor(value) });
    this.slots.set(name, slot);
  }

  /** Call it once all that the input depends on has been added. */
  async addScatter({ name, slot }: Field, base: Scatter): Promise<void> {
    let scatter = this.withArguments(name, base);
    if (scatter.kind !== "measured") this.define(slot, definitionOf(this.problem, scatter));
    const target = this.values.get(name);
    if (typeof target === "number") scatter = await this.moveTo(slot, scatter, target);
    this.slots.set(name, slot);
    const parts = { ...scatter.args, ...(scatter.className && { class: scatter.className }) };
    for (const [part, formula] of Object.entries(parts))
      this.slots.set(`${name}.${part}`, slotFor(this.problem, formula));
  }

  private withArguments(name: string, base: Scatter): Scatter {
    const typed = (part: string): Formula | undefined => {
      const value = this.values.get(`${name}.${part}`);
      return value === undefined ? undefined : constant(this.numberFor(value));
    };
    const overridden = (scatter: Scatter): Scatter => {
      const args = Object.entries(scatter.args).map(([part, formula]) => [part, typed(part) ?? formula]);
      return { ...scatter, args: Object.fromEntries(args) };
    };
    const scatter = overridden(base);
    const className = typed("class") ?? base.className;
    const needsNewLimits = className && (typed("class") || typed("nominal"));
    return needsNewLimits ? overridden(withClass(this.problem, scatter, className)) : scatter;
  }

  private async moveTo(slot: Slot, scatter: Scatter, target: number): Promise<Scatter> {
    const [median] = columnOf(await rowAt(this.problem, [slot]), slot);
    const { definition } = this.problem.quantities[slot];
    if (definition.kind === "uncertain" && definition.measurements) {
      const measurements = definition.measurements.map((value) => value - median + target);
      this.define(slot, { ...definition, measurements });
      return scatter;
    }
    // Arguments that describe no distribution stay as they are, for the engine to say why.
    if (Number.isNaN(median)) return scatter;
    const there = moved(scatter, median, target);
    this.define(slot, definitionOf(this.problem, there));
    return there;
  }

  private numberFor(value: Value): number {
    return typeof value === "number" ? value : wordIndex(this.problem, value);
  }

  private define(slot: Slot, definition: Definition): void {
    const quantity = this.problem.quantities[slot];
    // A changed fit rests on no more measurements than it did.
    const { fittedTo, censored } = quantity.definition.kind === "uncertain" ? quantity.definition : {};
    const kept =
      definition.kind === "uncertain" && fittedTo ? { ...definition, fittedTo, censored } : definition;
    this.problem.quantities[slot] = { ...quantity, definition: kept };
  }
}
