import type { Command } from "commander";
import type { AnyModel } from "../../models/define-model.js";
import { BUILT_IN_MODELS } from "../../models/index.js";
import { NODE_HOST } from "../../node/host.js";
import { NO_OBJECTS } from "../../problem/model-code.js";
import { Refusal, refuseFile } from "../../study/mistakes.js";
import { describeInputs, describeModelLimits, describeOutputs } from "../../study/model-inputs.js";
import { loadModel } from "../../study/model-sources.js";
import { aligned, print } from "../terminal.js";

function modelLines(model: Omit<AnyModel, "evaluate">): string[] {
  const departures = model.departures?.map((text) => `  - ${text}`) ?? [];
  const limits = describeModelLimits(model);
  return [
    `${model.name}: ${model.summary}`,
    "",
    "Inputs",
    ...aligned([["name", "unit", "default", "meaning"], ...describeInputs(model.inputs)]),
    "",
    "Outputs",
    ...aligned(describeOutputs(model.outputs)),
    ...(limits.length > 0
      ? ["", 'Limits, which a study must meet or list under "waive"', ...aligned(limits)]
      : []),
    ...(model.source ? ["", `Source: ${model.source}`] : []),
    ...(departures.length > 0 ? ["", "Departures from the source", ...departures] : []),
    ...(model.advice ? ["", ...model.advice] : []),
  ];
}

async function showModels(name: string | undefined): Promise<void> {
  if (name === undefined) {
    const list = aligned(BUILT_IN_MODELS.map((model) => [model.name, model.summary]));
    print([...list, "", 'For the inputs and outputs of one: "tribopt models NAME".']);
    return;
  }
  const places = { files: NODE_HOST.filesIn("."), objects: NO_OBJECTS };
  const { declaration } = await loadModel(name, places).catch((error: unknown) => {
    if (error instanceof Refusal) refuseFile("models", error.message, error.mend);
    throw error;
  });
  print(modelLines(declaration));
}

export function addModelsCommand(program: Command): void {
  program
    .command("models")
    .description("list the models, or describe one")
    .argument("[name]")
    .action(showModels);
}
