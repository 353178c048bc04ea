import type { ModelBinder } from "../../engine/computations/computation.js";
import { fromSi } from "../../numeric/unit-scale.js";
import { type Deck, openDeck, usesRowFolder } from "./deck.js";
import { launchProgram } from "./launch-program.js";
import { type RowResult, readResult } from "./read-result.js";
import { type DeckRow, type FolderKeeper, temporaryFolders } from "./row-folders.js";
import type { Program } from "./run-program.js";

export interface ProgramOptions {
  /** Ends the programs that are running. */
  abandoned?: AbortSignal;
  folders?: FolderKeeper;
}

function isEndless(value: number | string): boolean {
  return typeof value === "number" && !Number.isFinite(value);
}

function reasonOf(result: RowResult): string | undefined {
  if ("values" in result) return undefined;
  return "invalid" in result ? result.invalid : result.fault;
}

function rowRunner(program: Program, options: ProgramOptions): (row: DeckRow) => Promise<RowResult> {
  const { abandoned, folders = temporaryFolders() } = options;
  // The launcher may be older than this run, and its own environment out of date.
  const env = { ...process.env };
  let deck: Deck | undefined;

  async function resultOf(launched: Program, row: DeckRow, rowFolder?: string): Promise<RowResult> {
    const input = `${JSON.stringify(row.inputs)}\n`;
    const run = await launchProgram({ program: launched, input, rowFolder }, env, abandoned);
    const written = rowFolder === undefined ? { output: run.output } : { folder: rowFolder };
    const result = run.fault === undefined ? readResult(program, written) : { fault: run.fault };
    return "fault" in result ? { fault: [result.fault, run.errorText].filter(Boolean).join(": ") } : result;
  }

  async function runDeck(row: DeckRow): Promise<RowResult> {
    const endless = Object.keys(row.inputs).find((name) => isEndless(row.inputs[name]));
    if (endless) return { invalid: `${endless} is not a finite number` };
    deck ??= openDeck(program);
    const { folder, hasRun } = folders.open(row);
    if (!hasRun) deck.write(folder, row.inputs);
    const result = hasRun ? readResult(program, { folder }) : await resultOf(deck.program, row, folder);
    folders.settle(folder, row, reasonOf(result));
    return result;
  }

  return usesRowFolder(program) ? runDeck : (row) => resultOf(program, row);
}

/** Runs a program for one row after another. Executors get several to run at once by sending them single rows. */
export function bindProgram(program: Program, options: ProgramOptions = {}): ModelBinder {
  const runRow = rowRunner(program, options);
  const inputUnits = new Map(program.inputUnits);
  return (call, frame) => {
    const readers = call.inputs.flatMap(({ name, slot, options: words }) => {
      const unit = inputUnits.get(name);
      if (slot === undefined || !unit) return [];
      const column = frame.column(slot);
      return (row: number) => [name, words ? words[column[row]] : fromSi(column[row], unit)] as const;
    });
    const outputs = call.outputs.map(({ slot }) => frame.column(slot));

    async function evaluateRow(row: number): Promise<void> {
      const inputs = Object.fromEntries(readers.map((read) => read(row)));
      const result = await runRow({ label: call.label, inputs });
      if ("values" in result)
        for (const [index, column] of outputs.entries()) column[row] = result.values[index];
      else if ("invalid" in result) frame.notes.invalidate(row, result.invalid);
      // engine/crashes.ts knows a crash by this wording.
      else frame.notes.invalidate(row, `${call.label} failed: ${result.fault}`);
    }

    return async (count) => {
      for (let row = 0; row < count; row++) {
        for (const column of outputs) column[row] = Number.NaN;
        if (frame.notes.codes[row] >= 0) await evaluateRow(row);
      }
    };
  };
}
