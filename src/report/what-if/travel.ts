import { roundToDigits, roundToStep } from "../../numeric/decimal.js";
import { asDifference, fromSi } from "../../numeric/unit-scale.js";
import { boundsOf } from "../../problem/domain.js";
import type { Problem, Slot } from "../../problem/problem.js";

/** A slider's ends and step, in the unit shown. */
export interface Travel {
  min: number;
  max: number;
  step: number;
}

const SLIDER_STEPS = 200;

function roundStep(span: number): number {
  return Number(`1e${Math.floor(Math.log10(span / SLIDER_STEPS))}`);
}

/** The travel of a slider on a log scale, whose own value is the share of the way from end to end. */
export const LOG_TRAVEL: Travel = { min: 0, max: 1, step: 1 / SLIDER_STEPS };

/** Three digits are as fine as a slider's steps, unless its range is narrow. The ends are exact, since they are bounds. */
export function valueOnLogSlider(share: number, [min, max]: number[]): string {
  if (share <= 0 || share >= 1) return String(share <= 0 ? min : max);
  const digits = Math.ceil(-Math.log10(Math.log(max / min) / SLIDER_STEPS)) + 1;
  return String(roundToDigits(min * (max / min) ** share, Math.max(3, Math.min(15, digits))));
}

/** A variable slides between its bounds, an uncertain input or a table's column over its `scatter`, and others from half to twice their value. */
export function travelOf(problem: Problem, slot: Slot, value: number, scatter?: number[]): Travel {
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
  return { min: roundToStep(from, step), max: roundToStep(to, step), step };
}
