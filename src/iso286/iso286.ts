import { snapToDecimal } from "../numeric/decimal.js";
import { generalTolerance, isGeneralClass } from "./general-tolerances.js";
import {
  DELTA,
  FINE_STEPS,
  HOLE_J_UPPER,
  MAIN_STEPS,
  SHAFT_LOWER,
  SHAFT_UPPER,
  TOLERANCES,
} from "./tables.js";

/** Deviations from the nominal size, on the diameter, in µm. */
export interface Deviations {
  upper: number;
  lower: number;
}

export interface ToleranceClass {
  /** In lower case. */
  letter: string;
  grade: number;
  isHole: boolean;
}

interface SizeSteps {
  main: number;
  fine: number;
  isUpToOneMillimetre: boolean;
}

const SHAFT_CLASS = /^(js|[a-hjkmnpr-u])([1-9]|1[0-8])$/;
const HOLE_CLASS = /^(JS|Js|[A-HJKMNPR-U])([1-9]|1[0-8])$/;
export const CLASS_FORM = "a letter from A to U for a hole, or a to u for a shaft, and a grade from 1 to 18";

export function parseToleranceClass(text: string): ToleranceClass | undefined {
  const hole = HOLE_CLASS.exec(text);
  const match = hole ?? SHAFT_CLASS.exec(text);
  if (!match) return undefined;
  return { letter: match[1].toLowerCase(), grade: Number(match[2]), isHole: hole !== null };
}

function sizeSteps(size: number): SizeSteps | undefined {
  // A size on a boundary belongs to the lower step, also after a unit conversion has rounded it upwards.
  const millimetres = size * 1000 * (1 - 1e-9);
  const main = MAIN_STEPS.findIndex((end) => millimetres <= end);
  if (!(millimetres > 0) || main < 0) return undefined;
  const fine = FINE_STEPS.findIndex((end) => millimetres <= end);
  return { main, fine, isUpToOneMillimetre: millimetres <= 1 };
}

/** NaN stands for a cell that the standard leaves empty. */
function cell(row: (number | null)[] | undefined, step: number): number {
  return row?.[step] ?? Number.NaN;
}

function shaftUpper({ letter, grade }: ToleranceClass, steps: SizeSteps, tolerance: number): number {
  if (letter <= "h") return cell(SHAFT_UPPER[letter], steps.fine);
  if (letter === "k" && (grade < 4 || grade > 7)) return tolerance;
  return cell(SHAFT_LOWER[letter === "j" ? `j${grade}` : letter], steps.fine) + tolerance;
}

function holeUpper({ letter, grade }: ToleranceClass, steps: SizeSteps, tolerance: number): number {
  if (letter <= "h") return tolerance - cell(SHAFT_UPPER[letter], steps.fine);
  if (letter === "j") return cell(HOLE_J_UPPER[`J${grade}`], steps.fine);
  if (letter === "m" && grade === 6 && MAIN_STEPS[steps.main] === 315) return -9;
  const mirrored = -cell(SHAFT_LOWER[letter], steps.fine);
  const isUpToThreeMillimetres = steps.main === 0;
  if (grade <= (letter <= "n" ? 8 : 7)) {
    return isUpToThreeMillimetres ? mirrored : mirrored + cell(DELTA[grade], steps.main);
  }
  if (letter === "k") return isUpToThreeMillimetres ? 0 : Number.NaN;
  if (letter === "n" && steps.isUpToOneMillimetre) return Number.NaN;
  return letter === "n" && !isUpToThreeMillimetres ? 0 : mirrored;
}

export const ANY_CLASS_FORM = `A class is ${CLASS_FORM}; or one of ISO2768-f, -m, -c and -v.`;

export function isToleranceClass(text: string): boolean {
  return parseToleranceClass(text) !== undefined || isGeneralClass(text);
}

/** The limits of a class such as "H9" or "ISO2768-m" on a size in metres, or the reason why the standard gives none. */
export function isoDeviations(size: number, className: string): Deviations | string {
  if (isGeneralClass(className)) {
    const upper = generalTolerance(size, className);
    return typeof upper === "string" ? upper : { upper, lower: -upper };
  }
  const parsed = parseToleranceClass(className);
  if (!parsed) return `"${className}" is not an ISO 286 class in the tables`;
  const steps = sizeSteps(size);
  if (!steps) return `the ISO 286 tables give ${className} only for sizes above 0 and up to 500 mm`;

  const tolerance = cell(TOLERANCES[parsed.grade], steps.main);
  const upperOf = parsed.isHole ? holeUpper : shaftUpper;
  const upper = parsed.letter === "js" ? tolerance / 2 : upperOf(parsed, steps, tolerance);
  if (steps.isUpToOneMillimetre && (parsed.letter <= "b" || parsed.grade >= 14 || Number.isNaN(upper))) {
    return `ISO 286 does not define ${className} for sizes up to 1 mm`;
  }
  if (Number.isNaN(upper)) {
    const range = `over ${FINE_STEPS[steps.fine - 1] ?? 0} up to ${FINE_STEPS[steps.fine]} mm`;
    return `ISO 286 does not define ${className} for sizes ${range}`;
  }
  const magnitude = Math.abs(upper) + tolerance;
  return { upper: snapToDecimal(upper, magnitude), lower: snapToDecimal(upper - tolerance, magnitude) };
}

/** On the diameter, in µm; negative where the parts interfere. */
export interface Clearance {
  min: number;
  max: number;
}

export function clearanceOf(hole: Deviations, shaft: Deviations): Clearance {
  const gap = (bore: number, rod: number): number =>
    snapToDecimal(bore - rod, Math.abs(bore) + Math.abs(rod));
  return { min: gap(hole.lower, shaft.upper), max: gap(hole.upper, shaft.lower) };
}

export function kindOfFit({ min, max }: Clearance): "clearance" | "transition" | "interference" {
  if (min >= 0) return "clearance";
  return max <= 0 ? "interference" : "transition";
}
