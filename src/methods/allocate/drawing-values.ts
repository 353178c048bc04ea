// The tolerances that a drawing can have: two digits, or an ISO grade.

import type { Deviations } from "../../findings/allocation/finding.js";
import { isoDeviations, parseToleranceClass } from "../../iso286/iso286.js";
import { roundToDigits } from "../../numeric/decimal.js";
import { indexesTo } from "../../numeric/indexes.js";
import type { UnitScale } from "../../numeric/unit-scale.js";
import type { StackRow } from "../../problem/problem.js";
import type { DrawnBand, FreeRow } from "./cheapest.js";

const MILLIMETRE = 1e-3;
/** In metres. Nothing finer is made. */
const FINEST = 1e-6;
/** Of a dimension that has no size to bound it. */
const WIDEST = 0.1;
const MOST_GRADE = 18;
/** Keeps the rounding of a unit from deciding a width that equals a value. */
const MARGIN = 1 + 1e-9;

/** The class's letter stays, so its middle moves with the grade. The widest comes first. */
function gradesOf(className: string, nominal: number, middle: number): DrawnBand[] {
  return indexesTo(MOST_GRADE).flatMap((index) => {
    const graded = className.replace(/\d+$/, String(MOST_GRADE - index));
    const limits = isoDeviations(nominal, graded);
    if (typeof limits === "string") return [];
    const [upper, lower] = [limits.upper / 1e6, limits.lower / 1e6];
    return { width: upper - lower, move: (upper + lower) / 2 - middle, className: graded };
  });
}

/** The widths of two digits next above and below one. `unit` is the width at which the drawing shows 1. */
function twoDigitsNear(width: number, unit: number): number[] {
  const step = 10 ** (Math.floor(Math.log10((MARGIN * width) / unit)) - 1);
  const below = Math.floor((MARGIN * width) / unit / step);
  return [below + 1, below].map((count) => roundToDigits(count * step, 2) * unit);
}

export function freeRow(
  input: number,
  row: StackRow,
  nominal: number,
  old: Deviations,
  unit: UnitScale,
): FreeRow {
  const middle = (old.upper + old.lower) / 2;
  const finest = Math.max(FINEST, row.finest ?? 0);
  const cost = row.cost * MILLIMETRE;
  const allGrades =
    old.className && parseToleranceClass(old.className) ? gradesOf(old.className, nominal, middle) : [];
  const grades = allGrades.filter(({ width }) => MARGIN * width >= finest);
  if (grades.length > 0) {
    const valuesNear = (wanted: number): DrawnBand[] =>
      grades.slice(
        Math.max(
          0,
          grades.findLastIndex(({ width }) => width > MARGIN * wanted),
        ),
      );
    return {
      input,
      cost,
      least: grades[grades.length - 1].width,
      most: grades[0].width,
      grades,
      valuesNear,
    };
  }
  // A size shows half of its width, behind the ±.
  const shownAsOne = unit.factor * (row.kind === "size" ? 2 : 1);
  const least = twoDigitsNear(finest, shownAsOne).findLast((width) => MARGIN * width >= finest) as number;
  const widest =
    row.kind === "size" && nominal !== 0 ? Math.max(Math.abs(nominal) / 2, old.upper - old.lower) : WIDEST;
  const most = Math.max(least, twoDigitsNear(widest, shownAsOne)[1]);
  const valuesNear = (wanted: number): DrawnBand[] =>
    twoDigitsNear(wanted, shownAsOne).flatMap((width) => (width <= MARGIN * most ? { width, move: 0 } : []));
  return { input, cost, least, most, valuesNear };
}
