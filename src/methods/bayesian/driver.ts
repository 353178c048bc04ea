import * as z from "zod";
import type { Engine } from "../../engine/engine.js";
import type { Outcome } from "../../findings/outcome.js";
import { coded, type Warning } from "../../findings/warning.js";
import { variablesOf } from "../../problem/domain.js";
import { Refusal } from "../../study/mistakes.js";
import { wholeNumber } from "../../study/schema.js";
import { TABLE_KEYS } from "../../study/tables/table-keys.js";
import { counted, formatCount } from "../../wording/format.js";
import { defineDriver } from "../driver.js";
import { gridSize } from "../search/grid-points.js";
import { requireObjective } from "../search/requirements.js";
import type { Point } from "../search/score.js";
import { Search } from "../search/search.js";
import { designAt } from "../search/space.js";
import { planSearch } from "../search/sweep-designs.js";
import { planRunTable, type RunTable } from "./earlier-runs.js";
import { Proposer } from "./proposer.js";
import { warmStart } from "./warm-start.js";

const MOST_OBJECTIVES = 3;
const MOST_BATCH = 64;
/** With fewer runs for each variable, the processes are little more than their priors. */
const LEAST_RUNS_PER_VARIABLE = 4;

/** Fitting can take seconds, so Ctrl-C is let through between its steps. */
async function finishWithPauses(engine: Engine, steps: Generator<void, Point[]>): Promise<Point[]> {
  while (!engine.isInterrupted) {
    const step = steps.next();
    if (step.done) return step.value;
    await engine.pause();
  }
  return [];
}

function fewRunsWarnings(runCount: number, dimensions: number): Warning[] {
  const least = LEAST_RUNS_PER_VARIABLE * (dimensions + 1);
  if (runCount >= least) return [];
  const text = `With ${counted(runCount, "run")} for ${counted(dimensions, "variable")}, the best design may be far from the optimum. Raise maxEvaluations to ${least} or more.`;
  return coded("not-converged", text);
}

async function run(
  engine: Engine,
  maxEvaluations: number,
  batch: number,
  earlier?: RunTable,
): Promise<Outcome> {
  const search = new Search(engine, maxEvaluations);
  const { variables } = search;
  const proposer = new Proposer(variables, engine.problem);
  const labelEarlier = earlier && (await warmStart(earlier, search, proposer));

  // Whole batches, so that no worker waits.
  let spreadCount = batch * Math.ceil(proposer.initialCount(maxEvaluations) / batch);
  while (search.remaining > 0 && !proposer.isUnbeatable) {
    const count = Math.min(spreadCount || batch, search.remaining);
    const isSpread = spreadCount > 0 || !proposer.canModel;
    const points = isSpread
      ? proposer.spreadOut(count)
      : await finishWithPauses(engine, proposer.propose(count, search.remaining));
    if (points.length === 0) break;
    const scores = await search.evaluate(points.map((point) => designAt(variables, point)));
    for (const [index, score] of scores.entries()) proposer.add({ point: points[index], score });
    spreadCount = 0;
  }

  const isSpent = search.remaining === 0 && !engine.isInterrupted && proposer.canModel;
  const outcome = search.outcome(isSpent ? fewRunsWarnings(proposer.runCount, variables.length) : []);
  labelEarlier?.(outcome);
  return outcome;
}

export const bayesian = defineDriver({
  type: "bayesian",
  options: z.object({
    maxEvaluations: wholeNumber(1).optional(),
    batch: wholeNumber(1, MOST_BATCH).default(1),
    ...TABLE_KEYS,
    file: TABLE_KEYS.file.optional(),
  }),
  tableUse: "runs",
  plan(options, { problem, table }) {
    const { batch, file } = options;
    requireObjective(problem, "bayesian");
    if (problem.objectives.length > MOST_OBJECTIVES) {
      throw new Refusal(
        `bayesian takes up to ${MOST_OBJECTIVES} objectives, and the study has ${problem.objectives.length}`,
        "Make constraints of the others, or use nsga2.",
      );
    }
    const idleKey = Object.keys(TABLE_KEYS).find((key) => file === undefined && key in options);
    if (idleKey)
      throw new Refusal(
        `${idleKey} describes a table, and the step has no file`,
        'Name the earlier runs with "file".',
      );

    const dimensions = variablesOf(problem).length;
    const maxEvaluations =
      options.maxEvaluations ?? Math.min(200, 20 + 10 * dimensions * problem.objectives.length);
    const designCount = gridSize(problem, Infinity);
    const earlier = table && planRunTable(problem, table, String(file).trim());
    const description = [
      `at most ${formatCount(Math.min(maxEvaluations, designCount))} evaluations`,
      ...(batch > 1 ? [`${batch} at a time`] : []),
      ...(table ? [`after ${counted(table.lines.length, "earlier run")}`] : []),
    ].join(", ");
    // A single design is run even if the table has it, since that is how --set confirms an earlier run.
    const mostSwept = earlier ? 1 : maxEvaluations;
    const search = (engine: Engine): Promise<Outcome> => run(engine, maxEvaluations, batch, earlier);
    return planSearch(problem, maxEvaluations, description, search, mostSwept);
  },
});
