import type { Chart } from "../../../findings/charting/chart.js";
import type { AnyModel, InputValues } from "../../../models/define-model.js";
import { bushing, carriage } from "../../../models/exports.js";
import type { ModelCall, Problem } from "../../../problem/problem.js";
import { heldAt, slotsOfKind } from "../../../problem/queries.js";
import type { RunRecord } from "../../../results/run-record.js";
import { referenceDesign } from "../../reported-run.js";
import { layoutChart, loadsChart } from "./carriage.js";
import { type Bush, governingBush, sampledInputs } from "./governing.js";
import { playChart } from "./play.js";
import { sectionChart } from "./section.js";
import { sizeChart } from "./sizes.js";

/** Says which of several bushes and load cases is drawn, and why. */
function choiceNotes(
  problem: Problem,
  calls: ModelCall[],
  { model, call, inputs, playLimit }: Bush,
): string[] {
  const loadCase = problem.quantities[call.outputs[0].slot].case;
  const hasOthers = calls.some(({ label }) => label !== call.label);
  const which = [
    hasOthers && `the ${model === bushing ? "bush" : model.name} "${call.label}"`,
    loadCase && `the case "${loadCase}"`,
  ].filter(Boolean);
  if (which.length === 0) return [];
  const byPlay = playLimit === undefined ? "has the most play" : "uses most of its allowed play";
  return [
    `Drawn is ${which.join(" in ")}, which ${inputs.distance === undefined ? "has the shortest life" : byPlay}.`,
  ];
}

/** The play over the life, and then the model's own pictures. */
async function chartsOf(
  record: RunRecord,
  model: AnyModel,
  calls: ModelCall[],
  draw: (problem: Problem, bush: Bush) => Chart[],
): Promise<Chart[]> {
  const problem = heldAt(record.study.problem, referenceDesign(record));
  const bush = await governingBush(problem, model, calls);
  if (!bush) return [];
  const isUnchosen = slotsOfKind(problem, "variable").length > 0;
  const notes = [
    ...choiceNotes(problem, calls, bush),
    ...(isUnchosen ? ["The run chose no design, so the variables have their nominal values."] : []),
  ];
  const parts = await sampledInputs(problem, bush);
  const charts = [...playChart(problem, bush, parts), ...draw(record.study.problem, bush)];
  return charts.map((chart) => ({ ...chart, notes: [...notes, ...chart.notes] }));
}

export function bushingCharts(record: RunRecord, calls: ModelCall[]): Promise<Chart[]> {
  return chartsOf(record, bushing, calls, (_, bush) => sectionChart(bush));
}

export function carriageCharts(record: RunRecord, calls: ModelCall[]): Promise<Chart[]> {
  return chartsOf(record, carriage, calls, (problem, bush) => {
    const inputs = bush.inputs as object as InputValues<typeof carriage.inputs>;
    const bySize = ["frictionPath", "contactPressure"].map((name) => sizeChart(problem, bush, name));
    return [layoutChart(inputs), loadsChart(inputs), ...bySize];
  });
}
