// Load cases are unrolled when a study is read: a quantity that differs between them is there once for each.
import type { Constraint, Problem, Quantity, Slot } from "./problem.js";

export function nameInCase(name: string, loadCase: string | undefined): string {
  return loadCase === undefined ? name : `${name}@${loadCase}`;
}

/** `play@hot` is the name `play` and the case `hot`. */
export function splitCase(text: string): [name: string, loadCase?: string] {
  const at = text.indexOf("@");
  return at < 0 ? [text] : [text.slice(0, at), text.slice(at + 1)];
}

/** A quantity's name as the study has it, without its case. */
export function plainName(quantity: Quantity): string {
  return quantity.case === undefined ? quantity.name : splitCase(quantity.name)[0];
}

/** Whether an uncertain input only holds a part's place in a distribution that the cases change. */
export function isPlace({ quantities }: Pick<Problem, "quantities">, slot: Slot): boolean {
  return quantities.some(({ definition }) => definition.kind === "drawn" && definition.place === slot);
}

/** The same slots, with each name's cases side by side. */
export function groupedByName({ quantities }: Pick<Problem, "quantities">, slots: Slot[]): Slot[] {
  const groups = new Map<string | Slot, Slot[]>();
  for (const slot of slots) {
    const quantity = quantities[slot];
    // What has no case keeps its place, after all that it is computed from.
    const key = quantity.case === undefined ? slot : plainName(quantity);
    groups.set(key, [...(groups.get(key) ?? []), slot]);
  }
  return [...groups.values()].flat();
}

/** A constraint as each case has it. Empty if it is the same in all. */
export function constraintByCase({ cases = [], text, unit }: Constraint): [string, Constraint][] {
  return cases.map(({ name, inequalities }) => [name, { text, unit, inequalities }]);
}

/** A constraint, and then the same as each case has it. */
export function withCases(constraint: Constraint): Constraint[] {
  return [constraint, ...constraintByCase(constraint).map(([, inCase]) => inCase)];
}
