// Which inputs a study has, and what the form knows of each.
import type { InputDeclaration } from "../../models/define-model.js";
import { findBuiltInModel } from "../../models/index.js";
import { fillingOf, MATERIALS } from "../../models/materials.js";
import type { Path } from "../../study/mistakes.js";
import { describeLimits } from "../../study/model-inputs.js";
import type { StudyText } from "../text/study-text.js";

export interface StudyInput {
  name: string;
  /** Its meaning and limits. Empty for a name of the study's own. */
  meaning: string;
  /** "" for a pure number, and undefined where no model tells. */
  unit?: string;
  /** The words that it can be. */
  choices?: string[];
  /** Its default, as a study would give it. */
  fallback?: string;
  /** What holds where the study does not give it. Undefined if it must. */
  ifLeftOut?: string;
}

function classesOf(letters: string, grades: number[]): string[] {
  return letters.split(" ").flatMap((letter) => grades.map((grade) => `${letter}${grade}`));
}

/** The usual ones; the text takes any. */
export const ISO_CLASSES: string[] = [
  ...classesOf("H D E F G JS K M N P", [6, 7, 8, 9, 10, 11]),
  ...classesOf("h c d e f g js k m n p r s", [5, 6, 7, 8, 9, 10, 11]),
];

/** The names that stand for a class in a tolerance. */
export function classNames(study: StudyText): string[] {
  const named = study.keysAt(["uncertain"]).map((name) => study.textAt(["uncertain", name, "class"]));
  return named.filter((name) => study.has(["variables", name]) || study.has(["parameters", name]));
}

function describe(name: string, inputs: Record<string, InputDeclaration>, study: StudyText): StudyInput {
  const input = inputs[name];
  if (input.kind !== "quantity") {
    const choices =
      input.kind === "choice"
        ? [...input.options]
        : [...new Set([...study.keysAt(["materials"]), ...Object.keys(MATERIALS)])];
    const ifLeftOut = input.default && `${input.default} (default)`;
    return { name, meaning: input.description, choices, fallback: input.default, ifLeftOut };
  }
  const { unit, description } = input;
  const limits = describeLimits(input, unit);
  const known = { name, unit, meaning: limits ? `${description}; ${limits}` : description };
  const filling = fillingOf(name, inputs);
  if (input.default !== undefined && !filling)
    return { ...known, fallback: `${input.default} ${unit}`.trim(), ifLeftOut: `${input.default} (default)` };
  return {
    ...known,
    ifLeftOut: filling ? `from the ${filling.part}` : input.optional ? "optional" : undefined,
  };
}

/** A table of runs and a program state their inputs' units in the study. */
function inputsOfModel(study: StudyText, path: Path): StudyInput[] {
  const model = findBuiltInModel(study.textAt(path));
  if (model) return Object.keys(model.inputs).map((name) => describe(name, model.inputs, study));
  const declared = [...path, "inputs"];
  return study
    .keysAt(declared)
    .map((name) => ({ name, meaning: "", unit: study.textAt([...declared, name]) }));
}

/** The models' inputs in the order declared, and then the study's own names. */
export function inputsOf(study: StudyText): StudyInput[] {
  const ofModels = study.keysAt(["models"]).flatMap((label) => {
    const path = ["models", label];
    const inputs = inputsOfModel(study, study.has([...path, "use"]) ? [...path, "use"] : path);
    return inputs.filter(({ name }) => !study.has([...path, "with", name]));
  });
  const classes = classNames(study);
  const own = [
    ...["parameters", "variables", "uncertain"].flatMap((section) => study.keysAt([section])),
    ...namesInCases(study),
  ].map(
    (name): StudyInput => ({ name, meaning: "", choices: classes.includes(name) ? ISO_CLASSES : undefined }),
  );
  const all = [...inputsOfModel(study, ["model"]), ...ofModels, ...own];
  return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index);
}

/** Empty where the cases are in a table. */
export function caseNames(study: StudyText): string[] {
  return study.textAt(["cases", "file"]) ? [] : study.keysAt(["cases"]);
}

export function namesInCases(study: StudyText): string[] {
  const names = caseNames(study).flatMap((name) => study.keysAt(["cases", name]));
  return [...new Set(names)].filter((name) => name !== "share");
}

/** Those that the study gives, in its own order, then those that it must give, and last those that it computes. */
export function usualInputs(study: StudyText, inputs: StudyInput[]): StudyInput[] {
  const names = [
    ...study.keysAt(["parameters"]),
    ...namesInCases(study),
    ...study.keysAt(["variables"]),
    ...study.keysAt(["uncertain"]),
    ...inputs
      .filter(({ name, ifLeftOut }) => ifLeftOut === undefined && !study.has(["derived", name]))
      .map(({ name }) => name),
    ...study.keysAt(["derived"]),
  ];
  return names.flatMap((name) => inputs.filter((input) => input.name === name));
}
