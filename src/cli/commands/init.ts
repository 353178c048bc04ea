import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import type { Command } from "commander";
import { offer, quoted, StudyError } from "../../study/mistakes.js";
import { packageFile } from "../../study/package-files.js";
import { print } from "../terminal.js";

const DEFAULT_EXAMPLE = "guide-sizing";

function init(typed: string | undefined): void {
  const shipped = readdirSync(packageFile("studies"));
  const examples = shipped
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => file.replace(/\.yaml$/, ""));
  const example = typed?.replace(/\.yaml$/, "") ?? DEFAULT_EXAMPLE;
  if (!examples.includes(example)) {
    throw new StudyError([
      { file: "init", cause: `${quoted(example)} is not an example`, mend: offer(example, examples) },
    ]);
  }
  // An example's tables and modules share its name.
  const files = shipped.filter((file) => file.startsWith(`${example}.`));
  const taken = files.find((file) => existsSync(file));
  if (taken)
    throw new StudyError([
      {
        file: taken,
        cause: "this file exists, and is left alone",
        mend: "Move it away, or go to another folder.",
      },
    ]);
  for (const file of files) writeFileSync(file, readFileSync(packageFile(`studies/${file}`)), { flag: "wx" });
  print([`Wrote ${files.join(" and ")}. Run it with:`, `  tribopt run ${example}.yaml`]);
  if (typed === undefined)
    print(`Other examples: ${examples.filter((other) => other !== example).join(", ")}.`);
}

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description("copy an example study to this folder")
    .argument("[example]", `default: ${DEFAULT_EXAMPLE}`)
    .action(init);
}
