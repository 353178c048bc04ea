import { closeSync, fstatSync, writeFileSync } from "node:fs";
import { isatty } from "node:tty";

/** The reader has gone: `head` has its lines, or the other end of a socket has closed. */
const READER_GONE = ["EPIPE", "ECONNRESET", "EOF"];

function isFile(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isFile();
  } catch {
    // On Windows, a process may have no standard output at all.
    return false;
  }
}

/** Node writes to a file once, and drops what a filling disk did not take. Writing the rest brings out the error. */
function writeWhole(chunk: Uint8Array, _: unknown, done: (error?: Error) => void): void {
  let failure: Error | undefined;
  try {
    writeFileSync(process.stdout.fd, chunk);
  } catch (error) {
    failure = error as Error;
  }
  done(failure);
}

/** As it exits, Node restores the terminal's settings, and aborts if that has hung up. It passes over a closed one. */
function letGoOfLostTerminal(): void {
  const terminals = [0, 1, 2].filter((descriptor) => isatty(descriptor));
  process.on("exit", () => {
    for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
  });
}

/**
 * Ends the command once standard output takes no more: quietly if nobody reads it, and else with the status that
 * `report` gives. Standard error only comments on the work, which goes on without it.
 */
export function watchOutput(report: (error: Error) => number): void {
  const { stdout, stderr } = process;
  if (isFile(stdout.fd)) stdout._write = writeWhole;
  letGoOfLostTerminal();
  stderr.on("error", () => {});
  stdout.on("error", (error: NodeJS.ErrnoException) => {
    const isUnread = READER_GONE.includes(error.code ?? "") || (stdout.isTTY && error.code === "EIO");
    if (isUnread) process.exit(process.exitCode);
    process.exit(report(new Error(`The output is incomplete (${error.message}).`, { cause: error })));
  });
}
