import { asDifference, fromSi } from "../../numeric/unit-scale.js";
import { shownValue } from "../../results/shown.js";
import { boundsOf } from "../../study/domain.js";
import type { Problem, Section, Slot } from "../../study/problem.js";
import { sourcesOf } from "../../study/problem-queries.js";

/** An input that the reader can move. */
export interface Knob {
  slot: Slot;
  name: string;
  section: Section;
  /** For a word or a condition: what it can be. */
  choices?: { value: number; label: string }[];
}

/** In the unit shown. */
export interface Travel {
  min: number;
  max: number;
  step: number;
}

const MOVABLE: Section[] = ["variables", "parameters", "uncertain", "default"];
const SLIDER_STEPS = 200;

function knobOf(problem: Problem, slot: Slot): Knob | undefined {
  const { name, section, type, definition } = problem.quantities[slot];
  const knob = { slot, name, section };
  const among = (values: number[]): Knob => ({
    ...knob,
    choices: values.map((value) => ({ value, label: String(shownValue(problem, slot, value)) })),
  });
  if (type === "number") return knob;
  if (type === "condition") return among([0, 1]);
  if (definition.kind === "variable" && definition.domain.kind === "listed")
    return among(definition.domain.values);
  // A fixed word knows no other words. Where it picks a model's option, the option itself can be moved.
  const picked = problem.calls
    .flatMap((call) => call.inputs)
    .filter((input) => input.options && sourcesOf(problem, input.slot as Slot).includes(slot));
  const readers = [...problem.quantities.keys()].filter((other) => sourcesOf(problem, other).includes(slot));
  if (picked.length !== 1 || readers.length !== 1) return undefined;
  const choices = picked[0].options?.map((label, value) => ({ value, label }));
  return { ...knob, slot: picked[0].slot as Slot, choices };
}

/** `chosen` are the inputs that a table gave, whichever section declares them. */
export function knobsOf(problem: Problem, chosen: Slot[]): Knob[] {
  const slots = [...problem.quantities.keys()].filter(
    (slot) => MOVABLE.includes(problem.quantities[slot].section) || chosen.includes(slot),
  );
  return slots.flatMap((slot) => knobOf(problem, slot) ?? []);
}

function roundStep(span: number): number {
  return Number(`1e${Math.floor(Math.log10(span / SLIDER_STEPS))}`);
}

/** A variable slides between its bounds, an uncertain input over its `scatter`, and others from half to twice their value. */
export function travelOf(problem: Problem, slot: Slot, value: number, scatter?: Float64Array): Travel {
  const { definition, unit } = problem.quantities[slot];
  const isWhole = problem.calls.some((call) =>
    call.inputs.some((input) => input.slot === slot && input.range?.whole),
  );
  if (definition.kind === "variable") {
    const { domain } = definition;
    const [min, max] = boundsOf(domain).map((bound) => fromSi(bound, unit));
    if (domain.kind === "stepped") return { min, max, step: fromSi(domain.step, asDifference(unit)) };
    if (max > min) return { min, max, step: isWhole ? 1 : roundStep(max - min) };
  }
  const centre = Number.isFinite(value) ? fromSi(value, unit) : 0;
  const reach = isWhole ? Math.max(5, Math.abs(centre)) : Math.abs(centre) || 1;
  const around = isWhole || centre <= 0 ? [centre - reach, centre + reach] : [centre / 2, centre * 2];
  const [from, to] = scatter && scatter[1] > scatter[0] ? scatter.map((end) => fromSi(end, unit)) : around;
  const step = isWhole ? 1 : roundStep(to - from);
  const onStep = (end: number): number => Number((Math.round(end / step) * step).toPrecision(12));
  return { min: onStep(from), max: onStep(to), step };
}
