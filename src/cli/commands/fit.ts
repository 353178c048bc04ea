import type { Command } from "commander";
import {
  CLASS_FORM,
  type Clearance,
  clearanceOf,
  type Deviations,
  isoDeviations,
  kindOfFit,
  parseToleranceClass,
} from "../../iso286/iso286.js";
import { roundToDigits } from "../../numeric/decimal.js";
import { toSi } from "../../numeric/unit-scale.js";
import { toJson } from "../../results/json.js";
import { catchRefusal, quoted, Refusal, refuseFile } from "../../study/mistakes.js";
import { LENGTH, sameDimension } from "../../study/units/dimension.js";
import { parseValue } from "../../study/units/value.js";
import { aligned, print } from "../terminal.js";

interface Part {
  className: string;
  deviations: Deviations;
}

interface Fit {
  /** In metres. */
  size: number;
  hole?: Part;
  shaft?: Part;
}

const EXAMPLE = "Write, for example: tribopt fit 40mm H9/d9";

function readSize(typed: string): number {
  const { number, unit } = parseValue(typed);
  if (unit.text === "") throw new Refusal(`the size ${quoted(typed)} needs a unit`, `Write ${number}mm.`);
  if (!sameDimension(unit.dimension, LENGTH)) throw new Refusal(`${quoted(typed)} is not a length`, EXAMPLE);
  return toSi(number, unit);
}

function readFit(typedSize: string, words: string[]): Fit {
  // Every class has a grade, so a word without a digit before one is the unit of "40 mm".
  const hasSpacedUnit = words.length > 1 && !/\d/.test(words[0]);
  const fit: Fit = { size: readSize(hasSpacedUnit ? `${typedSize} ${words[0]}` : typedSize) };
  const typedClasses = words.slice(hasSpacedUnit ? 1 : 0).join(" ");
  for (const className of typedClasses.trim().split(/\s*\/\s*|\s+/)) {
    const parsed = parseToleranceClass(className);
    if (!parsed) {
      throw new Refusal(
        `${quoted(className)} is not an ISO 286 class in the tables`,
        `A class is ${CLASS_FORM}.`,
      );
    }
    const side = parsed.isHole ? "hole" : "shaft";
    const earlier = fit[side];
    if (earlier) {
      throw new Refusal(
        `${earlier.className} and ${className} are both classes of a ${side}`,
        "A hole takes a capital letter and a shaft a small one, as in H9/d9.",
      );
    }
    const deviations = isoDeviations(fit.size, className);
    if (typeof deviations === "string") throw new Refusal(deviations);
    fit[side] = { className, deviations };
  }
  return fit;
}

function signed(micrometres: number): string {
  return micrometres > 0 ? `+${micrometres}` : String(micrometres);
}

/** To the micrometre, and further only where the value has more. */
function inMillimetres(micrometres: number): string {
  return (micrometres / 1000).toFixed(6).replace(/0{1,3}$/, "");
}

function partRow(side: string, size: number, { className, deviations: { upper, lower } }: Part): string[] {
  const limits = [lower, upper].map((deviation) => inMillimetres(size * 1e6 + deviation));
  return [`${side} ${className}`, `${signed(upper)} / ${signed(lower)} um`, `${limits.join(" to ")} mm`];
}

function clearanceRows({ min, max }: Clearance): string[][] {
  return [
    ["clearance", `${min} to ${max} um`, `on the diameter${min < 0 ? "; negative is interference" : ""}`],
    ["radialClearance", `${min / 2} to ${max / 2} um`, "as the models take it"],
  ];
}

function showFit(typedSize: string, words: string[], flags: { json?: boolean }): void {
  const { size, hole, shaft } = catchRefusal(
    () => readFit(typedSize, words),
    ({ message, mend }) => refuseFile("fit", message, mend),
  );
  const clearance = hole && shaft && clearanceOf(hole.deviations, shaft.deviations);
  if (flags.json) {
    process.stdout.write(toJson({ hole: hole?.deviations, shaft: shaft?.deviations, clearance }));
    return;
  }
  const classes = [hole, shaft].flatMap((part) => part?.className ?? []).join("/");
  const title = `${roundToDigits(size * 1000, 9)} mm ${classes}`;
  print([
    clearance ? `${title}: ${kindOfFit(clearance)} fit` : title,
    ...aligned([
      ...(hole ? [partRow("hole", size, hole)] : []),
      ...(shaft ? [partRow("shaft", size, shaft)] : []),
      ...(clearance ? clearanceRows(clearance) : []),
    ]),
  ]);
}

export function addFitCommand(program: Command): void {
  program
    .command("fit")
    .description("give the ISO 286 limits of a hole, a shaft or a fit")
    .argument("<size>", "the nominal size, such as 40mm")
    .argument("<class...>", "a class or a fit, such as H9, d9 or H9/d9")
    .option("--json", "print the deviations and the clearance as JSON, in um on the diameter")
    .action(showFit);
}
