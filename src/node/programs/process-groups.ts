import { spawnSync } from "node:child_process";

/** The process that a group is named after. */
interface Leader {
  pid?: number;
}

export const HAS_PROCESS_GROUPS: boolean = process.platform !== "win32";
const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const running = new Set<Leader>();

/** Ends a program and all that it has started. */
export function endGroup({ pid }: Leader): void {
  if (pid === undefined) return;
  try {
    if (HAS_PROCESS_GROUPS) process.kill(-pid, "SIGKILL");
    else spawnSync("taskkill", ["/pid", String(pid), "/T", "/F"]);
  } catch {
    // They have all ended already.
  }
}

function endAll(): void {
  for (const child of running) endGroup(child);
}

/** Where nobody else listens, the signal would end this process, and still does once the programs are gone. */
function passOn(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  endAll();
  process.off(signal, passOn);
  process.kill(process.pid, signal);
}

/**
 * A program runs in a process group of its own, which the terminal's Ctrl-C does not reach. Until the function
 * that this returns is called, the program ends when this process does.
 */
export function watchGroup(child: Leader): () => void {
  if (running.size === 0) {
    process.on("exit", endAll);
    for (const signal of ENDING_SIGNALS) process.prependListener(signal, passOn);
  }
  running.add(child);
  return () => {
    if (!running.delete(child) || running.size > 0) return;
    process.off("exit", endAll);
    for (const signal of ENDING_SIGNALS) process.off(signal, passOn);
  };
}
