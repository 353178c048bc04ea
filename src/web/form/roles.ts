// An input is fixed, chosen, scattered, computed or given by the load cases. Changing that moves it to another section.

import * as z from "zod";
import { roundToDigits } from "../../numeric/decimal.js";
import { NAMED_SECTIONS } from "../../study/schema.js";
import { splitValue } from "../../study/units/value.js";
import { type Edit, inTurn, move, remove, set } from "../text/edits.js";
import type { StudyText } from "../text/study-text.js";
import type { Value } from "../text/yaml-text.js";
import { isRequired, type Shape } from "./keys.js";
import { caseNames, namesInCases, type StudyInput } from "./study-inputs.js";

export const ROLES = {
  parameters: "Fixed",
  variables: "Chosen by search",
  uncertain: "Scattered",
  derived: "Formula",
  cases: "By load case",
};

export type Role = keyof typeof ROLES;

/** The keys of each distribution. */
export const DISTRIBUTIONS: Map<string, Shape> = new Map(
  NAMED_SECTIONS.uncertain.options.map(({ shape: { distribution, ...shape } }) => [
    distribution.value,
    shape,
  ]),
);

export const VARIABLE_KEYS: Shape = z.object(NAMED_SECTIONS.variables.shape).shape;

export function roleOf(study: StudyText, name: string): Role {
  const sections = ["parameters", "variables", "uncertain", "derived"] as const;
  const section = sections.find((each) => study.has([each, name]));
  return section ?? (namesInCases(study).includes(name) ? "cases" : "parameters");
}

/** The value `factor` times as large, to start from. "" if it is no plain number. */
function scaled(value: string, factor: number): string {
  const [number, unit] = splitValue(value) ?? [];
  const product = Number(number) * factor;
  return Number.isFinite(product) && !unit?.includes(" ")
    ? `${roundToDigits(product, 6)} ${unit}`.trim()
    : "";
}

function middleOf(min: string, max: string): string {
  const [low, high] = [splitValue(min), splitValue(max)];
  if (!low || !high || low[1] !== high[1]) return min;
  return scaled(`${Number(low[0]) + Number(high[0])} ${low[1]}`, 0.5) || min;
}

/** One value that stands for the input as it is given. */
export function typicalValue(study: StudyText, { name, fallback = "" }: StudyInput): string {
  const role = roleOf(study, name);
  if (role === "cases") return study.textAt(["cases", caseNames(study)[0], name]);
  if (role === "derived") return fallback;
  const at = (...keys: (string | number)[]): string => study.textAt([role, name, ...keys]);
  const single = at() || at("start") || at("nominal") || at("mean") || at("mode") || at("values", 0);
  return single || (at("step") ? at("min") : middleOf(at("min"), at("max"))) || fallback;
}

/** A range about a value, which the user will then set. */
export function rangeAbout(value: string, share: number): { min: string; max: string } {
  const ends = [scaled(value, 1 - share), scaled(value, 1 + share)];
  const [min, max] = /^[-−]/.test(value) ? ends.reverse() : ends;
  return { min, max };
}

/** How wide the scatter is, only the user knows: that is left empty, and the check asks for it. */
export function distributionAbout(distribution: string, value: string): Value {
  const shape = DISTRIBUTIONS.get(distribution) ?? {};
  const keys = Object.keys(shape).filter((key) => isRequired(shape[key]));
  const entries = keys.map((key) => [key, ["mean", "mode", "nominal"].includes(key) ? value : ""]);
  return { distribution, ...Object.fromEntries(entries) };
}

function entryFor(role: Role, input: StudyInput, value: string): Value {
  if (role === "uncertain") return distributionAbout("normal", value);
  if (role !== "variables") return value;
  return input.choices ? { values: [value || input.choices[0]] } : rangeAbout(value, 0.5);
}

export function removeFromCases(name: string): Edit {
  return (study) => {
    if (namesInCases(study).join() === name) return remove(["cases"])(study);
    return inTurn(...caseNames(study).map((each) => remove(["cases", each, name])))(study);
  };
}

export function changeRole(input: StudyInput, role: Role): Edit {
  return (study) => {
    const { name } = input;
    const old = roleOf(study, name);
    const value = typicalValue(study, input);
    if (role === "cases") {
      const cases = caseNames(study).length > 0 ? caseNames(study) : ["case1", "case2"];
      return inTurn(remove([old, name]), ...cases.map((each) => set(["cases", each, name], value)))(study);
    }
    const entry = entryFor(role, input, value);
    if (old === "cases") return inTurn(removeFromCases(name), set([role, name], entry))(study);
    return move([old, name], [role, name], entry)(study);
  };
}
