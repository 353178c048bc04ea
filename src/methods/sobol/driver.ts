import * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import { rowsPerEvaluation } from "../../engine/task-size.js";
import type { RowRange } from "../../engine/workbench.js";
import { SLICES } from "../../numeric/sampling/slices.js";
import { wholeNumber } from "../../study/schema.js";
import { formatCount } from "../../wording/format.js";
import { defineDriver, refuseTooMany } from "../driver.js";
import { refuseTooLarge } from "../memory.js";
import { inputsToVary, refuseCorrelated, varyingOutputs } from "../sampling/analysed.js";
import { sumCount } from "./estimators.js";
import { sobolOutcome } from "./outcome.js";
import { planSums } from "./plan.js";
import {
  addGroups,
  emptySobolTally,
  evaluationsPerGroup,
  type Groups,
  mergeSobolTally,
  type SobolDesign,
  type SobolTally,
} from "./tally.js";
import { type SobolRequest, sobolGroupsTask, sobolSumsTask } from "./tasks.js";

/** This many groups come back whole, and set the origins and the control variates. The rest come back as sums. */
const HEAD_GROUPS = 2048;

async function streamGroups(engine: Engine, design: SobolDesign, total: number): Promise<SobolTally> {
  const weight = evaluationsPerGroup(design);
  const requestFor = ({ firstRow, count }: RowRange): SobolRequest => ({
    count: count * weight,
    firstGroup: firstRow,
    design,
  });
  const headCount = Math.min(total, HEAD_GROUPS);
  const head: Groups[] = [];
  engine.expect(total * weight);
  await engine.stream(sobolGroupsTask, engine.ranges(0, headCount, total, weight), requestFor, (parts) =>
    head.push(...parts),
  );
  const plan = planSums(engine.problem, design, head, total);
  const tally = emptySobolTally(design);
  for (const groups of head.splice(0)) addGroups(tally, plan, groups);
  await engine.stream(
    sobolSumsTask,
    engine.ranges(headCount, total, total, weight),
    (range) => ({ ...requestFor(range), plan }),
    (later) => mergeSobolTally(tally, later),
  );
  return tally;
}

export const sobol = defineDriver({
  type: "sobol",
  drawsFit: true,
  options: z.object({
    samples: wholeNumber(2).default(1024),
    secondOrder: z.boolean({ error: "must be true or false" }).default(false),
  }),
  plan({ samples, secondOrder }, setting) {
    const { problem, followsSearch } = setting;
    refuseCorrelated("sobol", problem);
    const inputs = inputsToVary("sobol", setting);
    const evaluations = samples * evaluationsPerGroup({ inputs, secondOrder });
    refuseTooMany(evaluations * (followsSearch ? 1 : rowsPerEvaluation(problem)), "Take fewer samples.");
    const heldGroups = Math.min(samples, HEAD_GROUPS) * evaluationsPerGroup({ inputs, secondOrder });
    refuseTooLarge(
      varyingOutputs(problem).length * (heldGroups + 2 * SLICES * sumCount(inputs.length, secondOrder)),
      `List fewer outputs${secondOrder ? ", or do without secondOrder" : ""}.`,
    );
    return {
      holdsDesign: true,
      description: `${formatCount(samples)} base samples, ${formatCount(evaluations)} evaluations`,
      async run(engine) {
        const design = { inputs, outputs: varyingOutputs(engine.problem), secondOrder };
        return sobolOutcome(engine.problem, design, await streamGroups(engine, design, samples));
      },
    };
  },
});
