import type { Chart } from "../../../findings/charting/chart.js";
import type { InputValues } from "../../../models/define-model.js";
import { bushing, carriage } from "../../../models/exports.js";
import type { ModelCall, Problem } from "../../../problem/problem.js";
import { heldAt, slotsOfKind } from "../../../problem/queries.js";
import type { RunRecord } from "../../../results/run-record.js";
import { referenceDesign } from "../../reported-run.js";
import { layoutChart, loadsChart } from "./carriage.js";
import { type Bush, rankedBushes, sampledInputs } from "./governing.js";
import { playChart } from "./play.js";
import { sectionChart } from "./section.js";
import { sizeChart } from "./sizes.js";

/** Says which of several bushes and load cases the charts show, and why. */
function about(charts: Chart[], problem: Problem, calls: ModelCall[], bush: Bush, reason: string): Chart[] {
  const { model, call } = bush;
  const loadCase = problem.quantities[call.outputs[0].slot].case;
  const hasOthers = calls.some(({ label }) => label !== call.label);
  const which = [
    hasOthers && `the ${model === bushing ? "bush" : model.name} "${call.label}"`,
    loadCase && `the case "${loadCase}"`,
  ].filter(Boolean);
  const isUnchosen = slotsOfKind(problem, "variable").length > 0;
  const notes = [
    ...(which.length > 0 ? [`Drawn is ${which.join(" in ")}, which ${reason}.`] : []),
    ...(isUnchosen ? ["The run chose no design, so the variables have their nominal values."] : []),
  ];
  return charts.map((chart) => ({ ...chart, notes: [...notes, ...chart.notes] }));
}

function whyItGoverns({ inputs, playLimit }: Bush): string {
  if (inputs.distance === undefined) return "has the shortest life";
  return playLimit === undefined ? "has the most play" : "uses most of its allowed play";
}

export async function bushingCharts(record: RunRecord, calls: ModelCall[]): Promise<Chart[]> {
  const problem = heldAt(record.study.problem, referenceDesign(record));
  const [bush] = await rankedBushes(problem, bushing, calls);
  if (!bush) return [];
  const charts = [...playChart(problem, bush, await sampledInputs(problem, bush)), ...sectionChart(bush)];
  return about(charts, problem, calls, bush, whyItGoverns(bush));
}

export async function carriageCharts(record: RunRecord, calls: ModelCall[]): Promise<Chart[]> {
  const problem = heldAt(record.study.problem, referenceDesign(record));
  const ranked = await rankedBushes(problem, carriage, calls);
  if (ranked.length === 0) return [];
  const [governing] = ranked;
  const play = playChart(problem, governing, await sampledInputs(problem, governing));
  const [heaviest] = ranked.toSorted((a, b) => b.output("bushForce") - a.output("bushForce"));
  const inputs = heaviest.inputs as object as InputValues<typeof carriage.inputs>;
  const bySize = ["frictionPath", "contactPressure"].map((name) =>
    sizeChart(record.study.problem, heaviest, name),
  );
  return [
    ...about(play, problem, calls, governing, whyItGoverns(governing)),
    ...about(
      [layoutChart(inputs), loadsChart(inputs), ...bySize],
      problem,
      calls,
      heaviest,
      "has the greatest bush load",
    ),
  ];
}
