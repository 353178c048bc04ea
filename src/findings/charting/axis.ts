import { snapToDecimal } from "../../numeric/decimal.js";
import { thinned } from "../../numeric/indexes.js";
import { fromSi } from "../../numeric/unit-scale.js";
import { hasLogScale } from "../../problem/domain.js";
import type { Problem, Slot } from "../../problem/problem.js";
import { formatNumber } from "../../wording/format.js";
import { shownValue } from "../show/cells.js";
import { headerOf } from "../show/columns.js";
import { type Spec, shortened } from "./chart.js";

export interface Axis {
  isLog: boolean;
  /** Where the plot ends. */
  ends: [number, number];
  /** Where a value is drawn. An infinity has a tick of its own beyond the finite values; NaN has no place. */
  place(value: number): number | null;
  /** `guide` is "legend" for a colour. */
  encoding(field: string, guide?: "axis" | "legend"): Spec;
}

export interface AxisOptions {
  /** By default, logarithmic where the values span decades. */
  isLog?: boolean;
  /** Without room beyond the least and greatest value. */
  tight?: boolean;
}

const DECADES_RATIO = 100;
const CROWDED_SHARE = 0.2;
/** Beyond this, and closer to 0 than its inverse, the arithmetic of a scale breaks down. */
const LARGEST = 1e250;
const TICK_COUNT = 5;
const PADDING = 0.04;
const INFINITY_GAP = 0.14;

function linearTicks(min: number, max: number, isWhole: boolean): number[] {
  const rough = (max - min) / TICK_COUNT;
  const power = 10 ** Math.floor(Math.log10(rough));
  const round = power * ([1, 2, 5].find((multiple) => multiple * power * 1.3 >= rough) ?? 10);
  const step = isWhole ? Math.max(1, round) : round;
  const first = Math.ceil(min / step - 1e-9);
  const length = Math.floor(max / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => snapToDecimal((first + index) * step) + 0);
}

function logTicks(min: number, max: number): number[] {
  const [first, last] = [Math.floor(Math.log10(min)), Math.ceil(Math.log10(max))];
  const stride = Math.ceil((last - first) / 7);
  const ticks: number[] = [];
  for (let exponent = Math.ceil(first / stride) * stride; exponent <= last; exponent += stride) {
    ticks.push(...(max / min < 500 ? [1, 3] : [1]).map((digit) => Number(`${digit}e${exponent}`)));
  }
  return ticks.filter((tick) => tick >= min && tick <= max);
}

/** With as few digits as tell the values apart. */
export function distinctLabels(values: number[], leastDigits = 3): string[] {
  for (let digits = leastDigits; ; digits++) {
    const labels = values.map((value) => formatNumber(value, digits));
    if (new Set(labels).size === values.length || digits === 16) return labels;
  }
}

export function axisOf(
  title: string | null,
  ticks: number[],
  labels: string[],
  parts: Omit<Axis, "encoding">,
): Axis {
  const labelExpr = `${JSON.stringify(labels)}[indexof(${JSON.stringify(ticks)}, datum.value)]`;
  const scale = { type: parts.isLog ? "log" : "linear", domain: parts.ends, nice: false, zero: false };
  const fullTitle = title && `${shortened(title, 48)}${parts.isLog ? ", log scale" : ""}`;
  return {
    ...parts,
    encoding: (field, guide = "axis") => ({
      field,
      type: "quantitative",
      title: fullTitle,
      scale,
      [guide]: { values: ticks, labelExpr },
    }),
  };
}

/** The least and greatest finite value; moved apart if rounding is all that lies between them. */
function finiteRange(finite: number[]): [number, number] {
  if (finite.length === 0) return [0, 1];
  const min = finite.reduce((a, b) => Math.min(a, b));
  const max = finite.reduce((a, b) => Math.max(a, b));
  if (max - min > Math.max(Math.abs(max) * 1e-12, 1 / LARGEST)) return [min, max];
  const reach = Math.abs(max) > 1 / LARGEST ? Math.abs(max) * 0.05 : 1;
  return [min - reach, max + reach];
}

/** Values spread evenly from almost 0 have a wide ratio too, but only those that crowd at the low end need a log axis. */
function spansDecades(finite: number[], min: number, max: number): boolean {
  const crowded = finite.filter((value) => value < min + (max - min) * CROWDED_SHARE);
  return max / min >= DECADES_RATIO && crowded.length >= finite.length * 2 * CROWDED_SHARE;
}

export function numberAxis(title: string | null, values: number[], options: AxisOptions = {}): Axis {
  const finite = values.filter((value) => Math.abs(value) <= LARGEST);
  const [min, max] = finiteRange(finite);
  const isLog = min > 1 / LARGEST && (options.isLog ?? spansDecades(finite, min, max));
  const at = (share: number): number =>
    isLog ? Math.exp(Math.log(min) * (1 - share) + Math.log(max) * share) : min + (max - min) * share;
  const padding = options.tight ? 0 : PADDING;
  const [hasBelow, hasAbove] = [-1, 1].map((sign) => values.some((value) => sign * value > LARGEST));
  const [below, above] = [at(-INFINITY_GAP), at(1 + INFINITY_GAP)];
  const [from, to] = [at(-padding), at(1 + padding)];
  const isWhole = finite.every(Number.isInteger) && max - min >= 1;
  const round = isLog ? logTicks(from, to) : linearTicks(from, to, isWhole);
  const finiteTicks = finite.length > 0 ? round : [];
  const ticks = [...(hasBelow ? [below] : []), ...finiteTicks, ...(hasAbove ? [above] : [])];
  const labels = [...(hasBelow ? ["−∞"] : []), ...distinctLabels(finiteTicks, 6), ...(hasAbove ? ["∞"] : [])];
  return axisOf(title, ticks, labels, {
    isLog,
    ends: [hasBelow ? at(-INFINITY_GAP - padding) : from, hasAbove ? at(1 + INFINITY_GAP + padding) : to],
    place(value) {
      if (Math.abs(value) <= LARGEST) return value;
      if (Number.isNaN(value)) return null;
      return value > 0 ? above : below;
    },
  });
}

export function titleOf(problem: Problem, slot: Slot): string {
  const { name, unit } = problem.quantities[slot];
  return headerOf({ name: shortened(name, 34), unit: unit.text });
}

const MOST_WORD_TICKS = 16;

/** An axis in the unit shown, for values in SI. Words and conditions take equal steps. */
export function quantityAxis(problem: Problem, slot: Slot, values: number[], options?: AxisOptions): Axis {
  const { type, unit } = problem.quantities[slot];
  if (type === "number") {
    const shown = values.map((value) => fromSi(value, unit));
    const axis = numberAxis(titleOf(problem, slot), shown, {
      isLog: hasLogScale(problem, slot) || undefined,
      ...options,
    });
    return { ...axis, place: (value) => axis.place(fromSi(value, unit)) };
  }
  const levels = [...new Set(values.filter(Number.isFinite))].sort((a, b) => a - b);
  const ticks = thinned([...levels.keys()], MOST_WORD_TICKS);
  const labels = ticks.map((tick) => shortened(String(shownValue(problem, slot, levels[tick])), 18));
  return axisOf(titleOf(problem, slot), ticks, labels, {
    isLog: false,
    ends: [-0.5, levels.length - 0.5],
    place: (value) => (levels.includes(value) ? levels.indexOf(value) : null),
  });
}
