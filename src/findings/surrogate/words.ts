import { difference, dot } from "../../numeric/sums.js";
import { asDifference } from "../../numeric/unit-scale.js";
import type { Problem } from "../../problem/problem.js";
import type { StepFacts } from "../kind.js";
import { figureOf } from "../show/figures.js";
import { digitsFor } from "../show/format.js";
import type { Entry, Passage } from "../show/passage.js";
import { counted } from "../show/wording.js";
import { formatError, isPoor, type SurrogateFinding, type SurrogateFit } from "./finding.js";

function momentsEntry({ slot, polynomial }: SurrogateFit, problem: Problem): Entry[] {
  if (!polynomial) return [];
  const { name, unit } = problem.quantities[slot];
  const [mean, sd] = [figureOf(polynomial.mean, unit), figureOf(polynomial.sd, asDifference(unit))];
  const value = [{ cell: mean, unit: unit.text, digits: digitsFor(mean, sd) }];
  return [{ term: name, value, remark: ["sd ", { cell: sd, unit: unit.text, digits: 4 }] }];
}

function errorEntry(fit: SurrogateFit, problem: Problem): Entry {
  const { slot, rows, error, actual, predicted, polynomial, table } = fit;
  const { name, unit } = problem.quantities[slot];
  const residuals = difference(predicted, actual);
  const size = figureOf(Math.sqrt(dot(residuals, residuals) / residuals.length), asDifference(unit));
  const basis = polynomial
    ? `a polynomial of ${counted(polynomial.terms, "term")} from ${counted(rows, "run")}`
    : `${counted(rows, "row")} of ${table}`;
  return {
    term: name,
    value: [formatError(error)],
    role: isPoor(fit) ? ["a poor fit"] : undefined,
    remark: [{ cell: size, unit: unit.text, digits: 2 }, `; ${basis}`],
  };
}

export function surrogatePassages({ fits }: SurrogateFinding, { problem }: StepFacts): Passage[] {
  const moments = fits.flatMap((fit) => momentsEntry(fit, problem));
  const scatter = {
    heading: "Scatter",
    note: "mean and standard deviation",
    entries: moments,
    topic: "moments",
  };
  return [
    ...(moments.length > 0 ? [scatter] : []),
    {
      heading: "Surrogate error",
      note: "cross-validated, as a share of the output's standard deviation",
      entries: fits.map((fit) => errorEntry(fit, problem)),
      topic: "surrogate",
    },
  ];
}
