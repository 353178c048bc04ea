import { formatCell, formatQuantity } from "../../findings/show/format.js";
import type { InputDeclaration } from "../../models/define-model.js";
import { MATERIAL_PROPERTIES, propertyInputName } from "../../models/materials.js";
import { asDifference, fromSi, toSi } from "../../numeric/unit-scale.js";
import { ARGUMENTS, unitOfArgument } from "../../problem/distribution-arguments.js";
import { boundsOf, isLogDomain } from "../../problem/domain.js";
import { describeSample } from "../../problem/fitted-sample.js";
import { isPlace, nameInCase, splitCase } from "../../problem/load-cases.js";
import type { Definition, Domain, Problem, Section, Slot } from "../../problem/problem.js";
import { sourcesOf, upstreamOf } from "../../problem/queries.js";
import type { RunRecord, StudyRecord } from "../../results/run-record.js";
import { parseUnit } from "../../study/units/unit.js";
import { formatShare, someOf } from "../../wording/format.js";
import { fixedValues } from "../fixed-values.js";
import { designsOf, finalProblem, tableValuesOf } from "../reported-run.js";
import { valuesUnderWith } from "../what-if/fields.js";

const ORIGINS: [Section, string][] = [
  ["variables", "variable"],
  ["uncertain", "uncertain"],
  ["parameters", "parameter"],
  ["derived", "derived"],
  ["default", "default"],
];
const DIGITS = 7;
const MOST_LISTED = 40;

type Fixed = Map<Slot, number>;

function show(problem: Problem, slot: Slot, value: number): string {
  if (Number.isNaN(value)) return "not given";
  return formatQuantity(problem, slot, value, DIGITS);
}

function showSome(problem: Problem, slot: Slot, values: number[]): string {
  const shown = values.slice(0, MOST_LISTED).map((value) => show(problem, slot, value));
  return values.length > MOST_LISTED ? someOf(shown, MOST_LISTED, values.length) : shown.join(", ");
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
  if (domain.kind === "listed" && !domain.isRange)
    return `one of ${showSome(problem, slot, domain.values)}${from}`;
  const unit = asDifference(problem.quantities[slot].unit);
  const step = stepOf(domain);
  const steps = step === undefined ? "" : ` in steps of ${formatCell(fromSi(step, unit), unit.text, DIGITS)}`;
  const [min, max] = boundsOf(domain).map((bound) => show(problem, slot, bound));
  return `${min} to ${max}${steps}${isLogDomain(domain) ? " on a log scale" : ""}${from}`;
}

function describeUncertain(
  problem: Problem,
  slot: Slot,
  definition: Omit<Definition & { kind: "uncertain" }, "kind">,
  fixed: Fixed,
): string {
  const { distribution, args, measurements, fittedTo, censored } = definition;
  if (measurements) {
    const [least, greatest] = [measurements[0], measurements[measurements.length - 1]];
    return `${measurements.length} measurements, ${show(problem, slot, least)} to ${show(problem, slot, greatest)}`;
  }
  if (!args.every((argument) => fixed.has(argument)))
    return `${distribution}, set by ${namesBehind(problem, args)}`;
  const own = problem.quantities[slot].unit;
  const described = args.flatMap((argument, index) => {
    const name = ARGUMENTS[distribution][index];
    const unit = unitOfArgument(name, own);
    const value = fixed.get(argument) as number;
    return Number.isFinite(value) ? `${name} ${formatCell(fromSi(value, unit), unit.text, DIGITS)}` : [];
  });
  const origin = fittedTo ? `, fitted to ${describeSample({ measurements: fittedTo, censored })}` : "";
  return `${distribution}: ${described.join(", ")}${origin}`;
}

function describe(problem: Problem, slot: Slot, fixed: Fixed): string {
  const { definition } = problem.quantities[slot];
  if (fixed.has(slot)) return show(problem, slot, fixed.get(slot) as number);
  if (definition.kind === "variable") return describeVariable(problem, slot, definition);
  if (isPlace(problem, slot)) return "the part's place in its distribution, the same in all cases";
  if (definition.kind === "uncertain" || definition.kind === "drawn")
    return describeUncertain(problem, slot, definition, fixed);
  return `follows from ${namesBehind(problem, sourcesOf(problem, slot))}`;
}

function declarationOf(shown: string, { models, problem }: StudyRecord): InputDeclaration | undefined {
  const [name] = splitCase(shown);
  const [label, input] = name.includes(".") ? name.split(".") : [undefined, name];
  const call = problem.calls.findLast((each) => each.label === label);
  const fitting = models.filter(
    ({ source }) => !call || JSON.stringify(source) === JSON.stringify(call.source),
  );
  const taker = fitting.find(({ declaration }) => Object.hasOwn(declaration.inputs, input));
  return taker?.declaration.inputs[input];
}

/** The section "default" holds all that the study does not name: also a material's property, or a value under `with`. */
function unnamedOrigin(study: StudyRecord, slot: Slot, value?: number): string {
  const { name, definition } = study.problem.quantities[slot];
  if (definition.kind === "formula" && definition.formula.op === "lookup") return "material";
  const input = declarationOf(name, study);
  if (input?.default === undefined || value === undefined) return "with";
  const isDefault =
    input.kind === "quantity"
      ? value === toSi(input.default, parseUnit(input.unit))
      : study.problem.words[value]?.toLowerCase() === input.default.toLowerCase();
  return isDefault ? "default" : "with";
}

/** A material under `with` leaves no quantity of its own, only the word by which its properties are looked up. */
function materialsUnderWith({ calls, quantities, words }: Problem): [name: string, material: string][] {
  const found = calls.flatMap(({ label, inputs }) =>
    inputs.flatMap(({ name, slot }): [string, string][] => {
      const definition = slot === undefined ? undefined : quantities[slot].definition;
      const formula = definition?.kind === "formula" ? definition.formula : undefined;
      const property = Object.keys(MATERIAL_PROPERTIES).find((each) =>
        name.endsWith(propertyInputName("", each)),
      );
      if (!property || formula?.op !== "lookup" || formula.word.op !== "number") return [];
      return [[`${label}.${name.slice(0, -property.length)}`, words[formula.word.value]]];
    }),
  );
  return [...new Map(found)];
}

function describeColumn(problem: Problem, slot: Slot, values: number[]): string {
  const shown = (value: number): string => show(problem, slot, value);
  if (problem.quantities[slot].type === "number" && values.length > 1)
    return `${shown(values[0])} to ${shown(values[values.length - 1])}`;
  return showSome(problem, slot, values);
}

/** Name, value, origin and meaning of every input, defaults included. */
export async function inputRows(record: RunRecord): Promise<string[][]> {
  const { study, steps } = record;
  const { overrides } = study;
  const problem = finalProblem(record);
  const fixed = await fixedValues(problem);
  const columns = tableValuesOf(record);
  const isCut = steps
    .map(designsOf)
    .some(({ designInputs, designs }) => designInputs && designs?.count === problem.keep);
  const row = (name: string, value: string, origin: string): string[] => [
    name,
    value,
    overrides.some(([other]) => other === name) ? "--set" : origin,
    declarationOf(name, study)?.description ?? "",
  ];
  const rowsOf = (slot: Slot, origin: string): string[][] => {
    const { name, section } = problem.quantities[slot];
    const isOfCase = section === "parameters" && problem.quantities[slot].case !== undefined;
    const stated = isOfCase ? "case" : origin;
    const from = section === "default" ? unnamedOrigin(study, slot, fixed.get(slot)) : stated;
    const declared = row(name, describe(problem, slot, fixed), from);
    const values = columns.get(slot);
    if (!values) return [declared];
    const column = row(name, describeColumn(problem, slot, values), isCut ? "table, kept rows" : "table");
    // The declared value holds only in the steps that have no such column.
    return steps.every((step) => designsOf(step).designInputs?.includes(slot))
      ? [column]
      : [column, declared];
  };
  const named = ORIGINS.flatMap(([section, origin]) =>
    problem.quantities.flatMap((quantity, slot) =>
      quantity.section === section ? rowsOf(slot, origin) : [],
    ),
  );
  const unnamed = valuesUnderWith(problem).flatMap(({ name, slot, options }) => {
    if (options && sourcesOf(problem, slot).length > 0) return [];
    return [row(name, options?.[fixed.get(slot) ?? -1] ?? describe(problem, slot, fixed), "with")];
  });
  const materials = materialsUnderWith(problem).map(([name, material]) => row(name, material, "with"));
  const shares = (problem.cases ?? []).map(({ name, share }) =>
    row(nameInCase("share", name), formatShare(share), "case"),
  );
  return [...shares, ...named, ...materials, ...unnamed];
}
