import { momentsOf, sdOf } from "../../numeric/statistics/moments.js";
import { difference, dot } from "../../numeric/sums.js";
import { asDifference } from "../../numeric/unit-scale.js";
import type { Problem } from "../../problem/problem.js";
import { counted, formatShare, listed } from "../../wording/format.js";
import type { StepFacts } from "../kind.js";
import { figureOf } from "../show/figures.js";
import { digitsFor, formatCell } from "../show/format.js";
import type { Entry, Passage } from "../show/passage.js";
import type { SurrogateFinding, SurrogateFit } from "./finding.js";

/**
 * A table's fit is poor where it leaves more than 1 % of the variance unexplained. Its rows may be noisy measurements.
 * A polynomial's runs are exact, and a jump that it misses may show as less than that.
 */
const POOR_ERROR = { table: 0.1, polynomial: 0.05 };

/** Leaving a corner out of a table of two levels tests a guess that the fit never makes, so `unseen` overrules that. */
export function isPoor({
  error,
  polynomial,
  unseen,
}: Pick<SurrogateFit, "error" | "polynomial" | "unseen">): boolean {
  return !unseen && !(error <= POOR_ERROR[polynomial ? "polynomial" : "table"]);
}

/** The error to expect away from the runs, which is the one to show. */
export function expectedError({ error, unseen }: Pick<SurrogateFit, "error" | "unseen">): number {
  return unseen?.error ?? error;
}

export function formatError(error: number): string {
  return error < 1e-6 ? "under 0.0001 %" : formatCell(100 * error, "%", 2);
}

export function describeError(error: number): string {
  return `its cross-validated error is ${formatError(error)} of the output's standard deviation`;
}

function momentsEntry({ slot, polynomial }: SurrogateFit, problem: Problem): Entry[] {
  if (!polynomial) return [];
  const { name, unit } = problem.quantities[slot];
  const [mean, sd] = [figureOf(polynomial.mean, unit), figureOf(polynomial.sd, asDifference(unit))];
  const value = [{ cell: mean, unit: unit.text, digits: digitsFor(mean, sd) }];
  return [{ term: name, value, remark: ["sd ", { cell: sd, unit: unit.text, digits: 4 }] }];
}

/** In SI. A polynomial's runs in the tails are too rare to count as much as the others. */
function sizeOfError({ error, actual, predicted, polynomial, unseen }: SurrogateFit): number {
  if (polynomial?.seen) return error * polynomial.sd;
  if (unseen) return unseen.error * sdOf(momentsOf(actual));
  const residuals = difference(predicted, actual);
  return Math.sqrt(dot(residuals, residuals) / residuals.length);
}

function errorEntry(fit: SurrogateFit, problem: Problem): Entry {
  const { slot, rows, polynomial, table, unseen } = fit;
  const { name, unit } = problem.quantities[slot];
  const size = figureOf(sizeOfError(fit), asDifference(unit));
  const basis = polynomial
    ? `a polynomial of ${counted(polynomial.terms, "term")} from ${counted(rows, "run")}`
    : `${counted(rows, "row")} of ${table}`;
  const caveat = unseen ? `, which show too little of the effect of ${listed(unseen.inputs)}` : "";
  return {
    term: name,
    value: [formatError(expectedError(fit))],
    role: isPoor(fit) ? ["a poor fit"] : undefined,
    remark: [{ cell: size, unit: unit.text, digits: 2 }, `; ${basis}${caveat}`],
  };
}

export function surrogatePassages({ fits }: SurrogateFinding, { problem }: StepFacts): Passage[] {
  const moments = fits.flatMap((fit) => momentsEntry(fit, problem));
  const seen = fits.find(({ polynomial }) => polynomial?.seen)?.polynomial?.seen;
  return [
    { heading: "Scatter", note: "mean and standard deviation", entries: moments, topic: "moments" },
    {
      heading: "Surrogate error",
      note: "away from the runs, as a share of the output's standard deviation",
      entries: fits.map((fit) => errorEntry(fit, problem)),
      lines: seen
        ? [`The runs span at least the middle ${formatShare(seen)} of each input's distribution.`]
        : [],
      topic: "surrogate",
    },
  ];
}
