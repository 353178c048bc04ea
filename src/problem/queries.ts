import { asDifference, type UnitScale } from "../numeric/unit-scale.js";
import type { Constraint, Definition, Formula, ModelCall, Problem, Slot } from "./problem.js";

type Graph = Pick<Problem, "quantities" | "calls">;

export function slotsOfKind(problem: Graph, kind: Definition["kind"]): Slot[] {
  return problem.quantities.flatMap((quantity, slot) => (quantity.definition.kind === kind ? [slot] : []));
}

export function slotsInFormula(formula: Formula): Slot[] {
  if (formula.op === "number") return [];
  if (formula.op === "slot") return [formula.slot];
  if (formula.op === "lookup") return slotsInFormula(formula.word);
  return formula.operands.flatMap(slotsInFormula);
}

/** The quantities that a quantity is computed from. */
export function sourcesOf(problem: Graph, slot: Slot): Slot[] {
  const { definition } = problem.quantities[slot];
  switch (definition.kind) {
    case "uncertain":
      return definition.args;
    case "drawn":
      return [...definition.args, definition.place];
    case "formula":
      return slotsInFormula(definition.formula);
    case "iso-limit":
      return [definition.size, definition.className];
    case "output":
      return problem.calls[definition.call].inputs.flatMap((input) => input.slot ?? []);
    case "statistic":
      return [definition.of];
    default:
      return [];
  }
}

export function isStatistic(problem: Graph, slot: Slot): boolean {
  const { kind } = problem.quantities[slot].definition;
  return kind === "statistic" || kind === "invalid-share";
}

export function hasStatistics(problem: Graph): boolean {
  return problem.quantities.some(({ definition }) => definition.kind === "statistic");
}

/** Whether it is a user's module or program, whose speed is not known beforehand, and which may crash. */
export function isOwnModel({ source }: ModelCall): boolean {
  return source.kind === "module" || source.kind === "program";
}

export function hasOwnModels(problem: Graph): boolean {
  return problem.calls.some(isOwnModel);
}

/** `wanted` and all that it is computed from, in order, without looking behind the slots where `stopsAt` holds. */
export function upstreamOf(
  problem: Graph,
  wanted: Slot[],
  stopsAt: (slot: Slot) => boolean = () => false,
): Slot[] {
  const found = new Set(wanted);
  for (const slot of found) {
    if (stopsAt(slot)) continue;
    for (const source of sourcesOf(problem, slot)) found.add(source);
  }
  return [...found].sort((a, b) => a - b);
}

/** Whether the scatter of an uncertain input reaches this quantity other than through a statistic. */
export function scatters(problem: Graph, slot: Slot): boolean {
  const upstream = upstreamOf(problem, [slot], (other) => isStatistic(problem, other));
  return upstream.some((other) => problem.quantities[other].definition.kind === "uncertain");
}

/** The length of the shortest list of measurements behind these quantities, fitted or not; Infinity if there is none. */
export function fewestMeasurements(problem: Graph, slots: Slot[]): number {
  const counts = upstreamOf(problem, slots).map((slot) => {
    const { definition } = problem.quantities[slot];
    if (definition.kind !== "uncertain") return Infinity;
    return (definition.measurements ?? definition.fittedTo)?.length ?? Infinity;
  });
  return counts.reduce((fewest, count) => Math.min(fewest, count), Infinity);
}

/** The variables, then the uncertain inputs: all that is not fixed. */
export function freeInputs(problem: Graph): Slot[] {
  return [...slotsOfKind(problem, "variable"), ...slotsOfKind(problem, "uncertain")];
}

/** The free inputs, and the value in each load case of those whose distribution depends on it. */
export function sampledInputs(problem: Graph): Slot[] {
  return [...freeInputs(problem), ...slotsOfKind(problem, "drawn")];
}

/** The names under `variables`, also where a step holds them at the best design. */
export function designSlots(problem: Graph): Slot[] {
  return problem.quantities.flatMap((quantity, slot) => (quantity.section === "variables" ? [slot] : []));
}

/** Both sides of every inequality. */
export function sidesOf(constraints: Constraint[]): Slot[] {
  return constraints.flatMap(({ inequalities }) =>
    inequalities.flatMap(({ lesser, greater }) => [lesser, greater]),
  );
}

/** The unit in which people read a margin: that of the limit as typed. The stored files have `constraint.unit`. */
export function marginUnit(problem: Graph, { inequalities, unit }: Constraint): UnitScale {
  const ofLimits = inequalities.map(({ limit }) => problem.quantities[limit].unit);
  return asDifference(ofLimits.find(({ text }) => text !== "") ?? unit);
}

/** All that a row of results keeps. A sample is one part, and so also has the conditions behind the statistics. */
export function recordedSlots(problem: Problem, isSample = false): Slot[] {
  const inequalities = problem.constraints.flatMap(({ inequalities, perPart = [], cases = [] }) => [
    ...inequalities,
    ...(isSample ? perPart : []),
    ...cases.flatMap((inCase) => inCase.inequalities),
  ]);
  const sides = inequalities.flatMap(({ lesser, greater, magnitude = lesser }) => [
    lesser,
    greater,
    magnitude,
  ]);
  const goals = problem.objectives.map((objective) => objective.slot);
  const needs = problem.constraints.flatMap(({ modelLimit }) => modelLimit?.needs ?? []);
  const inputs = [...designSlots(problem), ...sampledInputs(problem)];
  return [...new Set([...inputs, ...problem.outputs, ...goals, ...sides, ...needs])];
}

function redefined(
  problem: Problem,
  values: Map<Slot, number>,
  redefine: (definition: Definition, value: number) => Definition,
): Problem {
  const quantities = problem.quantities.map((quantity, slot) => {
    const value = values.get(slot);
    return value === undefined ? quantity : { ...quantity, definition: redefine(quantity.definition, value) };
  });
  return { ...problem, quantities };
}

/** The problem with its variables fixed at a design. A constant may be given another value in the same way. */
export function heldAt(problem: Problem, design: Map<Slot, number>): Problem {
  return redefined(problem, design, (definition, value) =>
    definition.kind === "variable" || definition.kind === "constant"
      ? { kind: "constant", value }
      : definition,
  );
}

/** The problem with a design as its variables' start. */
export function startingAt(problem: Problem, design: Map<Slot, number>): Problem {
  return redefined(problem, design, (definition, start) =>
    definition.kind === "variable" ? { ...definition, start } : definition,
  );
}

/** What people are shown for a constraint. */
export function titleOf({ name, text }: Pick<Constraint, "name" | "text">): string {
  return name === undefined ? text : `${name} (${text})`;
}
