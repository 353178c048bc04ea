import { asDifference, fromSi, PURE_NUMBER } from "../../numeric/unit-scale.js";
import { formatCell, formatQuantity } from "../../results/format.js";
import type { StudyRecord } from "../../results/run-record.js";
import { boundsOf } from "../../study/domain.js";
import type { Definition, Domain, Problem, Section, Slot } from "../../study/problem.js";
import { sourcesOf, upstreamOf } from "../../study/problem-queries.js";
import { fixedValues } from "../fixed-values.js";

const ORIGINS: [Section, string][] = [
  ["variables", "variable"],
  ["uncertain", "uncertain"],
  ["parameters", "parameter"],
  ["derived", "derived"],
  ["default", "default"],
];
const ARGUMENT_NAMES: Record<string, string[]> = {
  uniform: ["min", "max"],
  "log-uniform": ["min", "max"],
  normal: ["mean", "sd", "min", "max"],
  lognormal: ["mean", "sd"],
  triangular: ["min", "mode", "max"],
  weibull: ["shape", "scale"],
};
const DIGITS = 7;
const MOST_LISTED = 40;

type Fixed = Map<Slot, number>;

function show(problem: Problem, slot: Slot, value: number): string {
  if (Number.isNaN(value)) return "not given";
  return formatQuantity(problem, slot, value, DIGITS);
}

function namesBehind(problem: Problem, slots: Slot[]): string {
  const isNamed = (slot: Slot): boolean => problem.quantities[slot].section !== "internal";
  const named = upstreamOf(problem, slots, isNamed).filter(isNamed);
  return named.map((slot) => problem.quantities[slot].name).join(", ");
}

/** A range in a unit such as deg is held as a list of its steps. */
function stepOf(domain: Domain): number | undefined {
  if (domain.kind === "stepped") return domain.step;
  return domain.kind === "listed" && domain.values.length > 1
    ? domain.values[1] - domain.values[0]
    : undefined;
}

function describeVariable(
  problem: Problem,
  slot: Slot,
  { domain, start }: Definition & { kind: "variable" },
): string {
  const from = start === undefined ? "" : `, starting at ${show(problem, slot, start)}`;
  if (domain.kind === "listed" && !domain.isRange) {
    const values = domain.values.slice(0, MOST_LISTED).map((value) => show(problem, slot, value));
    const rest = domain.values.length - values.length;
    return `one of ${values.join(", ")}${rest > 0 ? ` and ${rest} more` : ""}${from}`;
  }
  const unit = asDifference(problem.quantities[slot].unit);
  const step = stepOf(domain);
  const steps = step === undefined ? "" : ` in steps of ${formatCell(fromSi(step, unit), unit.text, DIGITS)}`;
  const [min, max] = boundsOf(domain).map((bound) => show(problem, slot, bound));
  return `${min} to ${max}${steps}${from}`;
}

function describeUncertain(
  problem: Problem,
  slot: Slot,
  definition: Definition & { kind: "uncertain" },
  fixed: Fixed,
): string {
  const { distribution, args, measurements } = definition;
  if (measurements) {
    const [least, greatest] = [measurements[0], measurements[measurements.length - 1]];
    return `${measurements.length} measurements, ${show(problem, slot, least)} to ${show(problem, slot, greatest)}`;
  }
  if (!args.every((argument) => fixed.has(argument)))
    return `${distribution}, set by ${namesBehind(problem, args)}`;
  const own = problem.quantities[slot].unit;
  const described = args.flatMap((argument, index) => {
    const name = ARGUMENT_NAMES[distribution]?.[index] ?? "";
    const unit = { sd: asDifference(own), shape: PURE_NUMBER }[name] ?? own;
    const value = fixed.get(argument) as number;
    return Number.isFinite(value) ? `${name} ${formatCell(fromSi(value, unit), unit.text, DIGITS)}` : [];
  });
  return `${distribution}: ${described.join(", ")}`;
}

function describe(problem: Problem, slot: Slot, fixed: Fixed): string {
  const { definition } = problem.quantities[slot];
  if (fixed.has(slot)) return show(problem, slot, fixed.get(slot) as number);
  if (definition.kind === "variable") return describeVariable(problem, slot, definition);
  if (definition.kind === "uncertain") return describeUncertain(problem, slot, definition, fixed);
  return `follows from ${namesBehind(problem, sourcesOf(problem, slot))}`;
}

function meaningOf(name: string, { models, problem }: StudyRecord): string {
  const [label, input] = name.includes(".") ? name.split(".") : [undefined, name];
  const call = problem.calls.find((each) => each.label === label);
  const fitting = models.filter(
    ({ source }) => !call || JSON.stringify(source) === JSON.stringify(call.source),
  );
  const taker = fitting.find(({ declaration }) => Object.hasOwn(declaration.inputs, input));
  return taker?.declaration.inputs[input].description ?? "";
}

/** Name, value, origin and meaning of every input, defaults included. */
export async function inputRows(study: StudyRecord): Promise<string[][]> {
  const { problem, overrides } = study;
  const fixed = await fixedValues(problem);
  const named = ORIGINS.flatMap(([section, origin]) =>
    problem.quantities.flatMap(({ name, section: own }, slot) => {
      const from = overrides.some(([other]) => other === name) ? "--set" : origin;
      return own === section ? [[name, describe(problem, slot, fixed), from, meaningOf(name, study)]] : [];
    }),
  );
  // A value under a model's `with` has no name of its own.
  const unnamed = problem.calls.flatMap(({ label, inputs }) =>
    inputs.flatMap(({ name, slot, options }) => {
      if (slot === undefined || problem.quantities[slot].section !== "internal") return [];
      if (options && sourcesOf(problem, slot).length > 0) return [];
      const value = options?.[fixed.get(slot) ?? -1] ?? describe(problem, slot, fixed);
      return [[`${label}.${name}`, value, "with", meaningOf(`${label}.${name}`, study)]];
    }),
  );
  return [...named, ...unnamed];
}
