// Runs several commands at the same time. Each argument is one command, as a JSON array.
import { spawn } from "node:child_process";

for (const command of process.argv.slice(2)) {
  /** @type {string[]} */
  const [program, ...args] = JSON.parse(command);
  spawn(program, args, { stdio: "inherit" }).on("exit", (status) => {
    if (status !== 0) process.exitCode = 1;
  });
}
