import { type ChildProcess, fork } from "node:child_process";
import { packageFile } from "../files/package-files.js";
import type { LaunchReply, LaunchRequest } from "./launcher.js";
import { HAS_PROCESS_GROUPS, watchGroup } from "./process-groups.js";
import type { ProgramRun, RowLaunch } from "./run-program.js";

const listeners = new Map<number, (reply: LaunchReply) => void>();
let launcher: ChildProcess | undefined;
let launcherEnv: NodeJS.ProcessEnv | undefined;
let lastId = 0;

function startLauncher(): ChildProcess {
  const child = fork(packageFile("dist/launcher.js"), {
    // A small heap keeps its forks quick, and a process group of its own keeps the terminal's Ctrl-C away.
    execArgv: ["--max-semi-space-size=1"],
    detached: HAS_PROCESS_GROUPS,
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    serialization: "advanced",
  });
  const lose = (): void => {
    if (launcher !== child) return;
    launcher = undefined;
    launcherEnv = undefined;
    for (const [id, listener] of listeners)
      listener({ id, error: "The process that starts the programs has ended." });
  };
  child.on("message", (reply: LaunchReply) => listeners.get(reply.id)?.(reply));
  child.on("error", lose).once("disconnect", lose).unref();
  return child;
}

/**
 * `runProgram`, by way of the launcher, which is sent `env` only if it is another object than last time. Rejects if
 * `abandoned` ends the program, so that this is never taken for a fault of the program.
 */
export async function launchProgram(
  launch: RowLaunch,
  env: NodeJS.ProcessEnv,
  abandoned?: AbortSignal,
): Promise<ProgramRun> {
  abandoned?.throwIfAborted();
  launcher ??= startLauncher();
  const child = launcher;
  const id = ++lastId;
  const send = (request: LaunchRequest): boolean => child.send(request, () => {});
  const abandon = (): boolean => send({ kind: "end", id });
  let unwatch: (() => void) | undefined;
  abandoned?.addEventListener("abort", abandon);
  child.channel?.ref();
  try {
    return await new Promise<ProgramRun>((resolve, reject) => {
      listeners.set(id, (reply) => {
        if ("pid" in reply) unwatch = watchGroup(reply);
        else if (abandoned?.aborted) reject(abandoned.reason);
        else if ("run" in reply) resolve(reply.run);
        else reject(new Error(reply.error));
      });
      if (env !== launcherEnv) send({ kind: "environment", env });
      launcherEnv = env;
      send({ kind: "start", id, launch });
    });
  } finally {
    listeners.delete(id);
    unwatch?.();
    abandoned?.removeEventListener("abort", abandon);
    if (listeners.size === 0) child.channel?.unref();
  }
}
