import { basename } from "node:path";
import { type OutputDeclarations, quantity } from "../../models/define-model.js";
import { toSi, type UnitScale } from "../../numeric/unit-scale.js";
import { quoted, Refusal } from "../../study/mistakes.js";
import { checkDeclaration } from "../../study/own-models/declaration.js";
import type { ProgramSpec } from "../../study/schema.js";
import type { LoadedModel } from "../../study/study-files.js";
import { sameDimension } from "../../study/units/dimension.js";
import { parseUnit, scaleOf } from "../../study/units/unit.js";
import { parseValue } from "../../study/units/value.js";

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

function declare(units: ProgramSpec["inputs"], description: string): OutputDeclarations {
  return Object.fromEntries(
    Object.entries(units).map(([name, unit]) => [name, quantity(String(unit ?? ""), description)]),
  );
}

function scalesOf(declarations: OutputDeclarations): [string, UnitScale][] {
  return Object.entries(declarations).map(([name, { unit }]) => [name, scaleOf(parseUnit(unit))]);
}

export function loadProgram(spec: ProgramSpec, folder: string): LoadedModel {
  const command = spec.command.map(String);
  if (command[0].trim() === "" || command.some((word) => word.includes("\0")))
    throw new Refusal("command names no program", "Write, for example, command: [python3, solve.py].");
  const name = nameOf(command);
  const inputs = declare(spec.inputs, "An input of the program");
  const outputs = declare(spec.outputs, "An output of the program");
  return {
    declaration: checkDeclaration({ name, summary: "An external program", inputs, outputs }, name),
    source: {
      kind: "program",
      command,
      folder,
      timeoutSeconds: secondsOf(spec.timeout),
      inputUnits: scalesOf(inputs),
      outputUnits: scalesOf(outputs),
    },
  };
}
