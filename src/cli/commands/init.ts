import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import type { Command } from "commander";
import { DRIVERS } from "../../methods/index.js";
import { readJson } from "../../node/files/disk.js";
import { packageFile } from "../../node/files/package-files.js";
import { SCHEMA_FILE, SCHEMA_TITLE, studyJsonSchema } from "../../study/json-schema.js";
import { offer, quoted, refuseFile } from "../../study/mistakes.js";
import { print } from "../terminal.js";

const DEFAULT_EXAMPLE = "guide-sizing";

/** The comment by which an editor's YAML support finds the schema. */
const SCHEMA_LINK = `# yaml-language-server: $schema=./${SCHEMA_FILE}\n`;

function refuseTaken(file: string): never {
  refuseFile(file, "this file exists, and is left alone", "Move it away, or go to another folder.");
}

function init(typed: string | undefined): void {
  const shipped = readdirSync(packageFile("studies"));
  const examples = shipped
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => file.replace(/\.yaml$/, ""));
  const example = typed?.toLowerCase().replace(/\.yaml$/, "") ?? DEFAULT_EXAMPLE;
  if (!examples.includes(example)) {
    refuseFile("init", `${quoted(example)} is not an example`, offer(example, examples));
  }
  // An example's tables and modules share its name.
  const files = shipped.filter((file) => file.startsWith(`${example}.`));
  const taken = files.find((file) => existsSync(file));
  if (taken) refuseTaken(taken);
  if (existsSync(SCHEMA_FILE) && readJson(SCHEMA_FILE)?.title !== SCHEMA_TITLE) refuseTaken(SCHEMA_FILE);

  writeFileSync(SCHEMA_FILE, `${JSON.stringify(studyJsonSchema(DRIVERS), null, 2)}\n`);
  for (const file of files) {
    const content = readFileSync(packageFile(`studies/${file}`));
    writeFileSync(file, file.endsWith(".yaml") ? SCHEMA_LINK + content : content, { flag: "wx" });
  }
  print([
    `Wrote ${files.join(", ")} and ${SCHEMA_FILE}, with which an editor completes and checks a study. Run it with:`,
    `  tribopt run ${example}.yaml`,
  ]);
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
