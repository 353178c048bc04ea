import { basename } from "node:path";
import {
  choice,
  type InputDeclaration,
  type QuantityDeclaration,
  quantity,
} from "../../models/define-model.js";
import { toSi, type UnitScale } from "../../numeric/unit-scale.js";
import type { TextOutput } from "../../problem/problem.js";
import { quoted, Refusal } from "../../study/mistakes.js";
import { checkDeclaration } from "../../study/own-models/declaration.js";
import type { ProgramSpec } from "../../study/schema.js";
import type { FoundModel } from "../../study/study-files.js";
import { sameDimension } from "../../study/units/dimension.js";
import { parseUnit, scaleOf } from "../../study/units/unit.js";
import { parseValue } from "../../study/units/value.js";
import { checkDeck } from "./check-deck.js";
import type { Program } from "./run-program.js";

const LONGEST_NAME = 40;

function secondsOf(timeout: ProgramSpec["timeout"]): number {
  if (timeout === undefined) return Infinity;
  const { number, unit } = parseValue(String(timeout));
  if (number > 0 && sameDimension(unit.dimension, parseUnit("s").dimension)) return toSi(number, unit);
  const cause = `timeout: ${quoted(String(timeout))} is not a time above 0`;
  throw new Refusal(cause, "Write it with its unit, as in timeout: 60 s.");
}

/** Such as "python3 solve.py". It goes into the results, so it holds no folder. */
function nameOf(command: string[]): string {
  const words = command.filter((word) => /^[^-\s]\S*$/.test(word)).slice(0, 2);
  return (
    words
      .map((word) => basename(word))
      .join(" ")
      .slice(0, LONGEST_NAME) || "the program"
  );
}

function declareInput(entry: ProgramSpec["inputs"][string]): InputDeclaration {
  const description = "An input of the program";
  return Array.isArray(entry) ? choice(entry, description) : quantity(String(entry ?? ""), description);
}

function declareOutput(entry: ProgramSpec["outputs"][string]): QuantityDeclaration {
  const unit = typeof entry === "object" ? entry?.unit : entry;
  return quantity(String(unit ?? ""), "An output of the program");
}

function mapValues<From, To>(record: Record<string, From>, convert: (from: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value)]));
}

function scalesOf(declarations: Record<string, InputDeclaration>): [string, UnitScale][] {
  return Object.entries(declarations).map(([name, declaration]) => [
    name,
    scaleOf(parseUnit(declaration.kind === "quantity" ? declaration.unit : "")),
  ]);
}

/** An output with only a unit comes as JSON. */
function textOutputsOf({ outputs }: ProgramSpec): TextOutput[] {
  return Object.entries(outputs).flatMap(([name, entry]) => {
    if (typeof entry !== "object" || entry === null) return [];
    const { unit: _, ...place } = entry;
    if (Object.keys(place).length === 0) return [];
    const { file, after = "", skip = 0, last = false } = place;
    return { name, ...(file !== undefined && { file }), after: String(after).trim(), skip, last };
  });
}

export function loadProgram(spec: ProgramSpec, folder: string): FoundModel {
  const command = spec.command.map(String);
  if (command[0].trim() === "" || command.some((word) => word.includes("\0")))
    throw new Refusal("command names no program", "Write, for example, command: [python3, solve.py].");
  const name = nameOf(command);
  const inputs = mapValues(spec.inputs, declareInput);
  const outputs = mapValues(spec.outputs, declareOutput);
  const { limits, templates = [] } = spec;
  const declaration = checkDeclaration(
    { name, summary: "An external program", inputs, outputs, limits },
    name,
  );
  const textOutputs = textOutputsOf(spec);
  const source: Program = {
    kind: "program",
    command,
    folder,
    timeoutSeconds: secondsOf(spec.timeout),
    inputUnits: scalesOf(inputs),
    outputUnits: scalesOf(outputs),
    ...(templates.length > 0 && { templates }),
    ...(textOutputs.length > 0 && { textOutputs }),
  };
  return { declaration, source, warnings: checkDeck(source, Object.keys(inputs)) };
}
