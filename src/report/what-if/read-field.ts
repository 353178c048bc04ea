import { ANY_CLASS_FORM, isToleranceClass } from "../../iso286/iso286.js";
import { findBuiltInModel } from "../../models/index.js";
import { isSpread } from "../../problem/distribution-arguments.js";
import type { Problem } from "../../problem/problem.js";
import { asSpread, requireLike, type Term, unitTraits, valueTerm } from "../../study/expressions/term.js";
import { MistakeLog, quoted, Refusal } from "../../study/mistakes.js";
import { checkPlausible } from "../../study/plausibility.js";
import { Scope } from "../../study/scope.js";
import { parseUnit } from "../../study/units/unit.js";
import { parseValue } from "../../study/units/value.js";
import type { Field, Value } from "./fields.js";

export interface Reading {
  value: Value;
  warning?: string;
}

/** The first model that takes the field's quantity as it is, and what it calls that input. */
function takerOf(problem: Problem, { slot }: Field): { model: string; input: string } | undefined {
  for (const { source, inputs } of problem.calls) {
    const input = inputs.find((each) => each.slot === slot);
    if (input && source.kind === "built-in" && findBuiltInModel(source.name))
      return { model: source.name, input: input.name };
  }
  return undefined;
}

/** A bare number is in the unit that stands beside the field. */
function termOf({ unit, part }: Field, text: string, user: string): Term {
  const declared = parseUnit(unit.text);
  const shown = { ...declared, offset: unit.offset };
  const typed = parseValue(text);
  if (typed.unit.text === "") return valueTerm({ number: typed.number, unit: shown });
  if (part === "sd" && typed.unit.text === "%" && unit.text !== "%")
    throw new Refusal("an sd in % could be absolute, or a share of the mean", "Give the spread itself.");
  const isDifference = declared.offset !== unit.offset || isSpread(part ?? "");
  const term = isDifference ? asSpread(valueTerm(typed)) : valueTerm(typed);
  requireLike(term, unitTraits(shown), user);
  return term;
}

function readNumber(problem: Problem, field: Field, text: string): Reading {
  const isValue = !field.part || field.part === "mean" || field.part === "nominal";
  const taker = isValue ? takerOf(problem, field) : undefined;
  const term = termOf(field, text, taker?.model ?? field.name);
  const value = term.constant as number;
  if (field.part === "sd" && value < 0) throw new Refusal("sd is below 0");
  if (field.part === "cpk" && value <= 0) throw new Refusal("cpk must be above 0");
  const log = new MistakeLog(() => ({ file: field.name }));
  if (taker) checkPlausible(taker.input, term, new Scope(log, () => false));
  return { value, warning: log.warnings[0] };
}

/** Reads what was typed or chosen as the command reads it, and throws the command's `Refusal`. */
export function readField(problem: Problem, field: Field, typed: string): Reading {
  const text = typed.trim();
  const choice = field.choices?.find(({ label }) => label === typed);
  if (choice) return { value: choice.value };
  if (text === "" && field.blank !== undefined) return { value: field.blank };
  if (text === "") throw new Refusal(`${field.name} needs a value`, "Type one, or undo the change.");
  if (!field.isClass) return readNumber(problem, field, text);
  if (isToleranceClass(text)) return { value: text };
  throw new Refusal(`${quoted(text)} is not an ISO 286 class in the tables`, ANY_CLASS_FORM);
}
