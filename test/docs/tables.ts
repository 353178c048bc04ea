// Every table that the manual takes from the code, by the name in its marker. To add one, give it a name in TABLES,
// and put `<!-- generated: NAME -->` and `<!-- end -->` on a page.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { parse } from "yaml";
import { DRIVERS } from "../../src/methods/index.js";
import * as exportedModels from "../../src/models/exports.js";
import { BUILT_IN_MODELS } from "../../src/models/index.js";
import { LIMITS } from "../../src/problem/limits.js";
import { studyJsonSchema } from "../../src/study/json-schema.js";
import { describeInputs, describeModelLimits, describeOutputs } from "../../src/study/model-inputs.js";
import { ROOT } from "../support.js";
import { textOf } from "./pages.js";

const code = (text) => (text ? `\`${text}\`` : "");
const codes = (words) => words.map(code).join(", ");

function table(header, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [header, header.map(() => "---"), ...rows].map(line).join("\n");
}

function numeral(value) {
  if (value >= 1e9 || (value > 0 && value < 1e-4)) return value.toExponential().replace("+", "");
  return value.toLocaleString("en-US", { maximumFractionDigits: 4 });
}

const SCHEMA = studyJsonSchema(DRIVERS);

/** What a key of the JSON Schema takes. Its first alternative is its usual form. */
function typeOf(key) {
  const { type, enum: words, ...bounds } = key.anyOf?.[0] ?? key;
  if (words) return codes(words);
  if (type === "boolean") return codes(["true", "false"]);
  if (type === "object") return "mapping";
  if (type !== "integer" && type !== "number") return "text";
  const { minimum, exclusiveMinimum, maximum, exclusiveMaximum } = bounds;
  const parts = [type === "integer" ? "whole number" : "number"];
  if (minimum !== undefined) parts.push(`from ${numeral(minimum)}`);
  if (exclusiveMinimum !== undefined) parts.push(`above ${numeral(exclusiveMinimum)},`);
  if (maximum < LIMITS.evaluations) parts.push(`up to ${numeral(maximum)}`);
  if (exclusiveMaximum !== undefined) parts.push(`to below ${numeral(exclusiveMaximum)}`);
  return parts.join(" ");
}

/** A key's default and its meaning. */
function explain(name, key) {
  if (!key.description) throw new Error(`Describe the key "${name}" in src/study/json-schema.ts.`);
  const [meaning, stated = ""] = key.description.split(" Default: ");
  if (key.default === undefined) return [stated.replace(/\.$/, ""), meaning];
  return [typeof key.default === "number" ? numeral(key.default) : code(String(key.default)), meaning];
}

function keysTable({ properties, required = [] }, leftOut = []) {
  const keys = Object.entries(properties).filter(([name]) => !leftOut.includes(name));
  const rows = keys.map(([name, key]) => {
    const [fallback, meaning] = explain(name, key);
    const isRequired = required.includes(name) && key.default === undefined;
    return [code(name), typeOf(key), isRequired ? "required" : fallback, meaning];
  });
  return rows.length > 0 ? table(["key", "type", "default", "meaning"], rows) : "It has no keys.";
}

function studyKeysTable() {
  const keys = Object.entries(SCHEMA.properties).filter(([name]) => name !== "$schema");
  const rows = keys.map(([name, key]) => [code(name), ...explain(name, key)]);
  return table(["key", "default", "meaning"], rows);
}

const TABLE_KEYS = SCHEMA.properties.cases.anyOf.at(-1);
const BESIDE_FILE = Object.keys(TABLE_KEYS.properties).filter((name) => name !== "file");

function driverTables() {
  const { anyOf } = SCHEMA.definitions.driver;
  return DRIVERS.map(({ type }, index) => [
    `keys of ${type}`,
    keysTable(anyOf[index], ["type", ...BESIDE_FILE]),
  ]);
}

function distributionsTable() {
  const { oneOf, anyOf } = SCHEMA.definitions.uncertain;
  const rows = (oneOf ?? anyOf).map(({ properties: { distribution, ...keys }, required }) => {
    const names = Object.keys(keys);
    const needed = names.filter((name) => required.includes(name));
    return [typeOf(distribution), codes(needed), codes(names.filter((name) => !needed.includes(name)))];
  });
  return table(["`distribution`", "required keys", "optional keys"], rows);
}

function limitsTable() {
  const rows = [
    ["bytes in a study file", LIMITS.studyBytes],
    ["its keys, values and brackets, with all that aliases repeat", LIMITS.studyParts],
    ["names, with materials and models", LIMITS.names],
    ["entries in a list, such as `constraints`", LIMITS.listEntries],
    ["load cases", LIMITS.cases],
    ["levels of nesting, in YAML or in an expression", LIMITS.nesting],
    ["numbers, names and operators in one expression", LIMITS.expressionParts],
    ["evaluations in a step, with inner samples", LIMITS.evaluations],
    ["`innerSamples`", LIMITS.innerSamples],
    ["`keep`", LIMITS.keep],
    ["bytes in a table, or in an unpacked workbook", LIMITS.tableBytes],
  ];
  return table(
    ["what", "at most"],
    rows.map(([what, most]) => [what, numeral(most)]),
  );
}

function commandTables() {
  const program = new Command("tribopt");
  const modules = Object.values(import.meta.glob("../../src/cli/commands/*.ts", { eager: true }));
  for (const [name, addCommand] of modules.flatMap(Object.entries)) {
    if (/^add\w+Command$/.test(name)) addCommand(program);
  }
  const help = program.createHelp();
  const asMarkdown = (text) => text.replace(/\w+:\/\/\S+/g, code);
  return program.commands.map((command) => {
    const words = command.registeredArguments.filter(({ description }) => description);
    const rows = [
      ...words.map((word) => [code(word.name()), word.description]),
      ...command.options.map((flag) => [code(flag.flags), asMarkdown(help.optionDescription(flag))]),
    ];
    const usage = `${code(`tribopt ${help.subcommandTerm(command)}`)}: ${command.description()}.`;
    const parts = rows.length > 0 ? [usage, table(["argument or flag", "meaning"], rows)] : [usage];
    return [`command ${command.name()}`, parts.join("\n\n")];
  });
}

function examplesTable() {
  const files = readdirSync(join(ROOT, "studies")).filter((file) => file.endsWith(".yaml"));
  const rows = files.map((file) => [
    `[${code(file.replace(/\.yaml$/, ""))}](../../studies/${file})`,
    parse(textOf(`studies/${file}`)).description.trim(),
  ]);
  return table(["example", "question"], rows);
}

function modelsTable() {
  const rows = Object.entries(exportedModels).map(([exported, { name, summary }]) => [
    `[${code(name)}](${name}.md)`,
    summary,
    code(exported),
  ]);
  return table(["model", "computes", "export of the library"], rows);
}

function modelTables(model) {
  const kinds = [
    ["inputs", ["name", "unit", "default", "meaning"], describeInputs(model.inputs)],
    ["outputs", ["name", "unit", "meaning"], describeOutputs(model.outputs)],
    ["limits", ["name", "requires"], describeModelLimits(model)],
  ];
  const withCode = ([name, unit, ...rest]) => [code(name), code(unit), ...rest];
  return kinds
    .filter(([, , rows]) => rows.length > 0)
    .map(([kind, header, rows]) => [`${kind} of ${model.name}`, table(header, rows.map(withCode))]);
}

export const TABLES = new Map([
  ["keys of a study", studyKeysTable()],
  ["keys of a table", keysTable(TABLE_KEYS)],
  ["properties of a material", codes(Object.keys(SCHEMA.definitions.materials.properties))],
  ["distributions", distributionsTable()],
  ["limits of a study", limitsTable()],
  ["examples", examplesTable()],
  ["models", modelsTable()],
  ...driverTables(),
  ...commandTables(),
  ...BUILT_IN_MODELS.flatMap(modelTables),
]);
