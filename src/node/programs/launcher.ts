// The entry point of a small process that starts programs. Node starts one by forking itself, which blocks it for a
// time that grows with its memory: three times as long in a run or a worker as here.
import { type ProgramRun, type RowLaunch, runProgram } from "./run-program.js";

export type LaunchRequest =
  /** For all programs that are started from now on. */
  | { kind: "environment"; env: NodeJS.ProcessEnv }
  | { kind: "start"; id: number; launch: RowLaunch }
  | { kind: "end"; id: number };

export type LaunchReply = { id: number } & ({ pid: number } | { run: ProgramRun } | { error: string });

const running = new Map<number, AbortController>();
let env: NodeJS.ProcessEnv = {};

function reply(message: LaunchReply): void {
  // With a callback, a channel that has just closed is no error.
  process.send?.(message, () => {});
}

async function start(id: number, launch: RowLaunch): Promise<void> {
  const ending = new AbortController();
  running.set(id, ending);
  try {
    const onStart = (pid: number): void => reply({ id, pid });
    reply({ id, run: await runProgram({ ...launch, env, ending: ending.signal, onStart }) });
  } catch (error) {
    reply({ id, error: (error as Error).message });
  } finally {
    running.delete(id);
  }
}

process.on("message", (request: LaunchRequest) => {
  if (request.kind === "environment") env = request.env;
  else if (request.kind === "start") start(request.id, request.launch);
  else running.get(request.id)?.abort();
});
// The channel closes however tribopt ends, also by kill -9.
process.on("disconnect", () => {
  for (const ending of running.values()) ending.abort();
});
