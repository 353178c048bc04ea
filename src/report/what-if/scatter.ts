// An uncertain input in the words of a study file, read back from a problem and written into one.

import { roundToDigits, roundToStep } from "../../numeric/decimal.js";
import type { DistributionName } from "../../numeric/probability/distributions.js";
import { ARGUMENTS } from "../../problem/distribution-arguments.js";
import { append, constant, formulaAt, operation, slotFor } from "../../problem/formulas.js";
import type { Definition, Formula, Problem, Slot } from "../../problem/problem.js";
import { mapTolerance, type ToleranceOf, toleranceArguments } from "../../problem/tolerance.js";

type Uncertain = Definition & { kind: "uncertain" };

export interface Scatter {
  /** A key of `KINDS`. */
  kind: string;
  args: Record<string, Formula>;
  /** Of a tolerance: the ISO class that gives its deviations. */
  className?: Formula;
}

/** The arguments of each kind. */
export const KINDS: Record<string, readonly string[]> = {
  ...ARGUMENTS,
  tolerance: ["nominal", "upper", "lower", "cpk", "meanShift"],
  "uninspected tolerance": ["nominal", "upper", "lower", "cpk", "meanShift"],
  "uniform tolerance": ["nominal", "upper", "lower"],
};

/** The distribution of each kind of tolerance. */
const TOLERANCES: Record<string, DistributionName> = {
  tolerance: "normal",
  "uninspected tolerance": "uninspected-normal",
  "uniform tolerance": "uniform",
};

/** These hold only values above 0, so they move by a factor. The others move by a distance. */
const SCALED_KINDS = ["lognormal", "log-uniform", "weibull", "exponential"];
const POSITIONS = ["mean", "min", "mode", "max", "nominal"];

export function scatterOf(problem: Problem, slot: Slot): Scatter {
  const { distribution, args, tolerance } = problem.quantities[slot].definition as Uncertain;
  if (!tolerance) {
    const named = KINDS[distribution].map((name, index) => [name, formulaAt(problem, args[index])]);
    return { kind: distribution, args: Object.fromEntries(named) };
  }
  const { className, ...parts } = mapTolerance(tolerance, (part) => formulaAt(problem, part));
  if (distribution === "uniform") return { kind: "uniform tolerance", args: parts, className };
  const kind = distribution === "normal" ? "tolerance" : "uninspected tolerance";
  return { kind, args: { ...parts, meanShift: parts.meanShift ?? constant(0) }, className };
}

/** Whether this argument changes when the distribution is moved. */
export function movesWithValue(kind: string, argument: string): boolean {
  return SCALED_KINDS.includes(kind) ? argument !== "shape" : POSITIONS.includes(argument);
}

/** The distribution with its median taken from one value to another. */
export function moved(scatter: Scatter, from: number, to: number): Scatter {
  const isScaled = SCALED_KINDS.includes(scatter.kind);
  const move = (formula: Formula): Formula => {
    if (formula.op === "number" && !Number.isFinite(formula.value)) return formula;
    if (isScaled) return operation("multiply", formula, constant(to / from));
    return operation("add", formula, constant(to - from));
  };
  const args = Object.entries(scatter.args).map(([name, formula]) => [
    name,
    movesWithValue(scatter.kind, name) ? move(formula) : formula,
  ]);
  return { ...scatter, args: Object.fromEntries(args) };
}

/** The tolerance with the deviations of a class at its nominal size. */
export function withClass(problem: Problem, scatter: Scatter, className: Formula): Scatter {
  const slots = { size: slotFor(problem, scatter.args.nominal), className: slotFor(problem, className) };
  const limit = (side: "upper" | "lower"): Formula => ({
    op: "slot",
    slot: append(problem, { kind: "iso-limit", side, ...slots }),
  });
  return { ...scatter, className, args: { ...scatter.args, upper: limit("upper"), lower: limit("lower") } };
}

export function definitionOf(problem: Problem, { kind, args, className }: Scatter): Definition {
  const slotOf = (formula: Formula): Slot => slotFor(problem, formula);
  const distribution = TOLERANCES[kind];
  if (!distribution)
    return {
      kind: "uncertain",
      distribution: kind as DistributionName,
      args: KINDS[kind].map((name) => slotOf(args[name])),
    };
  const tolerance = { ...args, className } as ToleranceOf<Formula>;
  return {
    kind: "uncertain",
    distribution,
    args: toleranceArguments(tolerance, { number: constant, operate: operation }).map(slotOf),
    tolerance: mapTolerance(tolerance, slotOf),
  };
}

/** A distribution of another kind to start from, with about this mean and sd. */
export function similarScatter(kind: string, mean: number, sd: number): Scatter {
  // A uniform reaches √3 sd from its mean, a symmetric triangle √6 sd, and a tolerance at cpk 1 reaches 3 sd.
  const reach = sd * Math.sqrt({ triangular: 6, tolerance: 9, "uninspected tolerance": 9 }[kind] ?? 3);
  // Justus et al. (1978) give Weibull's shape from sd / mean; the scale keeps the centre as the median.
  const shape = (sd / mean) ** -1.086;
  const step = sd > 0 ? 10 ** (Math.floor(Math.log10(sd)) - 2) : 0;
  const round = (value: number): number => (step ? roundToStep(value, step) : value);
  const values: Record<string, number> = {
    mean: round(mean),
    mode: round(mean),
    nominal: round(mean),
    sd: round(sd),
    min: kind === "normal" ? -Infinity : round(mean - reach),
    max: kind === "normal" ? Infinity : round(mean + reach),
    upper: round(reach),
    lower: round(-reach),
    cpk: 1,
    meanShift: 0,
    shape: roundToDigits(shape, 3),
    scale: round(mean / Math.LN2 ** (1 / shape)),
  };
  return { kind, args: Object.fromEntries(KINDS[kind].map((name) => [name, constant(values[name])])) };
}
