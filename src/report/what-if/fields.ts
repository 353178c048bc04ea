import { pairedInputs } from "../../engine/paired-rows.js";
import { shownValue } from "../../findings/show/cells.js";
import { findBuiltInModel } from "../../models/index.js";
import { PURE_NUMBER, type UnitScale } from "../../numeric/unit-scale.js";
import { ARGUMENTS, DEVIATIONS, unitOfArgument } from "../../problem/distribution-arguments.js";
import { groupedByName, isPlace, nameInCase } from "../../problem/load-cases.js";
import type { ModelSource, Problem, Section, Slot } from "../../problem/problem.js";
import { recordedSlots, slotsOfKind, sourcesOf, upstreamOf } from "../../problem/queries.js";
import { isShiftInput } from "../../problem/table-model/source.js";
import { LENGTH, sameDimension } from "../../study/units/dimension.js";
import { parseUnit } from "../../study/units/unit.js";
import { KINDS, type Scatter, scatterOf } from "./scatter.js";

/** A number in SI, a word's index, the name of an ISO class, or a kind of distribution. */
export type Value = number | string;

/** Something that the reader can change. */
export interface Field {
  /** Such as `force`, or `force.sd`. */
  name: string;
  slot: Slot;
  group: Section | "table" | "with";
  /** Of an uncertain input: "distribution", "class" or one of its arguments. */
  part?: string;
  unit: UnitScale;
  /** For a word, a condition or a distribution: what it can be. */
  choices?: { value: Value; label: string }[];
  isClass?: boolean;
  /** What an empty field stands for, where it may be empty. */
  blank?: Value;
}

const MOVABLE: Section[] = ["variables", "parameters", "uncertain", "default"];

function readersOf(problem: Problem, slot: Slot): Slot[] {
  return [...problem.quantities.keys()].filter((other) => sourcesOf(problem, other).includes(slot));
}

/** A fixed word knows no other words. It can be changed where it only names an ISO class, or picks a model's option. */
function wordField(problem: Problem, field: Field): Field | undefined {
  const readers = readersOf(problem, field.slot);
  const isoLimits = slotsOfKind(problem, "iso-limit");
  if (readers.length > 0 && readers.every((reader) => isoLimits.includes(reader)))
    return { ...field, isClass: true };
  const picked = problem.calls
    .flatMap((call) => call.inputs)
    .find((input) => input.options && input.slot === readers[0]);
  if (!picked || readers.length !== 1) return undefined;
  return { ...field, slot: readers[0], choices: picked.options?.map((label, value) => ({ value, label })) };
}

function namedField(
  problem: Problem,
  slot: Slot,
  group: Field["group"],
  inTable?: number[],
): Field | undefined {
  const { name, type, unit, definition } = problem.quantities[slot];
  const field = { slot, name, group, unit };
  const among = (values: number[]): Field => ({
    ...field,
    choices: values.map((value) => ({ value, label: String(shownValue(problem, slot, value)) })),
  });
  if (type === "number") return field;
  if (type === "condition") return among([0, 1]);
  if (definition.kind === "variable" && definition.domain.kind === "listed")
    return among([...new Set([...definition.domain.values, ...(inTable ?? [])])]);
  if (!inTable) return wordField(problem, field);
  return among([...new Set([...inTable, ...(definition.kind === "constant" ? [definition.value] : [])])]);
}

/** An input that the model does not declare: a table's shift, or a duty cycle's mean load. */
function isHidden(source: ModelSource, input: string): boolean {
  return source.kind === "built-in" ? !findBuiltInModel(source.name)?.inputs[input] : isShiftInput(input);
}

/** Such a value has no name of its own, and is called after its model and input. */
export function valuesUnderWith(
  problem: Problem,
): { name: string; slot: Slot; options?: readonly string[] }[] {
  const found = problem.calls.flatMap(({ label, source, inputs }) =>
    inputs.flatMap(({ name, slot, options }) => {
      if (slot === undefined || problem.quantities[slot].section !== "internal" || isHidden(source, name))
        return [];
      return { name: nameInCase(`${label}.${name}`, problem.quantities[slot].case), slot, options };
    }),
  );
  // The calls of all load cases share a value that does not differ between them.
  return [...new Map(found.map((value) => [value.name, value])).values()];
}

/** A value that is computed from other results is no input. */
function withFields(problem: Problem): Field[] {
  const isFixed = (slot: Slot): boolean =>
    ["constant", "formula"].includes(problem.quantities[slot].definition.kind);
  return valuesUnderWith(problem).flatMap(({ name, slot, options }): Field[] => {
    const upstream = upstreamOf(problem, [slot]);
    if (!upstream.every(isFixed) || (options && upstream.length > 1)) return [];
    const choices = options?.map((option, value) => ({ value, label: option }));
    return [{ name, slot, group: "with", unit: problem.quantities[slot].unit, choices }];
  });
}

/** The arguments of a distribution that the load cases change, where they have no name of their own. */
function drawnFields(problem: Problem, slot: Slot): Field[] {
  const { name, unit, definition } = problem.quantities[slot];
  if (definition.kind !== "drawn") return [];
  return definition.args.flatMap((argument, index): Field[] => {
    const { section, definition: source } = problem.quantities[argument];
    const part = ARGUMENTS[definition.distribution][index];
    if (!part || section !== "internal" || source.kind !== "constant" || !Number.isFinite(source.value))
      return [];
    return [
      { name: `${name}.${part}`, slot: argument, group: "uncertain", unit: unitOfArgument(part, unit) },
    ];
  });
}

/** A field for each input that bears on a result. A table may give any name, whichever section declares it. */
export function inputFields(problem: Problem, tableValues: Map<Slot, number[]>): Field[] {
  const results = [...slotsOfKind(problem, "output"), ...recordedSlots(problem)];
  const derived = [...problem.quantities.keys()].filter(
    (slot) => problem.quantities[slot].section === "derived",
  );
  const named = groupedByName(problem, upstreamOf(problem, [...results, ...derived])).flatMap((slot) => {
    const { section } = problem.quantities[slot];
    const isFromTable = tableValues.has(slot) && section !== "variables" && section !== "uncertain";
    if (isPlace(problem, slot)) return [];
    if (!isFromTable && !MOVABLE.includes(section)) return drawnFields(problem, slot);
    return namedField(problem, slot, isFromTable ? "table" : section, tableValues.get(slot)) ?? [];
  });
  return [...named, ...withFields(problem)];
}

/** A paired input is drawn at its rows' ranks only, which would cut the tails off any other distribution. */
function kindsFor(problem: Problem, slot: Slot): string[] {
  if (pairedInputs(problem).includes(slot)) return ["measured"];
  const { kind } = scatterOf(problem, slot);
  // These can be kept, but not chosen.
  const given = ["measured", "uninspected-normal"];
  return Object.keys(KINDS).filter((each) => !given.includes(each) || each === kind);
}

/** The fields under an uncertain input, which depend on its kind of distribution. */
export function scatterFields(problem: Problem, input: Field, { kind }: Scatter): Field[] {
  const part = (name: string, unit: UnitScale = PURE_NUMBER): Field => ({
    ...input,
    name: `${input.name}.${name}`,
    part: name,
    unit,
  });
  const kinds = kindsFor(problem, input.slot);
  const isLength = sameDimension(parseUnit(input.unit.text).dimension, LENGTH);
  const unitOf = (name: string): UnitScale =>
    isLength && DEVIATIONS.includes(name) ? parseUnit("um") : unitOfArgument(name, input.unit);
  const blanks: Record<string, number> = kind === "normal" ? { min: -Infinity, max: Infinity } : {};
  const hasClass = isLength && KINDS[kind].includes("nominal");
  return [
    { ...part("distribution"), choices: kinds.map((value) => ({ value, label: value })) },
    ...(hasClass ? [{ ...part("class"), isClass: true, blank: "" }] : []),
    ...KINDS[kind].map((name) => ({
      ...part(name, unitOf(name)),
      blank: blanks[name],
    })),
  ];
}
