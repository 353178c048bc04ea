import type { Chart } from "../../../findings/charting/chart.js";
import type { ModelCall, Problem } from "../../../problem/problem.js";
import { heldAt, slotsOfKind } from "../../../problem/queries.js";
import type { RunRecord } from "../../../results/run-record.js";
import { referenceDesign } from "../../reported-run.js";
import { type Bush, governingBush, sampledInputs } from "./governing.js";
import { playChart } from "./play.js";
import { sectionChart } from "./section.js";

/** Says which of several bushes and load cases is drawn, and why. */
function choiceNotes(problem: Problem, calls: ModelCall[], { call, outputs, playLimit }: Bush): string[] {
  const loadCase = problem.quantities[call.outputs[0].slot].case;
  const hasOthers = calls.some(({ label }) => label !== call.label);
  const which = [hasOthers && `the bush "${call.label}"`, loadCase && `the case "${loadCase}"`].filter(
    Boolean,
  );
  if (which.length === 0) return [];
  const byPlay = playLimit === undefined ? "has the most play" : "uses most of its allowed play";
  return [
    `Drawn is ${which.join(" in ")}, which ${outputs.play === undefined ? "has the shortest life" : byPlay}.`,
  ];
}

/** The play over the life, and a section when new and when worn. */
export async function bushingCharts(record: RunRecord, calls: ModelCall[]): Promise<Chart[]> {
  const problem = heldAt(record.study.problem, referenceDesign(record));
  const bush = await governingBush(problem, calls);
  if (!bush) return [];
  const isUnchosen = slotsOfKind(problem, "variable").length > 0;
  const notes = [
    ...choiceNotes(problem, calls, bush),
    ...(isUnchosen ? ["The run chose no design, so the variables have their nominal values."] : []),
  ];
  const parts = await sampledInputs(problem, bush.call);
  const charts = [...playChart(problem, bush, parts), ...sectionChart(bush)];
  return charts.map((chart) => ({ ...chart, notes: [...notes, ...chart.notes] }));
}
