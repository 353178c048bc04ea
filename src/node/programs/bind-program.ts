import type { ModelBinder } from "../../engine/computations/computation.js";
import { fromSi, toSi } from "../../numeric/unit-scale.js";
import { launchProgram } from "./launch-program.js";
import { endOfText, type Program } from "./run-program.js";

/** The outputs in SI, the program's own reason for an invalid row, or what is wrong with its answer. */
type Answer = { values: number[] } | { invalid: string } | { fault: string };

/** Python writes these three words into JSON as they are. Strings are matched too, so as to pass over them. */
const BARE_WORD = /"(?:[^"\\]|\\.)*"|(-?Infinity|NaN)/g;

function parseObject(output: string): Record<string, unknown> | undefined {
  try {
    const parsed = JSON.parse(output.trim().replace(BARE_WORD, (text, word) => (word ? `"${word}"` : text)));
    return parsed instanceof Object && !Array.isArray(parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

function readAnswer(output: string, { outputUnits }: Program): Answer {
  if (output.trim() === "") return { fault: "it wrote nothing on standard output" };
  const answer = parseObject(output);
  if (!answer) return { fault: `its output is not one JSON object: ${endOfText(output)}` };
  if (typeof answer.invalid === "string") return { invalid: endOfText(answer.invalid) || "no reason given" };
  const values: number[] = [];
  for (const [name, unit] of outputUnits) {
    const value = answer[name];
    if (typeof value !== "number" && value !== "Infinity" && value !== "-Infinity")
      return { fault: `it gave no number for ${name}` };
    values.push(toSi(Number(value), unit));
  }
  return { values };
}

/** Runs a program for one row after another. Executors get several to run at once by sending them single rows. */
export function bindProgram(program: Program, abandoned?: AbortSignal): ModelBinder {
  // The launcher may be older than this run, and its own environment out of date.
  const env = { ...process.env };
  const inputUnits = new Map(program.inputUnits);
  return (call, frame) => {
    const inputs = call.inputs.flatMap(({ name, slot }) => {
      const unit = inputUnits.get(name);
      return slot === undefined || !unit ? [] : [{ name, unit, column: frame.column(slot) }];
    });
    const outputs = call.outputs.map(({ slot }) => frame.column(slot));

    async function evaluateRow(row: number): Promise<void> {
      const entries = inputs.map(({ name, unit, column }) => [name, fromSi(column[row], unit)]);
      const input = `${JSON.stringify(Object.fromEntries(entries))}\n`;
      const run = await launchProgram(program, env, input, abandoned);
      const answer = run.fault === undefined ? readAnswer(run.output, program) : { fault: run.fault };
      if ("values" in answer)
        for (const [index, column] of outputs.entries()) column[row] = answer.values[index];
      else if ("invalid" in answer) frame.notes.invalidate(row, answer.invalid);
      else {
        // executors/crashes.ts knows a crash by this wording.
        const fault = [answer.fault, run.errorText].filter(Boolean).join(": ");
        frame.notes.invalidate(row, `${call.label} failed: ${fault}`);
      }
    }

    return async (count) => {
      for (let row = 0; row < count; row++) {
        for (const column of outputs) column[row] = Number.NaN;
        if (frame.notes.codes[row] >= 0) await evaluateRow(row);
      }
    };
  };
}
