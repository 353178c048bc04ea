import { spawn } from "node:child_process";
import { sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import type { ModelSource } from "../../study/problem.js";
import { endGroup, HAS_PROCESS_GROUPS, watchGroup } from "./process-groups.js";

export type Program = ModelSource & { kind: "program" };

interface Launch {
  input: string;
  env: NodeJS.ProcessEnv;
  /** Ends the program and all that it has started. */
  ending: AbortSignal;
  onStart(pid: number): void;
}

export interface ProgramRun {
  output: string;
  /** The end of its standard error, on one line. */
  errorText: string;
  /** Why its output is not to be used. */
  fault?: string;
}

const LONGEST_OUTPUT = 1_000_000;
const KEPT_ERROR_TEXT = 4000;
const SHOWN_ERROR_TEXT = 300;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** After a program's exit, what it has started may hold its pipes open for this long. */
const LINGER_MS = 1000;
/** A shutdown signals every process, and this one may hear of it a little after the program. */
const SHUTDOWN_LAG_MS = 300;
/** The machine has run out of something, which says nothing of the row. */
const EXHAUSTED = ["EAGAIN", "EMFILE", "ENFILE", "ENOMEM"];

export function endOfText(text: string): string {
  const line = stripVTControlCharacters(text)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  return line.length > SHOWN_ERROR_TEXT ? `…${line.slice(-SHOWN_ERROR_TEXT)}` : line;
}

function describeStartFailure({ code, message }: NodeJS.ErrnoException, program: string): string {
  if (code === "EACCES") return `${JSON.stringify(program)} is not executable`;
  if (code !== "ENOENT") return `it could not be started: ${message}`;
  const hint = /\s/.test(program) ? "; no shell is used, so list each word of the command by itself" : "";
  return `${JSON.stringify(program)} was not found${hint}`;
}

function describeExit(status: number | null, signal: string | null): string | undefined {
  if (signal) return `it was ended by ${signal}`;
  return status === 0 ? undefined : `it exited with status ${status}`;
}

/** Runs a program once. */
export async function runProgram(
  { command: [program, ...args], folder, timeoutSeconds }: Program,
  { input, env, ending, onStart }: Launch,
): Promise<ProgramRun> {
  const child = spawn(program, args, { cwd: folder, env, detached: HAS_PROCESS_GROUPS, windowsHide: true });
  if (child.pid !== undefined) onStart(child.pid);
  let output = "";
  let errorText = "";
  let fault: string | undefined;
  const stop = (): void => {
    endGroup(child);
    child.stdout?.destroy();
    child.stderr?.destroy();
  };
  const stopFor = (cause: string): void => {
    fault ??= cause;
    stop();
  };
  child.stdout?.setEncoding("utf8").on("data", (text: string) => {
    output += text;
    if (output.length > LONGEST_OUTPUT) stopFor("it wrote more than 1 MB on standard output");
  });
  child.stderr?.setEncoding("utf8").on("data", (text: string) => {
    errorText = (errorText + text).slice(-KEPT_ERROR_TEXT);
  });
  // A program need not read its input.
  child.stdin?.on("error", () => {}).end(input);

  const timeoutMs = Math.min(timeoutSeconds * 1000, LONGEST_TIMER_MS);
  let timer = setTimeout(() => stopFor(`it gave no answer within ${timeoutSeconds} s`), timeoutMs);
  child.once("exit", () => {
    clearTimeout(timer);
    // Timers run before pipes are read, so after a busy spell the output is given one more turn.
    timer = setTimeout(() => setImmediate(stop), LINGER_MS);
  });
  const unwatch = watchGroup(child);
  ending.addEventListener("abort", stop);
  try {
    await new Promise((resolve, reject) => child.once("close", resolve).once("error", reject));
    const isSignalled = child.signalCode !== null || (child.exitCode ?? 0) > 128;
    if (isSignalled && !fault && !ending.aborted) await sleep(SHUTDOWN_LAG_MS);
    fault ??= describeExit(child.exitCode, child.signalCode);
  } catch (thrown) {
    const error = thrown as NodeJS.ErrnoException;
    if (EXHAUSTED.includes(error.code ?? ""))
      throw new Error(`This machine cannot start another program (${error.code}). Lower --workers.`);
    fault = describeStartFailure(error, program);
  } finally {
    clearTimeout(timer);
    unwatch();
    ending.removeEventListener("abort", stop);
  }
  // The results must not depend on where a copy of the study lies.
  return { output, errorText: endOfText(errorText.replaceAll(folder + sep, "")), fault };
}
