import { readFileSync } from "node:fs";
import { join } from "node:path";
import { toSi } from "../../numeric/unit-scale.js";
import type { TextOutput } from "../../problem/problem.js";
import { decodeText } from "../../study/decode-text.js";
import { readNumber } from "./read-text.js";
import { endOfText, LOGS, type Program } from "./run-program.js";

/** The outputs in SI, the program's own reason for an invalid row, or what is wrong with its answer. */
export type RowResult = { values: number[] } | { invalid: string } | { fault: string };

/** What a run has left: its standard output, or a row's folder. */
export type ProgramOutput = { output: string } | { folder: string };

/** Python writes these three words into JSON as they are. Strings are matched too, so as to pass over them. */
const BARE_WORD = /"(?:[^"\\]|\\.)*"|(-?Infinity|NaN)/g;

class Fault extends Error {}

function parseObject(output: string): Record<string, unknown> | undefined {
  try {
    const parsed = JSON.parse(output.trim().replace(BARE_WORD, (text, word) => (word ? `"${word}"` : text)));
    return parsed instanceof Object && !Array.isArray(parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

function objectIn(output: string): Record<string, unknown> {
  if (output.trim() === "") throw new Fault("it wrote nothing on standard output");
  const answer = parseObject(output);
  if (!answer) throw new Fault(`its output is not one JSON object: ${endOfText(output)}`);
  return answer;
}

function numberInObject(answer: Record<string, unknown>, name: string): number {
  const value = answer[name];
  if (typeof value !== "number" && value !== "Infinity" && value !== "-Infinity")
    throw new Fault(`it gave no number for ${name}`);
  return Number(value);
}

function numberInText(text: string, output: TextOutput): number {
  const found = readNumber(text, output);
  if (typeof found === "string") throw new Fault(`its ${output.file ?? "standard output"} ${found}`);
  return found;
}

/** Reads each file once. Without a name, it gives the standard output. */
function textReader(written: ProgramOutput): (file?: string) => string {
  if ("output" in written) return () => written.output;
  const texts = new Map<string, string>();
  return (file = LOGS.output) => {
    try {
      if (!texts.has(file)) texts.set(file, decodeText(readFileSync(join(written.folder, file))));
      return texts.get(file) as string;
    } catch (error) {
      const { code = "too long" } = error as NodeJS.ErrnoException;
      throw new Fault(code === "ENOENT" ? `it wrote no ${file}` : `its ${file} cannot be read (${code})`);
    }
  };
}

export function readResult({ outputUnits, textOutputs = [] }: Program, written: ProgramOutput): RowResult {
  const textOf = textReader(written);
  try {
    const answer = textOutputs.length < outputUnits.length ? objectIn(textOf()) : {};
    if (typeof answer.invalid === "string")
      return { invalid: endOfText(answer.invalid) || "no reason given" };
    const values = outputUnits.map(([name, unit]) => {
      const inText = textOutputs.find((output) => output.name === name);
      return toSi(inText ? numberInText(textOf(inText.file), inText) : numberInObject(answer, name), unit);
    });
    return { values };
  } catch (error) {
    if (error instanceof Fault) return { fault: error.message };
    throw error;
  }
}
