// The entry point of a small process that starts programs. Node starts one by forking itself, which blocks it for a
// time that grows with its memory: three times as long in a run or a worker as here.
import { type Program, type ProgramRun, runProgram } from "./run-program.js";

/** Without a program, it asks to end the one that has this id. */
export interface LaunchRequest {
  id: number;
  program?: Program;
  input?: string;
}

export type LaunchReply = { id: number } & ({ pid?: number } | { run: ProgramRun } | { error: string });

const running = new Map<number, AbortController>();

function reply(message: LaunchReply): void {
  // With a callback, a channel that has just closed is no error.
  process.send?.(message, () => {});
}

async function serve({ id, program, input = "" }: LaunchRequest): Promise<void> {
  if (!program) return running.get(id)?.abort();
  const ending = new AbortController();
  running.set(id, ending);
  try {
    reply({ id, run: await runProgram(program, input, ending.signal, (pid) => reply({ id, pid })) });
  } catch (error) {
    reply({ id, error: (error as Error).message });
  } finally {
    running.delete(id);
  }
}

process.on("message", serve);
// The channel closes however tribopt ends, also by kill -9.
process.on("disconnect", () => {
  for (const ending of running.values()) ending.abort();
});
