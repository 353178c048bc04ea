import { type ChildProcess, type StdioOptions, spawn } from "node:child_process";
import { closeSync, createReadStream, openSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { text as textOf } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import type { ModelSource } from "../../problem/problem.js";
import { endGroup, HAS_PROCESS_GROUPS, watchGroup } from "./process-groups.js";

export type Program = ModelSource & { kind: "program" };

export interface RowLaunch {
  program: Program;
  input: string;
  /** The program runs there, and what it prints goes to the `LOGS` in it. */
  rowFolder?: string;
}

interface Launch extends RowLaunch {
  env: Record<string, string | undefined>;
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

export const LOGS = { output: "tribopt-stdout.txt", errors: "tribopt-stderr.txt" };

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

const START_FAULTS: Record<string, string | undefined> = {
  EACCES: "is not executable",
  ENOEXEC: "is not a program for this machine; put its interpreter before it in the command",
  ENOTDIR: "was not found: a part of its path is a file, not a folder",
  ELOOP: "was not found: its links lead in a circle",
  ENAMETOOLONG: "could not be started: its name or its command is too long; pass long text in a file",
  E2BIG: "could not be started: its command is too long; pass long text in a file",
};

/** Throws if the cause lies with the machine, and not with the program. */
function describeStartFailure({ code = "", message }: NodeJS.ErrnoException, program: string): string {
  if (EXHAUSTED.includes(code))
    throw new Error(`This machine cannot start another program (${code}). Lower --workers.`);
  const name = JSON.stringify(program);
  if (code === "EINVAL" && /\.(bat|cmd)[. ]*$/i.test(program))
    return `${name} is a batch file, which only cmd can run; write command: [cmd, /c, ${program.replaceAll("/", "\\")}]`;
  if (code === "ENOENT") {
    const hint = /\s/.test(program) ? "; no shell is used, so list each word of the command by itself" : "";
    return `${name} was not found${hint}`;
  }
  const general = `could not be started (${message}); check that the command runs in the study's folder`;
  return `${name} ${START_FAULTS[code] ?? general}`;
}

function describeExit(status: number | null, signal: string | null): string | undefined {
  if (signal) return `it was ended by ${signal}`;
  return status === 0 ? undefined : `it exited with status ${status}`;
}

function start({ program, rowFolder, env }: Launch): ChildProcess {
  const [file, ...args] = program.command;
  const logs = rowFolder ? Object.values(LOGS).map((name) => openSync(join(rowFolder, name), "w")) : [];
  try {
    const stdio: StdioOptions = rowFolder ? ["pipe", ...logs] : "pipe";
    const cwd = rowFolder ?? program.folder;
    return spawn(file, args, { cwd, env, stdio, detached: HAS_PROCESS_GROUPS, windowsHide: true });
  } finally {
    for (const log of logs) closeSync(log);
  }
}

async function endOfErrorLog(rowFolder: string): Promise<string> {
  const file = join(rowFolder, LOGS.errors);
  const size = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  return size === 0 ? "" : textOf(createReadStream(file, { start: Math.max(0, size - KEPT_ERROR_TEXT) }));
}

/** The results must not depend on where a copy of the study lies, or on which folder a row was given. */
function withoutFolders(text: string, { program, rowFolder }: Launch): string {
  const outsideRow = rowFolder ? text.replaceAll(rowFolder + sep, "").replaceAll(rowFolder, ".") : text;
  return outsideRow.replaceAll(program.folder + sep, "");
}

/** Runs a program once. */
export async function runProgram(launch: Launch): Promise<ProgramRun> {
  const { input, rowFolder, ending, onStart } = launch;
  const { command, timeoutSeconds } = launch.program;
  const program = rowFolder ? withoutFolders(command[0], launch) : command[0];
  let child: ChildProcess;
  try {
    child = start(launch);
  } catch (error) {
    // Node throws some failures to start, and sends others as an event.
    return { output: "", errorText: "", fault: describeStartFailure(error as Error, program) };
  }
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
  } catch (error) {
    fault = describeStartFailure(error as Error, program);
  } finally {
    clearTimeout(timer);
    unwatch();
    ending.removeEventListener("abort", stop);
  }
  if (rowFolder) errorText = await endOfErrorLog(rowFolder);
  return { output, errorText: endOfText(withoutFolders(errorText, launch)), fault };
}
