// What is not known of a study's own constants: those of a fitted distribution, of a calibration and of a table's fit.

import { sum } from "simple-statistics";
import type { Columns } from "../../engine/rows.js";
import { columnsFrom } from "../../engine/rows.js";
import type { Calibration } from "../../findings/calibration/finding.js";
import type { Sighting } from "../../findings/outcome.js";
import { isPoor } from "../../findings/surrogate/words.js";
import type { Axis, Positions } from "../../numeric/calculus/span.js";
import { roundToDigits } from "../../numeric/decimal.js";
import type { FamilyName, Fit } from "../../numeric/probability/families.js";
import { constantsOf, FAMILIES, fitOfConstants } from "../../numeric/probability/families.js";
import { errorOfFit } from "../../numeric/probability/fit-distribution.js";
import type { Variable } from "../../problem/domain.js";
import { boundsOf, variablesOf } from "../../problem/domain.js";
import { describeSample, type FittedSample, sizeOf } from "../../problem/fitted-sample.js";
import { formulaValue } from "../../problem/formulas.js";
import type { Problem, Slot } from "../../problem/problem.js";
import {
  constantAt,
  isStatistic,
  statisticAt,
  statisticsBehind,
  upstreamInPart,
} from "../../problem/queries.js";
import type { TableOutput } from "../../problem/table-model/outputs.js";
import { tableOutputsOf } from "../../problem/table-model/outputs.js";
import { outsideTheDataOf } from "../../problem/table-model/source.js";
import { counted, formatCount, listed } from "../../wording/format.js";
import { clamp, constantOf } from "../calibrate/constants.js";

/** Some quantities, and how far they may be off. */
export interface ErrorSource {
  slots: Slot[];
  axes: Axis[];
  /** Their values at a position on each axis. */
  valuesAt(positions: Positions): number[];
  /** Says what the doubt rests on, and what would lessen it. It takes `factor` times as much data to settle it. */
  describe?(factor: number): string;
  /** Its error has no known size. */
  isUnbounded?: boolean;
  /** The model behind it is wrong, so it shows no failure either. */
  isMisfit?: boolean;
  /** Part of the caution that a row gets where its error is not known. */
  caution?: string;
}

/** A number this large stands for an open end, and leaves no NaN where two of them cancel. */
export const OPEN_END = 1e100;

/** Such as "About 45 may settle it." */
export function moreData(count: number, factor: number): string {
  const needed = Math.ceil(roundToDigits(Math.max(2, factor) * count, 2));
  return factor < 1e4 ? `About ${formatCount(needed)} may settle it.` : "Measure more.";
}

function fittedSource(
  name: string,
  family: FamilyName,
  slots: Slot[],
  fit: Fit,
  sample: FittedSample,
): ErrorSource {
  const moved = errorOfFit(family, sample);
  return {
    slots,
    axes: [{ isRound: true }, { isRound: true }],
    valuesAt: (positions) => Object.values(constantsOf(family, moved(fit, positions))),
    describe: (factor) =>
      `It rests on ${describeSample(sample)} of ${name}. ${moreData(sizeOf(sample), factor)}`,
  };
}

/** `problem` still has the fitted constants as variables. */
export function calibratedSource(problem: Problem, calibration: Calibration): ErrorSource {
  const { fitted, points, axes = [], offset, trendWith } = calibration;
  const constants = fitted.map(({ slot }) => {
    const variable = variablesOf(problem).find((each) => each.slot === slot) as Variable;
    return constantOf(variable, ...boundsOf(variable.domain));
  });
  const names = listed(constants.map(({ name }) => name));
  return {
    slots: fitted.map(({ slot }) => slot),
    axes: axes.map(() => ({ isRound: true })),
    valuesAt: (positions) =>
      constants.map((each, index) => {
        const { value } = fitted[index];
        // The way out from the fitted values ends on the ellipsoid, whose middle may lie beside them.
        const toMiddle = Math.hypot(...positions) * (offset?.[index] ?? 0);
        const shift = toMiddle + sum(axes.map((axis, which) => positions[which] * axis[index]));
        const coordinate = each.isLogarithmic ? Math.sign(value) * Math.log(Math.abs(value)) : value;
        return shift === 0 ? value : each.valueAt(clamp(each, coordinate + shift));
      }),
    describe(factor) {
      if (trendWith !== undefined)
        return `It rests on a fit of ${names} that does not follow the measurements.`;
      if (axes.length === 0)
        return `The measurements give ${names} no interval. Add tests, or fit fewer constants.`;
      return `It rests on the fit of ${names} to ${counted(points.length, "measurement")}. ${moreData(points.length, factor)}`;
    },
    isUnbounded: axes.length === 0 || trendWith !== undefined,
    isMisfit: trendWith !== undefined,
  };
}

/** The errors of a table's outputs may well go together, so all may be at their worst at once. */
function surrogateSource({ shift, file, surface }: TableOutput): ErrorSource {
  const isUnbounded = isPoor(surface);
  const cause = isUnbounded
    ? `It rests on a poor fit of ${surface.name} to ${file}`
    : `Its margin is within the error of the fit to ${file}`;
  return {
    slots: [shift],
    axes: [{ isRound: false }],
    valuesAt: (positions) => positions,
    describe: () => `${cause}. Check it with the real model, or add runs near this design.`,
    isUnbounded,
    caution: outsideTheDataOf(file),
  };
}

/** Those that a study has from the start. */
export function errorSourcesOf(problem: Problem): ErrorSource[] {
  const fitted = problem.quantities.flatMap(({ name, definition }) => {
    if (definition.kind !== "uncertain" || !definition.fittedTo || !(definition.distribution in FAMILIES))
      return [];
    const [family, slots] = [definition.distribution as FamilyName, definition.args.slice(0, 2)];
    // What-if may have moved the fit, so it is read from its arguments.
    const valueAt = (slot: Slot): number => {
      const own = problem.quantities[slot].definition;
      return own.kind === "formula"
        ? formulaValue(own.formula, valueAt)
        : (constantAt(problem, slot) ?? Number.NaN);
    };
    const fit = fitOfConstants(family, slots.map(valueAt));
    const { fittedTo: measurements, censored } = definition;
    return fittedSource(name, family, slots, fit, { measurements, censored });
  });
  return [...fitted, ...tableOutputsOf(problem).map(surrogateSource)];
}

/** A statistic is itself a source of error to whatever reads it. */
export function statisticSource({ slot, value, low, high }: Sighting): ErrorSource {
  const valueAt = (position: number): number => {
    const end = Math.max(-OPEN_END, Math.min(OPEN_END, position < 0 ? low : high));
    const reach = Math.abs(position);
    if (reach === 0 || !Number.isFinite(value)) return reach === 0 ? value : end;
    if (reach === 1) return end;
    // Towards an open end, the points go out by decades.
    const decades = (Math.abs(value) || 1) * 10 ** (8 * reach - 4);
    return value + (Math.abs(end) === OPEN_END ? Math.sign(end) * decades : reach * (end - value));
  };
  return {
    slots: [slot],
    axes: low === high ? [] : [{ isRound: false }],
    valuesAt: ([position = 0]) => [valueAt(position)],
  };
}

/** The sources that reach these quantities other than through a statistic. A table's error does only by its own output. */
export function sourcesBehind(problem: Problem, sources: ErrorSource[], slots: Slot[]): ErrorSource[] {
  const upstream = new Set(upstreamInPart(problem, slots));
  for (const { slot, shift } of tableOutputsOf(problem)) if (!upstream.has(slot)) upstream.delete(shift);
  return sources.filter((source) => source.slots.some((slot) => upstream.has(slot)));
}

export function axesOf(sources: ErrorSource[]): Axis[] {
  return sources.flatMap(({ axes }) => axes);
}

/** A column for each quantity that the sources move, with a row for each point. */
export function columnsAt(sources: ErrorSource[], points: Positions[]): Columns {
  const columns: Columns = new Map();
  let first = 0;
  for (const { slots, axes, valuesAt } of sources) {
    const rows = points.map((point) => valuesAt(point.slice(first, first + axes.length)));
    for (const [slot, column] of columnsFrom(slots, rows)) columns.set(slot, column);
    first += axes.length;
  }
  return columns;
}

/** Those behind these quantities, also through their statistics. */
export function sourcesThrough(problem: Problem, sources: ErrorSource[], slots: Slot[]): ErrorSource[] {
  const operands = statisticsBehind(problem, slots).map((slot) => statisticAt(problem, slot).of);
  return sourcesBehind(problem, sources, [...slots, ...operands]);
}

/** The statistics that these quantities read, other than through others. */
export function statisticsReadBy(problem: Problem, slots: Slot[]): Slot[] {
  return upstreamInPart(problem, slots).filter((slot) => isStatistic(problem, slot));
}
