import type { Command } from "commander";
import { invalidReason } from "../../engine/notes.js";
import { driverAdvice } from "../../methods/advice.js";
import { loadModelBinder } from "../../node/model-binders.js";
import { loadToRun } from "../../node/run-identity.js";
import type { ModelLimit, Problem, Section } from "../../problem/problem.js";
import { hasOwnModels, titleOf } from "../../problem/queries.js";
import { chosenStepsPassages } from "../../results/chosen-steps.js";
import { evaluateNominal } from "../../run/evaluate-point.js";
import { formatShare } from "../../wording/format.js";
import { passageLines } from "../answer.js";
import { collect, parseAssignments } from "../arguments.js";
import { aligned, print, printWarnings } from "../terminal.js";

/** Only built-in models are tried: a user's own may take minutes. */
async function nominalWarnings(problem: Problem): Promise<string[]> {
  if (hasOwnModels(problem)) return [];
  const reason = invalidReason((await evaluateNominal(problem, loadModelBinder)).notes, 0);
  return reason === undefined ? [] : [`The nominal point is invalid: ${reason}.`];
}

function limitsOf({ constraints, waived = [] }: Problem): string[] {
  const nameOf = ({ model, name }: ModelLimit): string => `${name} of ${model}`;
  return [
    ...constraints.flatMap(({ modelLimit }) => (modelLimit ? nameOf(modelLimit) : [])),
    ...waived.map((limit) => `${nameOf(limit)} (waived)`),
  ];
}

async function check(file: string, flags: { set?: string[] }): Promise<void> {
  const { problem, steps, chosenSteps, warnings, models, tableSummaries } = await loadToRun(file, {
    set: parseAssignments(flags.set ?? [], "--set"),
  });
  const namesIn = (section: Section): string[] =>
    problem.quantities.filter((each) => each.section === section).map(({ name }) => name);
  const stated = problem.constraints.filter(({ implicit, modelLimit }) => !implicit && !modelLimit);
  const parts: [string, string[]][] = [
    ["models", models.map((model) => model.declaration.name)],
    ["variables", namesIn("variables")],
    ["uncertain", namesIn("uncertain")],
    ["cases", (problem.cases ?? []).map(({ name, share }) => `${name} (${formatShare(share)})`)],
    ["objectives", problem.objectives.map(({ goal, slot }) => `${goal} ${problem.quantities[slot].name}`)],
    ["constraints", stated.map(titleOf)],
    ["limits", limitsOf(problem)],
    ["steps", steps.map(({ driver, description }) => `${driver} (${description})`)],
  ];
  const rows = parts
    .filter(([, entries]) => entries.length > 0)
    .map(([label, entries]) => [label, entries.join(", ")]);
  print([`${file} is sound.`, ...aligned(rows)]);
  for (const table of tableSummaries)
    print(["", `${table.file} is read as follows.`, ...aligned(table.facts)]);
  const advice = driverAdvice(problem, steps);
  if (chosenSteps) print(chosenStepsPassages(chosenSteps).flatMap(passageLines));
  else if (advice.length > 0) print(["", ...advice]);
  printWarnings([...warnings, ...(await nominalWarnings(problem))]);
}

export function addCheckCommand(program: Command): void {
  program
    .command("check")
    .description("check a study without running it")
    .argument("<study>", "a YAML or JSON file")
    .option("--set <name=value>", "fix an input, as for run", collect)
    .action(check);
}
