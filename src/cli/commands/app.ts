import { spawn } from "node:child_process";
import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import { writeApp } from "../../node/files/app-file.js";
import { listed } from "../../wording/format.js";
import { print, printError } from "../terminal.js";

/** None of these goes through a shell, so a file's name stays a name. */
const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

function openInBrowser(file: string): void {
  const [program, ...flags] = OPENERS[process.platform] ?? ["xdg-open"];
  spawn(program, [...flags, pathToFileURL(file).href], { detached: true, stdio: "ignore" })
    .on("error", () => printError(`No browser could be started. Open ${file} yourself.`))
    .unref();
}

async function app(study: string | undefined, { out, open }: { out: string; open: boolean }): Promise<void> {
  const tables = await writeApp(out, study);
  const holding = study === undefined ? "" : `, with ${listed([study, ...tables])} in it`;
  print(`Wrote ${out}${holding}. It works offline in a browser, and can be mailed.`);
  if (open) openInBrowser(out);
}

export function addAppCommand(program: Command): void {
  program
    .command("app")
    .description("write the app, one HTML file in which to set up and run studies, and open it")
    .argument("[study]", "a study for it to open with; its tables go into the file too")
    .option("--out <file>", "the file to write", "tribopt.html")
    .option("--no-open", "do not open it in a browser")
    .action(app);
}
