import { EXIT } from "./terminal.js";

/** A wrapper such as npm passes on the Ctrl-C that has already come from the terminal. */
const ECHO_MS = 500;

/** Aborted by Ctrl-C, a plain kill or the closing of the terminal. A second Ctrl-C or kill ends the process at once. */
export function listenForInterruption(): AbortSignal {
  const interruption = new AbortController();
  let first: number | undefined;
  const onSignal = (): void => {
    first ??= performance.now();
    if (performance.now() - first > ECHO_MS) process.exit(EXIT.interrupted);
    interruption.abort();
  };
  for (const signal of ["SIGINT", "SIGTERM", "SIGBREAK"]) process.on(signal, onSignal);
  // A hang-up comes from the shell and again from the system, and is no sign of impatience.
  process.on("SIGHUP", () => interruption.abort());
  return interruption.signal;
}
