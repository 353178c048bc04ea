import { thinned } from "../../../numeric/indexes.js";
import { formatCount } from "../../../wording/format.js";
import type { Chart, StepContext } from "../../charting/chart.js";
import { limitLayers, limitsOf } from "../../charting/limits.js";
import { leadingOutputs } from "../../show/leading-outputs.js";
import { inputsOf } from "../entries.js";
import type { DesignFinding } from "../finding.js";
import { bestPicks, picksOf, scatterOf, valueIn } from "./points.js";

const MOST_INPUTS = 4;
const MOST_DRAWN = 400;

/** For a table or a random search: the objective, or first output, against each input. */
export function searchCharts(context: StepContext<DesignFinding>): Chart[] {
  const { step, finding } = context;
  const { problem } = step;
  const hasOwnCharts = step.driver === "grid" || finding.history || problem.objectives.length > 1;
  const output = problem.objectives.at(0)?.slot ?? leadingOutputs(problem).at(0);
  if (hasOwnCharts || !finding.designs || output === undefined) return [];
  const valid = picksOf(step, finding.designs).filter(({ kind }) => kind !== "invalid");
  const others = thinned(valid, MOST_DRAWN);
  const picks = [...bestPicks(context), ...others];
  const inputs = inputsOf(finding, step.problem).filter(
    (slot) => slot !== output && new Set(picks.map((pick) => valueIn(pick, slot))).size > 1,
  );
  return inputs.slice(0, MOST_INPUTS).map((input) => {
    const [outputName, inputName] = [output, input].map((slot) => problem.quantities[slot].name);
    const { layer, axes } = scatterOf(context, picks, [input, output]);
    const limits = limitLayers(limitsOf(context, output), axes[1], "y");
    return {
      name: `designs-${inputName}`,
      title: `${outputName} against ${inputName}`,
      notes: [
        `${formatCount(others.length)} of the ${formatCount(step.evaluations)} designs evaluated.`,
        inputsOf(finding, step.problem).length > 1 && "The other inputs differ too.",
        limits.length > 0 && "Dashed: a limit.",
      ],
      layers: [...limits, layer],
    };
  });
}
