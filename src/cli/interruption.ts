import { EXIT } from "./terminal.js";

/** A wrapper such as npm passes on the Ctrl-C that has already come from the terminal. */
const ECHO_MS = 500;

/** Aborted by Ctrl-C or a plain kill. A second one ends the process at once. */
export function listenForInterruption(): AbortSignal {
  const interruption = new AbortController();
  let first: number | undefined;
  const onSignal = (): void => {
    first ??= performance.now();
    if (performance.now() - first > ECHO_MS) process.exit(EXIT.interrupted);
    interruption.abort();
  };
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, onSignal);
  return interruption.signal;
}
