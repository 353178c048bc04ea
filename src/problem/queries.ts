import { asDifference, type UnitScale } from "../numeric/unit-scale.js";
import { withCases } from "./load-cases.js";
import type {
  Constraint,
  Definition,
  Formula,
  ModelCall,
  Problem,
  Range,
  Slot,
  Statistic,
} from "./problem.js";

type Graph = Pick<Problem, "quantities" | "calls">;

export function slotsOfKind({ quantities }: Graph, kind: Definition["kind"], among?: Slot[]): Slot[] {
  return (among ?? [...quantities.keys()]).filter((slot) => quantities[slot].definition.kind === kind);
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

export function statisticAt(problem: Graph, slot: Slot): Statistic {
  return problem.quantities[slot].definition as Statistic;
}

/** Undefined for any other kind of quantity. */
export function constantAt(problem: Pick<Problem, "quantities">, slot: Slot): number | undefined {
  const { definition } = problem.quantities[slot];
  return definition.kind === "constant" ? definition.value : undefined;
}

/** All statistics that these quantities are computed from, each after those inside it. */
export function statisticsBehind(problem: Graph, slots: Slot[]): Slot[] {
  return slotsOfKind(problem, "statistic", upstreamOf(problem, slots));
}

export function readsStatistics(problem: Graph, slots: Slot[]): boolean {
  return statisticsBehind(problem, slots).length > 0;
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

/** A program is taken to be slow, and any other model to be fast. Timing one would make the results depend on the machine. */
export function isProgram({ source }: ModelCall): boolean {
  return source.kind === "program";
}

export function callsProgram({ calls }: Graph): boolean {
  return calls.some(isProgram);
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

/** All that one part computes for these quantities. A statistic is the same for all parts, so it ends there. */
export function upstreamInPart(problem: Graph, slots: Slot[]): Slot[] {
  return upstreamOf(problem, slots, (slot) => isStatistic(problem, slot));
}

/** The uncertain inputs that reach these quantities other than through a statistic. */
export function scatterBehind(problem: Graph, slots: Slot[]): Slot[] {
  return slotsOfKind(problem, "uncertain", upstreamInPart(problem, slots));
}

/** Whether the scatter of an uncertain input reaches this quantity other than through a statistic. */
export function scatters(problem: Graph, slot: Slot): boolean {
  return scatterBehind(problem, [slot]).length > 0;
}

/** Whether each part meets or fails it by itself, as it does not one on statistics. */
export function doesScatter(problem: Graph, constraint: Constraint): boolean {
  return !constraint.perPart && sidesOf([constraint]).some((slot) => scatters(problem, slot));
}

/** What a single part must meet, for each of the problem's constraints. The yield counts these. */
export function partConstraints(problem: Pick<Problem, "constraints">): Constraint[] {
  return problem.constraints.map(({ perPart, ...constraint }) =>
    perPart ? { ...constraint, inequalities: perPart, cases: undefined } : constraint,
  );
}

/** The share of the parts that may be invalid. */
export function allowedInvalidOf(problem: Problem): number {
  const limit = problem.constraints.find(({ implicit }) => implicit)?.inequalities[0].limit;
  return limit === undefined ? 0 : (constantAt(problem, limit) as number);
}

/** The length of the shortest list of measurements behind these quantities, fitted or not; Infinity if there is none. */
export function fewestMeasurements(problem: Graph, slots: Slot[], onlyUnfitted = false): number {
  const counts = upstreamOf(problem, slots).map((slot) => {
    const { definition } = problem.quantities[slot];
    if (definition.kind !== "uncertain") return Infinity;
    return (definition.measurements ?? (onlyUnfitted ? undefined : definition.fittedTo))?.length ?? Infinity;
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

export function statisticsOfConstraints(problem: Problem): Slot[] {
  return statisticsBehind(problem, sidesOf(problem.constraints.flatMap(withCases)));
}

/** What the constraints' statistics range over, and what their bounds hold. */
function partSlotsOf(problem: Problem): Slot[] {
  const operands = statisticsOfConstraints(problem).map((slot) => statisticAt(problem, slot).of);
  const bounds = problem.constraints
    .flatMap(({ bounds = [] }) => bounds)
    .filter(({ isImplied }) => !isImplied);
  return [...operands, ...bounds.flatMap(({ quantity, limit }) => [quantity, limit])];
}

/** All that their margins are taken from, in every load case. */
export function constraintSlots(constraints: Constraint[]): Slot[] {
  const inequalities = constraints.flatMap(withCases).flatMap((each) => each.inequalities);
  const slots = inequalities.flatMap(({ lesser, greater, limit, magnitude = lesser }) => [
    lesser,
    greater,
    magnitude,
    limit,
  ]);
  return [...new Set(slots)];
}

/** All that a row of results keeps. A sample is one part, and so also has the conditions behind the statistics. */
export function recordedSlots(problem: Problem, isSample = false): Slot[] {
  const sides = constraintSlots([...problem.constraints, ...(isSample ? partConstraints(problem) : [])]);
  const goals = problem.objectives.map((objective) => objective.slot);
  const needs = problem.constraints.flatMap(({ modelLimit }) => modelLimit?.needs ?? []);
  const inputs = [...designSlots(problem), ...sampledInputs(problem)];
  const ofPart = isSample ? partSlotsOf(problem) : [];
  return [...new Set([...inputs, ...problem.outputs, ...goals, ...sides, ...needs, ...ofPart])];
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

/** The problem with some quantities fixed, such as its variables at a design, and that design's statistics. */
export function heldAt(problem: Problem, design: Map<Slot, number>): Problem {
  return redefined(problem, design, (_, value) => ({ kind: "constant", value }));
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

/** Whether it stands in the study, as a model's limit and that on invalid samples do not. */
export function isStated({ implicit, modelLimit }: Constraint): boolean {
  return !implicit && !modelLimit;
}

export function isInRange(value: number, range: Range): boolean {
  const isAboveMin = range.excludesMin ? value > range.min : value >= range.min;
  const isBelowMax = range.excludesMax ? value < range.max : value <= range.max;
  return isAboveMin && isBelowMax && (!range.whole || Number.isInteger(value));
}
